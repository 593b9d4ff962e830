/* The plans that a job works on. They are the parents of the crossover, and what selection chooses among. */
#pragma once

#include "coordinator/cooperation/decomposition/individual.h"

/* Set `network` and `seed`, and zero the rest. */
typedef struct {
    const Network *network;
    uint64_t seed;
    Individual **individuals; /* retired ones too */
    int count;
    RegionFinder *finder; /* made when it is first needed */
    int64_t turns;
    long changes;
} Population;

/* Individuals in some order. `items` is to be freed. */
typedef struct {
    Individual **items;
    int count;
} Individuals;

/* Every subproblem must have been closed. */
void population_free(Population *population);

RegionFinder *population_finder(Population *population);

/* Each adds an individual: of valid tours, which may be none; or as a copy of another. */
Individual *population_add(Population *population, const Tours *tours, int origin);
Individual *population_add_copy(Population *population, const Individual *other);
/* Adds valid tours unless a plan with nearly the same legs is as good. Drops those that they replace in that way, and
 * the worst plans beyond `most`. For a population whose plans do not change. */
void population_admit(Population *population, const Tours *tours, int origin, int most);

/* The individual gets no more work, and is freed once it has no open subproblem. */
void population_retire(Population *population, Individual *individual);
/* As individual_close. The owner is freed if it has been retired. */
void population_close(Population *population, Subproblem *subproblem, const Tours *tours, bool searched);

/* Of those that are not retired. */
int population_size(const Population *population);
/* Those that are not retired and have their first plan, from the best. */
Individuals population_ranked(const Population *population);
/* Up to MOST_PARENTS of those, at random, without `except`. */
Individuals population_pick_parents(Population *population, const Individual *except);

/* A subproblem for an island, from the individual that has waited longest among those that have one. May be NULL. */
Subproblem *population_open_next(Population *population, int size);
