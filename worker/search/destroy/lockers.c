#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

enum { ATTEMPTS = 16 };

/* A locker option of a random customer: one that is in use, or one that is not. NONE if none turns up. */
static int random_locker_site(SearchState *state, bool used) {
    const Network *network = state->network;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        int customer = state->customers.items[random_below(&state->random, state->customers.count)];
        const Customer *entry = &network->problem->customers[customer];
        int site = entry->first_option + random_below(&state->random, entry->option_count);
        if (network->sites[site].kind == SITE_LOCKER && (state->solution.site_of[customer] == site) == used)
            return site;
    }
    return NONE;
}

static bool same_locker(const Network *network, int site, int other) {
    return network->sites[site].kind == SITE_LOCKER && network->sites[other].kind == SITE_LOCKER &&
           network->sites[other].facility == network->sites[site].facility;
}

/* A site of the visit, among those near a random customer, that causes the longest detour; or NONE. */
static int costliest_locker_site(SearchState *state) {
    const List *routes = state_routes_near(state, state_random_site(state));
    int costliest = NONE;
    double longest = -INFINITY;
    for (int r = 0; r < routes->count; r++) {
        const Route *route = &state->solution.routes[routes->items[r]];
        for (int first = 1, end; first < route->size - 1; first = end) {
            int site = route->visits[first].site;
            for (end = first + 1; same_locker(state->network, site, route->visits[end].site);)
                end++;
            double detour = same_locker(state->network, site, site) ? stops_detour(route, first, end - 1) : -INFINITY;
            costliest = detour > longest ? site : costliest;
            longest = max(longest, detour);
        }
    }
    return costliest;
}

void destroy_close_locker(SearchState *state, int count, const double *with) {
    int site = with[LOCKER_PICK] == LOCKER_DETOUR ? costliest_locker_site(state) : random_locker_site(state, true);
    if (site == NONE) {
        destroy_strings(state, count, NULL);
        return;
    }
    Route *route = solution_route_of(&state->solution, state->network->sites[site].customer);
    for (int i = 1; i < route->size - 1; i++) {
        if (!same_locker(state->network, site, route->visits[i].site))
            continue;
        solution_remove_stop(&state->solution, route, i);
        state_prefer_site(state, route->visits[i].site, with[LOCKER_THEN] == THEN_ELSEWHERE);
    }
    if (count >= 3)
        destroy_strings_near(state, site, count / 3);
}

void destroy_open_locker(SearchState *state, int count, const double *with) {
    (void)with;
    const Network *network = state->network;
    Solution *solution = &state->solution;
    int site = random_locker_site(state, false), length = 0;
    if (site == NONE) {
        destroy_strings(state, count, NULL);
        return;
    }
    /* A locker's sites are all at one location, so they lead each other's neighbours. */
    const int *neighbours = neighbours_of(&state->neighbours, site);
    for (int i = 0; i < state->neighbours.length; i++)
        if (same_locker(network, site, neighbours[i]))
            state->ranked[length++] = (Ranked){i ? random_unit(&state->random) : 0, neighbours[i]};
    ranked_sort(state->ranked, length);
    int wanted = imin(length, random_between(&state->random, 2, imax(2, count)));
    int room = limits_room_at(&solution->limits, site);
    for (int i = 0; i < length; i++) {
        int parcel = state->ranked[i].item, customer = network->sites[parcel].customer;
        bool inside = solution->site_of[customer] == parcel;
        if (i < wanted) {
            solution_remove_customer(solution, customer);
            state_prefer_site(state, parcel, false);
            room -= !inside;
        } else if (inside && room < 0) {
            solution_remove_customer(solution, customer);
            room++;
        }
    }
}
