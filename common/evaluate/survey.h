/* Rough prices of many positions at once, on a constant network. They are worked out in single precision, a strip of
 * legs at a time, in vector instructions. Rounding may let a position through that does not quite fit, but never drops
 * one that does. */
#pragma once

#include <stdint.h>

#include "common/base/list.h"
#include "common/evaluate/route.h"

/* A place that passed the cheap bounds. */
typedef struct {
    double estimate; /* of the added value; a lower bound on a constant network */
    Route *route;
    int after, site;
    int shape; /* the evaluator's own notes */
} Candidate;

/* In each lane, the lowest price so far. */
typedef struct {
    int32_t ranks[LANES], rows[LANES];
} Least;

typedef struct {
    struct Row *rows; /* one for each strip and site */
    int count, room;
    Least least;
    int stale; /* the lane whose lowest has been taken, or NONE */
    bool wide; /* uses AVX2, which changes nothing but the speed */
} Survey;

void survey_init(Survey *survey);
void survey_free(Survey *survey);
void survey_clear(Survey *survey);

/* Adds the positions of `site` in the listed routes. Unless penalties are on, the routes must have room for its demand,
 * and positions are left out that break a window, or that leave too little time to charge. */
void survey_add(Survey *survey, Workspace *workspace, Route *routes, const List *listed, int site);
/* Adds one position. */
void survey_add_candidate(Survey *survey, const Candidate *candidate);

/* Takes out the position that looks cheapest, with its rough price. False if none is left that may be under `limit`. */
bool survey_take(Survey *survey, double limit, Candidate *candidate);
