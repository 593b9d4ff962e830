/* What the parts of the inserter share. Operators use insertion.h. */
#pragma once

#include "common/evaluate/insertion.h"

void constant_resolve(Inserter *inserter);
void strained_resolve(Inserter *inserter);
/* From position `first` on. */
void general_scan(Inserter *inserter, Route *route, int site, int first);
void general_resolve(Inserter *inserter);

/* False while a lack of energy is free, and so no reason for a station. */
static inline bool insertion_minds_energy(const Inserter *inserter) {
    return !inserter->workspace->penalties.on || inserter->workspace->penalties.weights.energy > 0;
}

/* Makes it the offer that `route` become `tour`, of `value`, if that beats the offer. */
void insertion_offer_tour(Inserter *inserter, Route *route, const Tour *tour, double value);

/* Tries the candidate with all of its route's stations placed anew. `sites` go in at its position. */
void insertion_try_placing(Inserter *inserter, const Candidate *candidate, const int *sites, int count);
