#include "common/route/departure.h"
#include "worker/search/operators.h"

enum { TRIALS = 3 };

/* A change of speed, a time near the present departure, or any time. */
static double random_departure(Workshop *workshop, Window span, double departure) {
    const Travel *travel = &workshop->network->problem->travel;
    Random *random = &workshop->random;
    double width = span.closes - span.opens, choice = random_unit(random);
    if (choice < 0.3)
        return travel->steps[random_below(random, travel->step_count)].from;
    return choice < 0.8 ? departure + width * pow(2 * random_unit(random) - 1, 3) / 8
                        : span.opens + width * random_unit(random);
}

void move_retime(Workshop *workshop) {
    Solution *solution = &workshop->solution;
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        Tour tour = route_tour(route, workshop->sites[0]);
        Window span = departure_span(workshop->network, &tour);
        for (int trial = 0; trial < TRIALS && route->customers && span.closes > span.opens; trial++) {
            tour.departure = clamp(random_departure(workshop, span, route->departure), span.opens, span.closes);
            if (evaluator_drive(workshop->evaluator, &tour).value < route->value - value_noise(route->value)) {
                solution_replace(solution, route, &tour);
                tour = route_tour(route, workshop->sites[0]);
            }
        }
    }
}
