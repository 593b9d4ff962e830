/* What plans are ranked by. */
#pragma once

#include "common/model/problem.h"

/* How many customers of each priority from 1 up are unassigned. */
typedef struct {
    int counts[HIGHEST_PRIORITY];
} UrgentCounts;

static inline void urgent_count(UrgentCounts *urgent, const Customer *customer, int change) {
    if (customer->terms->priority)
        urgent->counts[customer->terms->priority - 1] += change;
}

/* Negative if `a` has fewer at the highest priority where the two differ. */
int urgent_compare(const UrgentCounts *a, const UrgentCounts *b);

typedef struct {
    int unassigned, vehicles;
    double distance, tardiness, cost, duration;
    int arrivals; /* at a location from another */
    UrgentCounts urgent;
} Score;

/* Negative if `a` is the better plan, 0 if they differ only by rounding. Fewer unassigned customers rank
 * first, priority by priority, and then the objective. Ties go to less tardiness, distance, cost and duration, and then
 * to fewer arrivals. */
int score_compare(Objective objective, const Score *a, const Score *b);

/* Whether `a` is better in what is counted and not measured: customers left out, or a fleet that ranks first. */
bool score_outclasses(Objective objective, const Score *a, const Score *b);
