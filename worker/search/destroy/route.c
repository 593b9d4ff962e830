#include "worker/search/operators.h"

/* The route with the highest such key is picked; none with a key of -INFINITY. */
static double urgency(Workshop *workshop, const Route *route, int pick) {
    double noise = random_unit(&workshop->random);
    if (!route->customers || (pick == ROUTE_INFEASIBLE && !has_excess(route->excess)))
        return -INFINITY;
    return pick == ROUTE_SHORTEST                           ? noise - route->customers
           : pick == ROUTE_TARDIEST && route->tardiness > 0 ? 1 + route->tardiness
                                                            : noise;
}

static Route *pick_route(Workshop *workshop, int pick) {
    Solution *solution = &workshop->solution;
    if (pick == ROUTE_SHORTER) {
        Route *one = workshop_random_route(workshop), *other = workshop_random_route(workshop);
        return one && other && other->customers < one->customers ? other : one;
    }
    Route *picked = NULL;
    double highest = -INFINITY;
    for (Route *route = solution->routes; route < solution->routes + solution->route_count; route++) {
        double key = urgency(workshop, route, pick);
        picked = key > highest ? route : picked;
        highest = max(highest, key);
    }
    return picked;
}

void destroy_route(Workshop *workshop, int count, const double *with) {
    (void)count;
    Route *route = pick_route(workshop, (int)with[0]);
    for (int i = 1; route && i < route->size - 1; i++)
        solution_strike(&workshop->solution, route, i);
}
