/* Insertion on the constant-time evaluator. The filter has found the positions that windows and load allow. The labels
 * then tell whether the battery does, as it is or with one station added or moved. */
#pragma once

#include "common/evaluate/inserter.h"

/* Takes positions from the filter, cheapest first, and improves the inserter's best insertion if it can. */
void constant_time_insert(Inserter *inserter, InsertionFilter *filter);
