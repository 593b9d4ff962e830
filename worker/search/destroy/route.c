#include "worker/search/operators.h"

/* The route with the highest such key is picked; none with a key of -INFINITY. */
static double urgency(SearchState *state, const Route *route, int pick) {
    double noise = random_unit(&state->random);
    if (!route->customers || (pick == ROUTE_INFEASIBLE && !is_violated(route->violation)))
        return -INFINITY;
    return pick == ROUTE_SHORTEST                           ? noise - route->customers
           : pick == ROUTE_TARDIEST && route->tardiness > 0 ? 1 + route->tardiness
                                                            : noise;
}

static Route *pick_route(SearchState *state, int pick) {
    Solution *solution = &state->solution;
    if (pick == ROUTE_SHORTER) {
        Route *one = state_random_route(state), *other = state_random_route(state);
        return one && other && other->customers < one->customers ? other : one;
    }
    Route *picked = NULL;
    double highest = -INFINITY;
    for (Route *route = solution->routes; route < solution->routes + solution->route_count; route++) {
        double key = urgency(state, route, pick);
        picked = key > highest ? route : picked;
        highest = max(highest, key);
    }
    return picked;
}

void destroy_route(SearchState *state, int count, const double *with) {
    (void)count;
    Route *route = pick_route(state, (int)with[0]);
    for (int i = 1; route && i < route->size - 1; i++)
        solution_remove_stop(&state->solution, route, i);
}
