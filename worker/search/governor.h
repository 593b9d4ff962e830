/* Sets the price of each broken limit, so that the search keeps to the border between feasible and infeasible. */
#pragma once

#include "proto/strategy.h"
#include "worker/search/solution.h"

typedef struct {
    Excess first; /* the weights to begin with; they also bound the later ones */
    int seen, overloaded, late, flat;
} Governor;

/* Gives the evaluator its first weights. `leg` is the value of a mean leg. */
void governor_start(Governor *governor, Evaluator *evaluator, double leg);

/* Counts the limits that the plan breaks, and when the rule says so, changes their prices. */
void governor_observe(Governor *governor, const PenaltyRule *rule, Solution *solution);
