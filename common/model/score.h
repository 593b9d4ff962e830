/* What plans are ranked by. */
#pragma once

#include "common/model/problem.h"

typedef struct {
    int unassigned, vehicles;
    double distance, tardiness, cost;
} Score;

/* Negative if `a` is the better plan, 0 if they differ only by rounding. Fewer unassigned customers rank
 * first, then the objective; ties go to less tardiness, then less distance. */
int score_compare(Objective objective, const Score *a, const Score *b);

/* Whether `a` is better in what is counted and not measured: customers left out, or a fleet that ranks first. */
bool score_outclasses(Objective objective, const Score *a, const Score *b);
