/* The insertion filter: rough prices of many positions at once. They are worked out from the routes' bounds, in single
 * precision, a block of legs at a time, in vector instructions. The filter may let a position through that does not
 * fit, but never drops one that does. Its price is exact but for rounding where the legs are all that counts, and
 * otherwise a lower bound. */
#pragma once

#include <stdint.h>

#include "common/base/list.h"
#include "common/evaluate/leg_block.h"
#include "common/evaluate/route.h"

/* A position that has passed the filter. */
typedef struct {
    double estimate; /* of the added value */
    Route *route;
    int after, site;
    int shape; /* the evaluator's own notes */
} Candidate;

/* In each lane, the lowest price so far. */
typedef struct {
    int32_t ranks[LANES], rows[LANES];
} Least;

typedef struct {
    struct Row *rows; /* one for each block and site */
    int count, room;
    Least least;
    int stale; /* the lane whose lowest has been taken, or NONE */
    bool wide; /* uses AVX2, which changes nothing but the speed */
} InsertionFilter;

void filter_init(InsertionFilter *filter);
void filter_free(InsertionFilter *filter);
void filter_clear(InsertionFilter *filter);

/* Adds the positions of `site` in the listed routes. These are at least one, of one vehicle type, and each may take it.
 * Unless penalties are on, positions are left out that break a window, or that leave too little time to charge. */
void filter_add(InsertionFilter *filter, Workspace *workspace, Route *routes, List listed, int site);
/* Adds one position. */
void filter_add_candidate(InsertionFilter *filter, const Candidate *candidate);

/* Takes out the position that looks cheapest, with its rough price. False if none is left that may be under `limit`. */
bool filter_take(InsertionFilter *filter, double limit, Candidate *candidate);
/* The same in the order of the routes, which is quicker where many are wanted. `cursor` starts at 0, and the caller
 * goes on until this returns false. */
bool filter_take_next(InsertionFilter *filter, int *cursor, double limit, Candidate *candidate);
