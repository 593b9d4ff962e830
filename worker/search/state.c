#include "worker/search/state.h"

#include <stdlib.h>
#include <string.h>

#include "common/model/features.h"

/* These bound the routes that an insertion looks at. In a large plan it takes only those of the site's nearest
 * neighbours, and some that have just changed. It takes all in a plan of few customers, or where the routes are few and
 * those with room hold few customers. SMALL_PLAN was set by judgement; the others were adjusted in benchmark runs. The
 * work that listing counts is a rough estimate, not a measurement. */
enum { SMALL_PLAN = 200, ROUTE_NEIGHBOURS = 20, MOST_TOUCHED = 8, FEW_ROUTES = 100, FEW_CUSTOMERS = 130 };

static double *measure_depot_distances(const Network *network) {
    List depots = {0};
    for (int t = 0; t < network->usable_count; t++)
        list_append(&depots, network->ranked_types[t]->vehicle->start);
    list_make_set(&depots);
    double *distances = allocate((size_t)network->first_station, sizeof *distances);
    for (int site = 0; site < network->first_station; site++) {
        distances[site] = INFINITY;
        for (int d = 0; d < depots.count; d++)
            distances[site] =
                min(distances[site], travel_distance(network->problem, depots.items[d], network->sites[site].location));
    }
    free(depots.items);
    return distances;
}

SearchState *state_new(const Network *network, const bool *impossible, uint64_t seed) {
    size_t count = (size_t)network->problem->customer_count;
    SearchState *state = allocate(1, sizeof *state);
    state->network = network;
    state->impossible = impossible;
    state->workspace = workspace_new(network);
    state->random = (Random){scramble(seed)};
    state->inserter = inserter_new(state->workspace, &state->random);
    neighbours_init(&state->neighbours, network);
    state->counts_fleet = network->problem->objective == OBJECTIVE_VEHICLES_DISTANCE;
    state->goal = (Goal){INFINITY, UNLIMITED, UNLIMITED, 0};
    state->customers.items = allocate(count, sizeof(int));
    state->depot_distances = measure_depot_distances(network);
    state->absences = allocate(count, sizeof(long));
    state->preferences = allocate(count, sizeof(SitePreference));
    state->preferring.items = allocate(count, sizeof(int));
    state->ranked = allocate((size_t)network->site_count, sizeof(Ranked));
    if (network->order_rules & RULE_OPTIONAL)
        state->route_ranked = allocate((size_t)network->most_stops, sizeof(Ranked));
    state->nearby.items = allocate(2 * count + 2, sizeof(int));
    state->last_seen = allocate(2 * count + 2, sizeof(int));
    for (int i = 0; i < COUNT_OF(state->sites); i++)
        state->sites[i] = allocate(2 * (size_t)network->most_stops, sizeof(int));
    for (int c = 0; c < (int)count; c++) {
        state->preferences[c].site = NONE;
        const Customer *customer = &network->problem->customers[c];
        if (!impossible || memchr(&impossible[customer->first_option], false, (size_t)customer->option_count))
            list_push(&state->customers, c);
    }
    solution_init(&state->solution, state->workspace, &state->customers);
    return state;
}

void state_free(SearchState *state) {
    if (!state)
        return;
    solution_free(&state->solution);
    neighbours_free(&state->neighbours);
    inserter_free(state->inserter);
    workspace_free(state->workspace);
    void *arrays[] = {state->depot_distances,  state->customers.items, state->absences,     state->preferences,
                      state->preferring.items, state->ranked,          state->route_ranked, state->nearby.items,
                      state->last_seen,        state->sites[0],        state->sites[1],     state};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

int state_fewest_routes(const SearchState *state) {
    return imax(1, (int)ceil(problem_full_loads(state->network->problem, &state->customers)));
}

int state_random_site(SearchState *state) {
    const Solution *solution = &state->solution;
    bool outside = solution->pending.count && random_chance(&state->random, 0.5);
    const List *list = outside ? &solution->pending : &state->customers;
    int customer = list->items[random_below(&state->random, list->count)];
    if (solution->site_of[customer] != NONE)
        return solution->site_of[customer];
    const Customer *entry = &state->network->problem->customers[customer];
    return entry->first_option + random_below(&state->random, entry->option_count);
}

int state_other_option(SearchState *state, int site) {
    const Customer *customer = &state->network->problem->customers[state->network->sites[site].customer];
    int shift = random_between(&state->random, 1, customer->option_count - 1);
    return customer->first_option + (site - customer->first_option + shift) % customer->option_count;
}

Route *state_random_route(SearchState *state) {
    Solution *solution = &state->solution;
    return solution->route_count ? &solution->routes[random_below(&state->random, solution->route_count)] : NULL;
}

/* Which routes get onto these lists cannot be predicted, so each is written, and counted only if it belongs. */
static void list_near_routes(SearchState *state, int site) {
    const Solution *solution = &state->solution;
    const int *neighbours = neighbours_of(&state->neighbours, site);
    int *listed = state->nearby.items, *last_seen = state->last_seen + 1, count = 0, met = 0;
    int routes[ROUTE_NEIGHBOURS + MOST_TOUCHED];
    for (int near = imin(ROUTE_NEIGHBOURS, state->neighbours.length); met < near; met++)
        routes[met] = solution->route_at[neighbours[met]];
    /* A route that just lost stops has room, and may have lost the very ones that were near. */
    for (int t = 0; t < imin(solution->touched.count, MOST_TOUCHED); t++)
        routes[met++] = solution->routes[solution->touched.items[t]].customers ? solution->touched.items[t] : NONE;
    for (int i = 0; i < met; i++)
        last_seen[routes[i]] = i;
    last_seen[NONE] = NONE;
    for (int i = 0; i < met; i++) {
        listed[count] = routes[i];
        count += last_seen[routes[i]] == i;
    }
    state->nearby.count = count;
    state->workspace->work += ROUTE_NEIGHBOURS / 4;
}

const List *state_routes_near(SearchState *state, int site) {
    const Solution *solution = &state->solution;
    List *nearby = &state->nearby;
    nearby->count = 0;
    if (state->customers.count > SMALL_PLAN)
        list_near_routes(state, site);
    else
        for (int r = 0; r < solution->route_count; r++)
            if (solution->routes[r].customers)
                list_push(nearby, r);
    return nearby;
}

/* Keeps the nearby routes whose segments allow the site, and returns their customers. */
static int keep_those_that_may_take(SearchState *state, int site) {
    List *nearby = &state->nearby;
    int count = nearby->count, customers = 0;
    nearby->count = 0;
    for (int r = 0; r < count; r++) {
        const Route *route = &state->solution.routes[nearby->items[r]];
        if (route_may_take(state->workspace, route, site)) {
            list_push(nearby, nearby->items[r]);
            customers += route->customers;
        }
    }
    return customers;
}

/* Keeps those of `count` routes that have room, and returns their customers. NULL stands for the first routes. */
static inline int keep_those_with_room(SearchState *state, const int *routes, int count, int site) {
    const Site *entry = &state->network->sites[site];
    int *listed = state->nearby.items, kept = 0, customers = 0;
    for (int r = 0; r < count; r++) {
        const Route *route = &state->solution.routes[listed[kept] = routes ? routes[r] : r];
        bool has_room = route_has_room_for(route, entry);
        kept += has_room;
        customers += has_room * route->customers;
    }
    state->nearby.count = kept;
    state->workspace->work += count / 2;
    return state->network->has_segments ? keep_those_that_may_take(state, site) : customers;
}

bool state_list_routes_for(SearchState *state, int site, bool all) {
    int count = state->solution.route_count;
    if ((all || count <= FEW_ROUTES) && (keep_those_with_room(state, NULL, count, site) <= FEW_CUSTOMERS || all))
        return true;
    list_near_routes(state, site);
    keep_those_with_room(state, state->nearby.items, state->nearby.count, site);
    return false;
}

void state_sort_by_importance(SearchState *state, int count) {
    if (!(state->network->order_rules & (RULE_PRIORITIES | RULE_OPTIONAL)))
        return;
    for (int i = 0; i < count; i++) {
        const OrderTerms *terms = network_terms(state->network, state->ranked[i].item);
        state->ranked[i].key = (double)(terms->optional - terms->priority) * count + i;
    }
    ranked_sort(state->ranked, count);
}

void state_install(SearchState *state, Route *route, const Tour *tour) {
    Tour placed;
    bool mended = tour->size > 2 && tour_type(state->network, tour)->vehicle->electric &&
                  workspace_drive(state->workspace, tour, NULL).verdict != FEASIBLE &&
                  workspace_place(state->workspace, tour,
                                  (PlacementOptions){.breadth = NEAR_STATIONS, .limit = INFINITY}, &placed) < INFINITY;
    solution_replace(&state->solution, route, mended ? &placed : tour);
}

void state_prefer_site(SearchState *state, int site, bool avoid) {
    int customer = state->network->sites[site].customer;
    if (state->preferences[customer].site == NONE)
        list_push(&state->preferring, customer);
    state->preferences[customer] = (SitePreference){site, avoid};
}

void state_clear_preferences(SearchState *state) {
    while (state->preferring.count)
        state->preferences[state->preferring.items[--state->preferring.count]].site = NONE;
}

int state_compare(const SearchState *state, Standing a, Standing b) {
    if (a.urgency != b.urgency)
        return a.urgency < b.urgency ? -1 : 1;
    if (a.absent != b.absent)
        return a.absent - b.absent;
    if (state->counts_fleet && a.vehicles != b.vehicles)
        return a.vehicles - b.vehicles;
    double noise = value_noise(min(a.value, b.value));
    return (a.value > b.value + noise) - (a.value < b.value - noise);
}
