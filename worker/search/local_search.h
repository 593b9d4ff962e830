/* Applies a stage's moves to the routes that the iteration has touched. */
#pragma once

#include "worker/search/roulette.h"

typedef struct {
    MoveEvaluation *evaluation;
    const Stage *stage;
    Roulette moves;
    uint64_t *surroundings; /* for a descent, by customer: the stops around it when no move helped */
    long *tabu;             /* for a tabu search, by site */
    long step;
} LocalSearch;

/* What a tabu search needs of the search around it. */
typedef struct {
    void *context;
    /* Called after each step. Returns the value that a tabu change must beat. */
    double (*stepped)(void *context);
} TabuObserver;

void local_search_init(LocalSearch *search, MoveEvaluation *evaluation, const Stage *stage, Tally *tallies);
void local_search_free(LocalSearch *search);
void local_search_run(LocalSearch *search, TabuObserver observer);
