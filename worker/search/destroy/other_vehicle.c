#include "worker/search/operators.h"

static void retype(SearchState *state, Route *route, const VehicleType *type) {
    Tour own = route_tour(route, state->sites[1]), tour = tour_for_type(state->network, &own, type, state->sites[0]);
    state_install(state, route, &tour);
}

void destroy_other_vehicle(SearchState *state, int count, const double *with) {
    (void)with;
    const Network *network = state->network;
    Solution *solution = &state->solution;
    Route *route = state_random_route(state), *partner = NULL;
    int types = network->usable_count;
    if (!route || types < 2)
        return;
    int site = route->visits[route->size / 2].site;
    const VehicleType *own = route->type;
    const VehicleType *other =
        network->ranked_types[(own->rank + random_between(&state->random, 1, types - 1)) % types];
    for (int r = 0, seen = 0; r < solution->route_count && limits_spare_vehicles(&solution->limits, other) == 0; r++)
        if (solution->routes[r].type == other && random_below(&state->random, ++seen) == 0)
            partner = &solution->routes[r];
    if (partner)
        retype(state, partner, own);
    if (limits_spare_vehicles(&solution->limits, other) > 0)
        retype(state, route, other);
    if (random_chance(&state->random, 0.5))
        destroy_strings_near(state, site, count / 2);
}
