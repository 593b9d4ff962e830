/* One stage of a strategy at work: destroy, repair, and local search. */
#pragma once

#include "worker/search/local_search.h"

typedef struct {
    const Stage *stage;
    Roulette destroy, repair;
    LocalSearch moves;
    int turn;                   /* of its destroy operators, if they go in turn */
    Slot *destroyer, *repairer; /* those that ran in this iteration, or NULL */
} StageRunner;

void stage_init(StageRunner *runner, MoveEvaluation *evaluation, const Stage *stage, Tally *tallies);
void stage_free(StageRunner *runner);

/* Whether what it is for applies to the problem. */
bool stage_applies(const StageRunner *runner);

/* Destroys and repairs. Customers that its own repair leaves pending are inserted greedily. False if it gave up
 * on the state's goal. */
bool stage_rebuild(StageRunner *runner, SearchState *state);

/* Rewards the operators that ran. */
void stage_credit(StageRunner *runner, double reward, long work, bool gain);

/* Repairs with `slot`, or greedily if that is NULL, and leaves no gap, pending customer or spare stop. */
bool repair_plan(SearchState *state, const Slot *slot);
