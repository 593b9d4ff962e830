/* What the parts of the inserter share. Operators use insertion.h. */
#pragma once

#include "common/evaluate/insertion.h"

/* The deepest that the general evaluator nests trial tours. */
enum { TRIAL_DEPTH = 4 };
/* Where evaluating a candidate is dear, a scan keeps only this many. */
enum { SHORTLIST = 10 };

void constant_scan(Inserter *inserter, Route *route, int site);
void constant_resolve(Inserter *inserter);
void strained_scan(Inserter *inserter, Route *route, int index);
void strained_resolve(Inserter *inserter);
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

/* What a candidate's estimate must be under to make the shortlist. */
static inline double shortlist_bar(const Inserter *inserter) {
    int most = inserter->thorough ? 3 * SHORTLIST : SHORTLIST;
    return inserter->candidate_count < most ? inserter->offer.delta : inserter->candidates[most - 1].estimate;
}

/* Keeps the candidates in order. */
static inline void shortlist(Inserter *inserter, Candidate candidate) {
    if (candidate.estimate >= shortlist_bar(inserter))
        return;
    insertion_reserve(inserter, 1);
    inserter->candidate_count += inserter->candidate_count < (inserter->thorough ? 3 * SHORTLIST : SHORTLIST);
    int at = inserter->candidate_count - 1;
    for (; at > 0 && inserter->candidates[at - 1].estimate > candidate.estimate; at--)
        inserter->candidates[at] = inserter->candidates[at - 1];
    inserter->candidates[at] = candidate;
}

/* The first position of a route that a scan looks at. */
static inline int insertion_first(const Inserter *inserter, const Route *route) {
    return inserter->appends ? route->size - 2 : 0;
}

/* False while a lack of energy is free, and so no reason for a station. */
static inline bool insertion_minds_energy(const Inserter *inserter) {
    return !inserter->evaluator->penalties.on || inserter->evaluator->penalties.weights.energy > 0;
}

/* Moves the cheapest candidate from index `next` on to `next`. NULL if it cannot beat the offer. */
Candidate *insertion_select(Inserter *inserter, int next);

/* Makes it the offer that `route` become `tour`, of `value`, if that beats the offer. */
void insertion_offer_tour(Inserter *inserter, Route *route, const Tour *tour, double value);

/* Tries the candidate with all of its route's stations placed anew. `sites` go in at its position. */
void insertion_try_placing(Inserter *inserter, const Candidate *candidate, const int *sites, int count);
