#include "common/route/departure.h"
#include "worker/search/operators.h"

void destroy_other_departure(Workshop *workshop, int count, const double *with) {
    (void)with;
    Route *route = workshop_random_route(workshop);
    if (!route)
        return;
    Tour tour = route_tour(route, workshop->sites[0]);
    Window range = departure_span(workshop->network, &tour);
    int first = tour.sites[1];
    /* Leaving early makes room for customers whose windows the route was too late for. */
    double share = random_chance(&workshop->random, 0.5) ? 0 : random_unit(&workshop->random);
    tour.departure = range.opens + share * (range.closes - range.opens);
    if (evaluator_drive(workshop->evaluator, &tour, NULL).verdict == FEASIBLE)
        solution_replace(&workshop->solution, route, &tour);
    destroy_strings_near(workshop, first, count);
}
