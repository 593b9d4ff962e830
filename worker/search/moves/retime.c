#include "common/route/departure.h"
#include "worker/search/operators.h"

enum { TRIALS = 3 };

/* A change of speed, a time near the present departure, or any time. */
static double random_departure(Workshop *workshop, Window range, double departure) {
    const Travel *travel = &workshop->network->problem->travel;
    Random *random = &workshop->random;
    double width = range.closes - range.opens, choice = random_unit(random);
    if (choice < 0.3)
        return travel->steps[random_below(random, travel->step_count)].from;
    return choice < 0.8 ? departure + width * pow(2 * random_unit(random) - 1, 3) / 8
                        : range.opens + width * random_unit(random);
}

void move_retime(Scout *scout, Route *route, int position, const double *with) {
    (void)position, (void)with;
    Workshop *workshop = scout->workshop;
    Tour tour = route_tour(route, workshop->sites[0]);
    Window range = departure_span(workshop->network, &tour);
    for (int trial = 0; trial < TRIALS && range.closes > range.opens && !workshop->network->constant; trial++) {
        tour.departure = clamp(random_departure(workshop, range, route->departure), range.opens, range.closes);
        double value = tour_price(workshop->evaluator, &tour);
        /* Where nothing else is at stake every time is as good, and a tabu search would do nothing but drift. */
        if (value < route->value - 1e-6 * route->value)
            scout_propose_tour(scout, route, &tour, value);
    }
}
