/* What operators may ask about a route's load, times and battery, to decide where a change is worth trying. */
#pragma once

#include "common/evaluate/route.h"

/* Whether a customer's site is worth trying in the route, wherever it would go. */
bool route_may_take(const Workspace *workspace, const Route *route, int site);

/* The earliest that the vehicle could leave a stop, if charging took no time and traffic were at its fastest. */
double route_earliest_departure(const Route *route, int position);

/* How a vehicle would get from one of its stops to a further site, on the same terms. */
typedef struct {
    double driving;
    double until_service; /* the driving and the wait */
    double spare;         /* from its arrival until the site is due or its shift ends */
    bool punctual;
} Approach;

Approach route_approach(const Route *route, int position, int index);

/* Whether the stop after `position` would be punctual even if `site` came between them, as late as it may. */
bool route_leaves_time_after(const Route *route, int position, int site);

/* Whether `head` up to its stop `last`, and `tail` from its stop `first` on, would keep the loads, the windows and the
 * limits of the day. It passes over energy, since stations can be placed anew. Both routes are of one vehicle type. */
bool route_may_join(const Workspace *workspace, const Route *head, int last, const Route *tail, int first);

/* Leaves in workspace->trace what happens at each of the route's stops, also past a broken limit. */
const StopState *route_trace(Workspace *workspace, const Route *route);

/* The first stop that is reached with the battery under its reserve, or that is reached late. Each gives the route's
 * end if no earlier stop is. */
int route_first_flat_stop(Workspace *workspace, const Route *route);
int route_first_late_stop(Workspace *workspace, const Route *route);
