/* Weighs the changes that moves propose, and keeps the best. A change is given as the pieces of present routes
 * that make up the new ones, so that a bound on it takes constant time, and few changes are priced. */
#pragma once

#include "worker/search/state.h"

/* Stops of a route, from `first` to `last`, of which there may be none; or without a route, the site `first`. */
typedef struct {
    Route *route;
    int first, last;
    bool reversed;
} Piece;

static inline Piece span(Route *route, int first, int last) { return (Piece){route, first, last, false}; }
static inline Piece backwards(Route *route, int first, int last) { return (Piece){route, first, last, true}; }
static inline Piece head(Route *route, int last) { return span(route, 0, last); }
static inline Piece tail(Route *route, int first) { return span(route, first, route->size - 1); }
static inline Piece lone(int site) { return (Piece){NULL, site, site, false}; }

/* What a route, which may be an empty one, becomes: a head, other pieces, and a tail of its vehicle type. */
typedef struct {
    Route *route;
    const Piece *pieces;
    int count;
} Rewrite;

#define REWRITE(route, ...) (&(Rewrite){(route), (Piece[]){__VA_ARGS__}, COUNT_OF(((Piece[]){__VA_ARGS__}))})

typedef struct {
    SearchState *state;
    double limit; /* a change must add less than this; it falls with each one that is kept */
    /* The stop that the move is about, and one that it may displace: the tabu search's marks. */
    int marks[2];
    /* With `tabu`, by site: a change that involves a site before that step must add less than `aspiration`. */
    const long *tabu;
    long step;
    double aspiration;
    /* The best change; `count` is 0 while there is none. */
    int count, kept_marks[2];
    Route *routes[2];
    Tour tours[2];
    double values[2];
    int *middles[2];
} MoveEvaluation;

void move_evaluation_init(MoveEvaluation *evaluation, SearchState *state);
void move_evaluation_free(MoveEvaluation *evaluation);
/* Forgets the best change. */
void move_evaluation_begin(MoveEvaluation *evaluation, double limit);

/* `second` may be NULL. */
void move_propose(MoveEvaluation *evaluation, const Rewrite *first, const Rewrite *second);
/* Proposes a whole tour, whose value as a route is known. */
void move_propose_tour(MoveEvaluation *evaluation, Route *route, const Tour *tour, double value);

/* Carries out the best change. */
void move_evaluation_apply(MoveEvaluation *evaluation);

/* A stop of a route. */
typedef struct {
    Route *route;
    int position;
} RouteStop;

enum { MOST_PARTNERS = 10 };

/* Where the customers nearest to `site` are, other than its own. `within` is a WITHIN_ value, as seen from
 * `route`. Returns how many it put in `spots`, which has room for MOST_PARTNERS. */
int move_find_partners(MoveEvaluation *evaluation, int site, const Route *route, int within, RouteStop *stops);
