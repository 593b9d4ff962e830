/* What the parts of the inserter share. Operators use insertion.h. */
#pragma once

#include "common/evaluate/insertion.h"

/* The deepest that the general evaluator nests trial tours. */
enum { TRIAL_DEPTH = 4 };

void constant_scan(Inserter *inserter, Route *route, int site);
void constant_resolve(Inserter *inserter);
void general_scan(Inserter *inserter, Route *route, int site);
void general_resolve(Inserter *inserter);

/* Room for `count` more candidates, which the caller fills and then counts. */
static inline Candidate *insertion_reserve(Inserter *inserter, int count) {
    if (inserter->candidate_count + count > inserter->candidate_room) {
        inserter->candidate_room = 2 * (inserter->candidate_count + count);
        inserter->candidates = reallocate(inserter->candidates, (size_t)inserter->candidate_room, sizeof(Candidate));
    }
    return &inserter->candidates[inserter->candidate_count];
}

/* Moves the cheapest candidate from index `next` on to `next`. NULL if it cannot beat the offer. */
Candidate *insertion_select(Inserter *inserter, int next);

/* Makes it the offer that `route` become `tour`, of `value`, if that beats the offer. */
void insertion_offer_tour(Inserter *inserter, Route *route, const Tour *tour, double value);

/* Tries the candidate with all of its route's stations placed anew. `sites` go in at its position. */
void insertion_try_placing(Inserter *inserter, const Candidate *candidate, const int *sites, int count);
