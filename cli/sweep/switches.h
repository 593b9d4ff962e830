/* The changes to a problem that are no single field of its file (docs/what-if.md). */
#pragma once

#include "cli/sweep/axis.h"
#include "common/model/problem.h"

/* In the order in which they apply; ends in NULL. */
extern const char *const SWITCH_NAMES[];

/* Leaves the problem's index of stations behind, so that it is only fit to be written. */
bool switch_apply(const char *name, const Value *value, Problem *problem, Error *error);
