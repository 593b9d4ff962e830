/* A route under change, and the one interface that operators use: may these stops replace those, and at
 * what value? Behind it stand the constant-time evaluator (labels.h) and the general one (drive.h); the
 * network decides which. */
#pragma once

#include "common/evaluate/labels.h"
#include "common/route/drive.h"
#include "common/route/placement.h"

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
    bool struck;        /* the search's mark on a stop that is about to go */
    Leg leg;            /* to the next stop */
    double early, late; /* the earliest departure and the latest arrival, if charging took no time */
    double delivered;   /* since the start or the last reload, this stop included */
    double value;       /* of the legs up to here */
    union {
        struct {
            Forward forward;
            Backward backward;
        };
        Timing timing;
    };
} Visit;

typedef struct {
    const Fleet *fleet;
    Visit *visits; /* from the start to the end */
    int size, room;
    int customers, gaps;
    double departure;
    double value; /* 0 without customers; INFINITY if the route breaks a limit */
} Route;

/* Replace the stops strictly between `from` and `to` by `sites`. */
typedef struct {
    int from, to;
    const int *sites;
    int count;
} Splice;

/* Working memory for one thread. */
typedef struct {
    const Network *network;
    Detours detours;
    Placer *placer;
    int *sites; /* room for one tour */
    Moment *trace;
    long work; /* counted in about the time that it takes to look at one position */
} Evaluator;

Evaluator *evaluator_new(const Network *network);
void evaluator_free(Evaluator *evaluator);

/* drive and place_stations, with their work counted. */
Outcome evaluator_drive(Evaluator *evaluator, const Tour *tour);
double evaluator_place(Evaluator *evaluator, const Tour *tour, Wish wish, Tour *placed);

/* Each of these takes a zeroed route or one in use. */
void route_clear(Evaluator *evaluator, Route *route, const Fleet *fleet);
void route_assign(Evaluator *evaluator, Route *route, const Tour *tour);
void route_copy(Route *to, const Route *from);
void route_free(Route *route);

/* The route must be feasible before. One that loses its last customer is cleared. */
void route_splice(Evaluator *evaluator, Route *route, Splice splice);

/* The route as a tour whose sites are in `sites`, which has room for them. */
Tour route_tour(const Route *route, int *sites);

/* The tour of `head` up to splice.from, the splice's sites, and `tail` from splice.to, in `sites`. */
Tour route_joined_tour(const Route *head, Splice splice, const Route *tail, int *sites);

/* The value of that tour, or INFINITY. Both routes must be feasible and of one vehicle type; they may be
 * the same route. A tour without customers is priced like any other. */
double route_price(Evaluator *evaluator, const Route *head, Splice splice, const Route *tail);

static inline int route_vehicle(const Evaluator *evaluator, const Route *route) {
    return (int)(route->fleet - evaluator->network->fleets);
}

static inline const Site *route_site(const Evaluator *evaluator, const Route *route, int position) {
    return &evaluator->network->sites[route->visits[position].site];
}

/* The least that a change in value must be to count as one. */
static inline double value_noise(double value) { return 1e-10 + 1e-12 * fabs(value); }
