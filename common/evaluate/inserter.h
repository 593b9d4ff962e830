/* The state of a search for one customer's cheapest insertion, and what the evaluators share in it. Operators
 * run the search through insertion.h. */
#pragma once

#include "common/base/random.h"
#include "common/evaluate/filter.h"

/* A change to one route that brings a customer in. */
typedef struct {
    Route *route; /* NULL while there is none */
    Splice splice;
    double departure;
    double delta; /* the added value; before there is a route, the most that is of interest */
} Insertion;

enum { LONGEST_SHORTLIST = 30 };

typedef struct {
    Workspace *workspace;
    Random *random;
    double skip;    /* the chance of passing over a position */
    bool thorough;  /* trust no estimate, and place a route's stations anew where adding one fails */
    bool gaps;      /* may use missing roads, at their penalty */
    Insertion best; /* so far. Its splice's sites are `best_sites` */
    InsertionFilter constant_time_positions, general_positions; /* those that are noted, by their evaluator */
    Candidate shortlist[LONGEST_SHORTLIST];                     /* of the general evaluator, by falling estimate */
    int listed;
    int *best_sites, *trial_sites;
    struct SingleRoute *single_routes;
} Inserter;

/* False while a lack of energy is free, and so no reason for a station. */
static inline bool inserter_minds_energy(const Inserter *inserter) {
    return !inserter->workspace->penalties.on || inserter->workspace->penalties.weights.energy > 0;
}

/* Makes it the best insertion that `sites` go in at the candidate's position. */
static inline void inserter_keep(Inserter *inserter, const Candidate *candidate, const int *sites, int count,
                                 double delta) {
    for (int i = 0; i < count; i++)
        inserter->best_sites[i] = sites[i];
    Splice splice = {candidate->after, candidate->after + 1, inserter->best_sites, count};
    inserter->best = (Insertion){candidate->route, splice, candidate->route->departure, delta};
}

/* Makes it the best insertion that `route` become `tour`, of `value`, if that is better. */
void inserter_try_tour(Inserter *inserter, Route *route, const Tour *tour, double value);

/* Tries the candidate with all of its route's stations placed anew. `sites` go in at its position. */
void inserter_try_placing(Inserter *inserter, const Candidate *candidate, const int *sites, int count);
