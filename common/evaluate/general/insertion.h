/* The second half of an insertion on the general evaluator. The shortlisted candidates are driven, and where energy
 * runs out, stations are tried in that stretch. */
#pragma once

#include "common/evaluate/inserter.h"

/* Improves the inserter's best insertion if it can. */
void general_insert(Inserter *inserter);
