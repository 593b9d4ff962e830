/* Random changes that are made whatever they break, for a local search to mend. */
#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

enum { ATTEMPTS = 8 };

/* False if the random customer has no other place, or its route has been changed already. */
static bool switch_a_place(SearchState *state) {
    Solution *solution = &state->solution;
    int site = state_random_site(state), customer = state->network->sites[site].customer;
    const Customer *entry = &state->network->problem->customers[customer];
    Route *route = solution_route_of(solution, customer);
    if (!route || entry->option_count == 1 || solution->is_touched[solution->route_of[customer]])
        return false;
    int other = state_other_option(state, site);
    if (!site_is_available(state, other))
        return false;
    Tour tour = route_tour(route, state->sites[0]);
    tour.sites[solution_position(solution, customer)] = other;
    solution_replace(solution, route, &tour);
    return true;
}

void shake_switch_places(SearchState *state, int count, const double *with) {
    (void)count;
    for (int left = (int)with[0], attempts = ATTEMPTS * left; left > 0 && attempts > 0; attempts--)
        left -= switch_a_place(state);
}

/* Moves a random route's first `customers` to the end of another of its type. A station joins them if need be. */
static void append_from(SearchState *state, int customers) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        Route *taker = state_random_route(state), *giver = state_random_route(state);
        if (!taker || !giver || taker == giver || taker->type != giver->type || !taker->customers ||
            !giver->customers || taker->size + giver->size > state->network->most_stops)
            continue;
        int last = 0;
        while (customers > 0 && last < giver->size - 2)
            customers -= route_site(state->workspace, giver, ++last)->customer != NONE;
        Tour longer = route_joined_tour(taker, (Splice){.from = taker->size - 2, .to = 1}, giver, state->sites[0]);
        longer.size = taker->size + last;
        longer.sites[longer.size - 1] = taker->type->end;
        Tour shorter = route_joined_tour(giver, (Splice){.from = 0, .to = last + 1}, giver, state->sites[1]);
        solution_replace(&state->solution, giver, &shorter);
        state_install(state, taker, &longer);
        return;
    }
}

void shake_shift_customers(SearchState *state, int count, const double *with) {
    (void)count;
    append_from(state, (int)with[0]);
}

void shake_join_routes(SearchState *state, int count, const double *with) {
    (void)count, (void)with;
    append_from(state, INT_MAX);
}
