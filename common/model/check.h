/* The checker. It drives a finished plan stop by stop under the rules of docs/problem-file.md, and shares
 * only the physics of a leg with the evaluators that the search uses. */
#pragma once

#include "common/model/plan.h"

/* A sentence for each broken rule. A zeroed list is empty. */
typedef struct {
    char **messages;
    int count;
} Violations;

void violations_add(Violations *violations, const char *format, ...) __attribute__((format(printf, 2, 3)));
void violations_free(Violations *violations);

/* Reads the plan's decisions, and fills in every other figure and the totals. Adds each broken rule to
 * `violations`; true if it found none. The plan's indices must lie within the problem's lists. */
bool plan_check(const Problem *problem, Plan *plan, Violations *violations);
