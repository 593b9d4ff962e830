/* A route under change, and the one interface that operators use: may these stops replace those, and at
 * what value? Behind it stand the constant-time evaluator (labels.h) and the general one (drive.h); the
 * network decides which. */
#pragma once

#include "common/evaluate/strip.h"
#include "common/route/drive.h"
#include "common/route/placement.h"

/* The deepest that an insertion nests trial tours. A route keeps room for the stops that they add. */
enum { TRIAL_DEPTH = 4 };

/* What the general evaluator remembers of a stop, to estimate insertions after it. */
typedef struct {
    double arrival, departure;
    double pace;       /* of the leg that follows, as a multiple of its least time */
    double hard_slack; /* the delay in arriving that breaks no limit */
    double soft_slack; /* ... and that makes no punctual delivery late */
    float spare;       /* energy that the stretch could use in addition */
    int tardy;         /* deliveries, from here to the next wait, that are late already */
} Timing;

typedef struct {
    int site;
    bool removed;       /* the search's mark on a stop that is about to go */
    Leg leg;            /* to the next stop */
    double early, late; /* the earliest departure and the latest arrival, if charging took no time */
    double delivered;   /* since the start or the last reload, this stop included */
    double value;       /* of the legs up to here */
    union {
        struct {
            Forward forward;
            Backward backward;
            /* As `early` and `late`, of the time at which the battery could be full if it could charge anywhere. */
            double topped, topped_by;
        };
        Timing timing;
    };
} Visit;

/* Excess in the labels' own units. */
typedef struct {
    double time, energy;
} Strain;

/* While they are on, a route may break its limits on load, time and energy, and pays for that in its value. */
typedef struct {
    bool on;
    Violation weights;
} Penalties;

static inline double penalty_for(const Penalties *penalties, Violation violation) {
    return penalties->weights.load * violation.load + penalties->weights.time * violation.time +
           penalties->weights.energy * violation.energy;
}

/* What an excess that is only rounding could cost. */
static inline double penalty_noise(const Penalties *penalties) {
    return penalties->on ? penalty_for(penalties, (Violation){LABEL_SLACK, LABEL_SLACK, LABEL_SLACK}) : 0;
}

typedef struct {
    const VehicleType *type;
    struct {
        Strain before, after;
    } * strains;   /* by stop; only under penalties, on a constant network */
    Visit *visits; /* from the start to the end */
    Strip *strips;
    int size, room;
    int customers, gaps;
    /* How many stops have current labels: forward ones after the start, and backward ones before the end. */
    int labelled_head, labelled_tail;
    double departure;
    double spare_load;
    double admits; /* the largest demand worth trying; negative without customers, or without room for more stops */
    double value;  /* 0 without customers; INFINITY if the route breaks a limit that it may not */
    double tardiness;
    Violation violation;
} Route;

/* Replace the stops strictly between `from` and `to` by `sites`. */
typedef struct {
    int from, to;
    const int *sites;
    int count;
} Splice;

/* A finished drive, kept in case its tour becomes a route. */
typedef struct {
    Tour tour; /* of size 0 while there is none */
    Penalties penalties;
    Outcome outcome;
    StopState *trace;
} Rehearsal;

/* Working memory for one thread. */
typedef struct {
    const Network *network;
    Penalties penalties; /* after turning them on or off, every route must be assigned anew */
    Detours detours;
    Placer *placer;
    int *sites; /* room for one tour */
    StopState *trace;
    Rehearsal rehearsal;
    long work; /* counted in about the time that it takes to look at one position */
} Workspace;

Workspace *workspace_new(const Network *network);
void workspace_free(Workspace *workspace);

/* drive and place_stations, with their work counted. On a general network, a drive's value includes any
 * penalties. `trace` may be NULL. */
Outcome workspace_drive(Workspace *workspace, const Tour *tour, StopState *trace);
double workspace_place(Workspace *workspace, const Tour *tour, PlacementOptions options, Tour *placed);

/* Each of these takes a zeroed route or one in use. */
void route_clear(Workspace *workspace, Route *route, const VehicleType *type);
void route_assign(Workspace *workspace, Route *route, const Tour *tour);
void route_copy(Route *to, const Route *from);
void route_free(Route *route);

/* The route must be feasible before. One that loses its last customer is cleared. */
void route_splice(Workspace *workspace, Route *route, Splice splice);

/* For route_label_for. The first is false if a limit is broken on the way. */
bool route_label_head(const Network *network, Route *route, int last);
void route_label_tail(const Network *network, Route *route, int first);

/* Changes cluster, so without penalties an electric route's labels are worked out only as far as they are asked for.
 * This asks for the forward ones up to `last`, and the backward ones from `first` on. */
static inline void route_label_for(const Network *network, Route *head, int last, Route *tail, int first) {
    if (last > head->labelled_head)
        route_label_head(network, head, last);
    if (tail->size - 1 - first > tail->labelled_tail)
        route_label_tail(network, tail, first);
}

/* The route as a tour whose sites are in `sites`, which has room for them. */
Tour route_tour(const Route *route, int *sites);

/* The tour of `head` up to splice.from, the splice's sites, and `tail` from splice.to, in `sites`. */
Tour route_joined_tour(const Route *head, Splice splice, const Route *tail, int *sites);

/* The value of that tour, or INFINITY. Both routes must be feasible and of one vehicle type; they may be
 * the same route. A tour without customers is priced like any other. */
double route_price(Workspace *workspace, Route *head, Splice splice, Route *tail);

/* The same, but under penalties it may be an estimate, and is then much cheaper. */
double route_estimate(Workspace *workspace, Route *head, Splice splice, Route *tail);

/* The value that the tour would have as a route. */
double tour_price(Workspace *workspace, const Tour *tour);

/* Leaves in evaluator->trace what happens at each of the route's stops, also past a broken limit. */
const StopState *route_trace(Workspace *workspace, const Route *route);

/* The part of a route's value that comes from being late or breaking limits, which a change could remove. */
static inline double route_surplus(const Workspace *workspace, const Route *route) {
    return route->tardiness * route->type->per_tardiness + penalty_for(&workspace->penalties, route->violation);
}

/* What the penalty for its load would rise by with that much more. */
static inline double route_overload_price(const Workspace *workspace, const Route *route, double demand) {
    return workspace->penalties.weights.load * (max(0, demand - route->spare_load) - route->violation.load);
}

/* The position of a site that the route visits. */
static inline int route_find(const Route *route, int site) {
    int position = 1;
    while (route->visits[position].site != site)
        position++;
    return position;
}

static inline int route_vehicle(const Workspace *workspace, const Route *route) {
    return (int)(route->type - workspace->network->types);
}

static inline const Site *route_site(const Workspace *workspace, const Route *route, int position) {
    return &workspace->network->sites[route->visits[position].site];
}

/* The least that a change in value must be to count as one. */
static inline double value_noise(double value) { return 1e-10 + 1e-12 * fabs(value); }
