/* Judges a tour by the checker alone, with amounts to charge that it finds for itself. It shares nothing with the
 * evaluators, so it also accepts a feasible tour that they reject. */
#pragma once

#include "common/route/tour.h"

/* Whether some amounts make the tour feasible. If so, sets the best score that they give. Shared limits are left out.
 */
bool judge_tour(const Network *network, const Tour *tour, Score *score);

/* False if the stops so far are late or overloaded whatever follows. They include a customer, and no end. */
bool judge_may_go_on(const Network *network, const Tour *beginning);
