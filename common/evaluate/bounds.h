/* What every evaluator knows of a stop: the load up to it, and the times that the windows allow if charging took no
 * time and traffic were at its fastest. Each evaluator's label begins with these bounds. A route that breaks them is
 * infeasible under any evaluator, which is why one insertion filter serves them all. */
#pragma once

#include "common/evaluate/leg_block.h"
#include "common/evaluate/route.h"

typedef struct {
    double early, late; /* the earliest departure and the latest arrival */
    LoadSegment load;   /* since the start or the last reload, this stop included */
} Bounds;

static inline Bounds *bounds_at(const Route *route, int stop) {
    return (Bounds *)((char *)route->labels.stops.bytes + (size_t)stop * route->labels.stops.each);
}

/* The load of a route's stops from `first` on. The route makes one trip. */
static inline LoadSegment bounds_tail_load(const Route *route, int first) {
    return load_after(bounds_at(route, route->size - 1)->load, bounds_at(route, first - 1)->load);
}

/* Extends a head over a leg and the stop at its end. False if that is reached too late. */
static inline bool bounds_extend(Bounds *head, Leg leg, const Site *site) {
    bool in_time = time_overrun(head->early + leg.time, site) <= ROUNDING_SLACK;
    head->early = time_extend(head->early, leg.time, site);
    head->load = load_extend(head->load, site);
    return in_time;
}

/* Whether a head, a leg, and the stops of `tail` from `first` on keep the bounds. Loads that reloads split are not
 * judged. */
static inline bool bounds_join(Bounds head, Leg leg, const Route *tail, int first) {
    const Vehicle *vehicle = tail->type->vehicle;
    return (vehicle->reloads ||
            load_overload(load_join(head.load, bounds_tail_load(tail, first)), vehicle) <= ROUNDING_SLACK) &&
           time_join(head.early, leg.time, bounds_at(tail, first)->late) <= ROUNDING_SLACK;
}

/* Copies to a leg's block what depends on the stops after the leg, given the latest arrival at its end. */
static inline LegBlock *bounds_note_deadline(const Route *route, unsigned leg, double late) {
    LegBlock *block = &route->labels.blocks[leg / LANES];
    block->late[leg % LANES] = lenient(late);
    return block;
}

/* Copies all of a leg to its block. */
static inline LegBlock *bounds_note_leg(const Route *route, unsigned leg, double early, double late) {
    LegBlock *block = bounds_note_deadline(route, leg, late);
    block->to[leg % LANES] = route->visits[leg + 1].site;
    block->value[leg % LANES] = (float)route->visits[leg].leg.value;
    block->early[leg % LANES] = (float)early;
    return block;
}

/* Where the roads' tables have rows of their own for depots, puts those into the blocks in place of the sites. */
void bounds_note_rows(const Route *route);

/* Sets the bounds at the route's start and end. */
void bounds_label_ends(Route *route);

/* Brings the bounds, the blocks and the visits' values up to date, now that the stops strictly between `from` and `to`
 * are new. False if one from `from` on is reached too late. */
bool bounds_refresh(const Workspace *workspace, Route *route, int from, int to);

/* The least that the penalty for a route's load would rise by with the site in it. After a reload it could ride alone.
 */
static inline double bounds_overload_price(const Workspace *workspace, const Route *route, const Site *site) {
    const Vehicle *vehicle = route->type->vehicle;
    LoadSegment trip = vehicle->reloads ? (LoadSegment){0} : bounds_at(route, route->size - 1)->load;
    double before = load_overload(trip, vehicle), after = load_overload(load_join(trip, load_at(site)), vehicle);
    return workspace->penalties.weights.load * (beyond_rounding(after) - beyond_rounding(before));
}
