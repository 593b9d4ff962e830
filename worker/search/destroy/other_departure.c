#include "common/route/departure.h"
#include "worker/search/operators.h"

void destroy_other_departure(SearchState *state, int count, const double *with) {
    (void)with;
    Route *route = state_random_route(state);
    if (!route)
        return;
    Tour tour = route_tour(route, state->sites[0]);
    Window range = departure_span(state->network, &tour);
    int first = tour.sites[1];
    /* Leaving early makes room for customers whose windows the route was too late for. */
    double share = random_chance(&state->random, 0.5) ? 0 : random_unit(&state->random);
    tour.departure = range.opens + share * (range.closes - range.opens);
    if (workspace_drive(state->workspace, &tour, NULL).verdict == FEASIBLE)
        solution_replace(&state->solution, route, &tour);
    destroy_strings_near(state, first, count);
}
