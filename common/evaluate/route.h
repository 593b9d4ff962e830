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

/* What a route's evaluator knows of it. Only that evaluator knows the type of a stop's label. */
typedef struct {
    void *stops;
    size_t stop_size, room; /* in bytes */
    struct LegBlock *blocks;
    int head, tail;    /* how many stops after the start, and before the end, have current battery labels */
    LoadSegment spare; /* what is worth trying to add; nothing without customers, or without room for more stops */
} Labels;

typedef struct {
    const VehicleType *type;
    Visit *visits; /* from the start to the end */
    int size, room;
    int customers, gaps;
    double departure;
    double value; /* 0 without customers; INFINITY if the route breaks a limit that it may not */
    double tardiness;
    Violation violation;
    Labels labels;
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
void route_reset(Route *route, int size, size_t label_size);
void route_move_tail(Route *route, int first, int target);

/* The route as a tour whose sites are in `sites`, which has room for them. */
Tour route_tour(const Route *route, int *sites);

/* The tour of `head` up to splice.from, the splice's sites, and `tail` from splice.to, in `sites`. */
Tour route_joined_tour(const Route *head, Splice splice, const Route *tail, int *sites);

/* Whether the site is worth trying in the route, wherever it would go. */
static inline bool route_may_take(const Route *route, const Site *site) {
    return load_fits_in(route->labels.spare, load_at(site));
}

/* The part of a route's value that comes from being late or breaking limits, which a change could remove. */
static inline double route_surplus(const Workspace *workspace, const Route *route) {
    return route->tardiness * route->type->per_tardiness + penalty_for(&workspace->penalties, route->violation);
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
