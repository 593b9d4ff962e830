/* Sets the price of each broken limit, so that the search keeps to the border between feasible and infeasible. */
#pragma once

#include "proto/strategy.h"
#include "worker/search/solution.h"

typedef struct {
    Violation first; /* the weights to begin with; they also bound the later ones */
    int seen, overloaded, late, flat;
} PenaltyControl;

/* Gives the evaluator its first weights. `leg` is the value of a mean leg. */
void penalty_control_start(PenaltyControl *control, Workspace *workspace, double leg);

/* Counts the limits that the plan breaks, and when the rule says so, changes their prices. */
void penalty_control_observe(PenaltyControl *control, const PenaltyRule *rule, Solution *solution);
