/* Insertion on the constant-time evaluator under penalties. The filter has priced each position by its detour, overload
 * and lateness. The best few are estimated from labels, as they are and with a station to either side or both, and only
 * a promising estimate is checked by a sweep. */
#pragma once

#include "common/evaluate/inserter.h"

/* Takes positions from the filter, cheapest first, and improves the inserter's best insertion if it can. */
void penalised_insert(Inserter *inserter, InsertionFilter *filter);
