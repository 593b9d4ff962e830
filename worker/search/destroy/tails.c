#include "worker/search/operators.h"

enum { PARTNERS_TRIED = 12 };

/* A route's head ends at `last`, and its tail begins at `first`; the stops between are freed. */
typedef struct {
    Route *route;
    int last, first;
} Cut;

static Cut widen(SearchState *state, Route *route, int after, int most) {
    return (Cut){route, imax(0, after - random_below(&state->random, most + 1)),
                 imin(route->size - 1, after + 1 + random_below(&state->random, most + 1))};
}

static void exchange(SearchState *state, Cut a, Cut b) {
    Tour first = route_joined_tour(a.route, (Splice){.from = a.last, .to = b.first}, b.route, state->sites[0]);
    Tour second = route_joined_tour(b.route, (Splice){.from = b.last, .to = a.first}, a.route, state->sites[1]);
    for (int i = a.last + 1; i < a.first; i++)
        solution_remove_stop(&state->solution, a.route, i);
    for (int i = b.last + 1; i < b.first; i++)
        solution_remove_stop(&state->solution, b.route, i);
    state_install(state, a.route, &first);
    state_install(state, b.route, &second);
}

void destroy_tails(SearchState *state, int count, const double *with) {
    (void)with;
    const Network *network = state->network;
    Solution *solution = &state->solution;
    int site = state_random_site(state), customer = network->sites[site].customer, tried = 0;
    Route *route = solution_route_of(solution, customer);
    const int *neighbours = neighbours_of(&state->neighbours, site);
    for (int i = 1; route && i < state->neighbours.length && tried < PARTNERS_TRIED; i++) {
        int partner = network->sites[neighbours[i]].customer;
        Route *other = solution_route_of(solution, partner);
        if (!other || other == route || other->type != route->type || solution->site_of[partner] != neighbours[i])
            continue;
        Cut a = widen(state, route, solution_position(solution, customer), (count + 3) / 4);
        Cut b = widen(state, other, solution_position(solution, partner) - 1, (count + 3) / 4);
        tried++;
        if (route_may_join(state->workspace, route, a.last, other, b.first) &&
            route_may_join(state->workspace, other, b.last, route, a.first)) {
            exchange(state, a, b);
            return;
        }
    }
    destroy_strings_near(state, site, count);
}
