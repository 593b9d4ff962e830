/* The first half of an insertion on the general evaluator. Driving a tour is dear, so the positions that the filter
 * gives are first estimated from their routes' last drives, and wait on the inserter's shortlist. */
#pragma once

#include "common/evaluate/inserter.h"

/* A candidate's shape. */
enum { RELOAD_BEFORE = 1, RELOAD_AFTER = 2, NEEDS_STATION = 4 };
enum { MOST_SHAPE_SITES = 3, WORK_A_POSITION = 6 };

/* The sites that go in at the candidate's position. Returns their number. */
static inline int shape_sites(const Candidate *candidate, int *sites) {
    int count = 0;
    if (candidate->shape & RELOAD_BEFORE)
        sites[count++] = candidate->route->type->reload;
    sites[count++] = candidate->site;
    if (candidate->shape & RELOAD_AFTER)
        sites[count++] = candidate->route->type->reload;
    return count;
}

/* How many candidates one insertion should take. */
int shortlist_length(const Inserter *inserter);

/* Adds a candidate that has its estimate. */
void shortlist_add(Inserter *inserter, Candidate candidate);

/* Takes out the noted position with the lowest estimate. False if none is left that may beat the best insertion. */
bool shortlist_take(Inserter *inserter, Candidate *candidate);
