/* The one interface that operators use: may these stops replace those, and at what value? The answer comes from the
 * evaluator of the route's vehicle type. */
#pragma once

#include "common/evaluate/route.h"

/* Each of these takes a zeroed route or one in use. */
void route_clear(Workspace *workspace, Route *route, const VehicleType *type);
void route_assign(Workspace *workspace, Route *route, const Tour *tour);

/* The route must be feasible before. One that loses its last customer is cleared. */
void route_splice(Workspace *workspace, Route *route, Splice splice);

/* The value of route_joined_tour, or INFINITY. Both routes must be feasible and of one vehicle type; they may be
 * the same route. A tour without customers is priced like any other. */
double route_price(Workspace *workspace, Route *head, Splice splice, Route *tail);

/* The same, but where route_has_estimates it may be an estimate, and is then much cheaper. */
double route_estimate(Workspace *workspace, Route *head, Splice splice, Route *tail);
bool route_has_estimates(const Workspace *workspace, const Route *route);

/* The value that the tour would have as a route. */
double tour_price(Workspace *workspace, const Tour *tour);
