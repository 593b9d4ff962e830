/* The checker. It drives a finished plan stop by stop under the rules of docs/problem-file.md, and shares
 * only the physics of a leg with the evaluators that the search uses. */
#pragma once

#include "common/model/plan.h"
#include "common/model/violations.h"

/* Reads the plan's decisions, and fills in every other figure and the totals. Adds each broken rule to
 * `violations`; true if it found none. The plan's indices must lie within the problem's lists. */
bool plan_check(const Problem *problem, Plan *plan, Violations *violations);
