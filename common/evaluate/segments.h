/* The rules that only some vehicle types have: several loads, pickups, skills, and the limits and the price of the
 * working day. A route of such a type keeps a segment for its head and its tail at each stop, which join in constant
 * time. Their durations leave out charging, breaks and traffic, so they are exact on the constant-time evaluator, and
 * else a bound. */
#pragma once

#include "common/evaluate/route.h"

size_t segments_size(const VehicleType *type);

/* Brings the route's segments and its sum up to date, now that the stops strictly between `from` and `to` are new. */
void segments_refresh(Route *route, int from, int to);

/* Of route_joined_tour, and of a whole tour. */
SegmentSum segments_join(const Route *head, Splice splice, const Route *tail);
SegmentSum segments_of_tour(const VehicleType *type, const Tour *tour);

/* The violation that the evaluator's own labels do not see. */
Violation segments_violation(const VehicleType *type, const SegmentSum *sum);

/* What waiting and overtime add to the value of a route's legs, and any penalty. INFINITY if a limit forbids it. */
double segments_value(const Penalties *penalties, const VehicleType *type, const SegmentSum *sum);

/* What that would change by if `splice` were made. */
static inline double segments_change(const Penalties *penalties, const Route *route, Splice splice) {
    SegmentSum sum = segments_join(route, splice, route);
    return segments_value(penalties, route->type, &sum) - segments_value(penalties, route->type, &route->labels.sum);
}

/* False if the customer's site fits nowhere in the route. */
bool segments_may_take(const Penalties *penalties, const Route *route, int site);
