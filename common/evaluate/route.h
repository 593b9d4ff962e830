/* A route under change: its stops, its legs and its value. evaluation.h changes and prices it. */
#pragma once

#include "common/evaluate/workspace.h"
#include "common/rules/load.h"

/* The deepest that an insertion nests trial tours. A route keeps room for the stops that they add. */
enum { TRIAL_DEPTH = 4 };

typedef struct {
    int site;
    bool removed; /* the search's mark on a stop that is about to go */
    Leg leg;      /* to the next stop */
    double value; /* of the legs up to here */
} Visit;

/* An array with an item for each stop. Its sizes are in bytes. */
typedef struct {
    void *bytes;
    size_t each, room;
} StopArray;

/* What a route's segments come to (segments.h). */
typedef struct {
    double overload; /* INFINITY if it breaks a rule that has no penalty */
    double duration, waiting;
} SegmentSum;

/* What a route's evaluator knows of it. Only that evaluator knows the type of a stop's label. */
typedef struct {
    struct LegBlock *blocks;
    int head, tail;    /* how many stops after the start, and before the end, have current battery labels */
    LoadSegment spare; /* what is worth trying to add; nothing without customers, or without room for more stops */
    StopArray stops, segments; /* the second only for a vehicle type that has them */
    SegmentSum sum;
} Labels;

typedef struct {
    const VehicleType *type;
    Visit *visits; /* from the start to the end */
    int size, room;
    int customers, gaps;
    Labels labels; /* what insertion reads of a route stands together, at its beginning */
    double departure;
    double value; /* 0 without customers; INFINITY if the route breaks a limit that it may not */
    double tardiness;
    double duration;   /* on the general evaluator */
    double idle_value; /* what its waiting costs at least, which a further stop could fill */
    Violation violation;
} Route;

/* Replace the stops strictly between `from` and `to` by `sites`. */
typedef struct {
    int from, to;
    const int *sites;
    int count;
} Splice;

/* Each takes a zeroed route or one in use. */
void route_copy(Route *to, const Route *from);
void route_free(Route *route);

/* For evaluation.c. The first makes room for a route whose stops are all to be set. The second moves the stops from
 * `first` on, with their labels, so that they begin at `target`. */
void route_reset(Route *route, int size, size_t label_size, size_t segments_size);
void route_move_tail(Route *route, int first, int target);

/* The route as a tour whose sites are in `sites`, which has room for them. */
Tour route_tour(const Route *route, int *sites);

/* The tour of `head` up to splice.from, the splice's sites, and `tail` from splice.to, in `sites`. */
Tour route_joined_tour(const Route *head, Splice splice, const Route *tail, int *sites);

/* The first and quickest part of route_may_take. It is all of it for a vehicle type without segments. */
static inline bool route_has_room_for(const Route *route, const Site *site) {
    return load_fits_in(route->labels.spare, load_at(site));
}

/* The part of a route's value that comes from waiting, being late or breaking limits, which a change could remove. */
static inline double route_surplus(const Workspace *workspace, const Route *route) {
    return route->idle_value + route->tardiness * route->type->per_tardiness +
           penalty_for(&workspace->penalties, route->violation);
}

/* The position of a site that the route visits. */
static inline int route_find(const Route *route, int site) {
    int position = 1;
    while (route->visits[position].site != site)
        position++;
    return position;
}

static inline const Site *route_site(const Workspace *workspace, const Route *route, int position) {
    return &workspace->network->sites[route->visits[position].site];
}
