#include "worker/search/operators.h"

void move_place_stations(Workshop *workshop) {
    Solution *solution = &workshop->solution;
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        if (!route->customers || route->value == solution->saved[solution->touched.items[t]].value)
            continue;
        Tour tour = route_tour(route, workshop->sites[0]), placed;
        Wish wish = {.breadth = placement_breadth(workshop->network, &tour),
                     .limit = route->value - 10 * value_noise(route->value),
                     .any_option = true};
        if (evaluator_place(workshop->evaluator, &tour, wish, &placed) < INFINITY)
            solution_replace(solution, route, &placed);
    }
}
