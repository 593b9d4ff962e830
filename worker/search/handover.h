/* Tours as an island takes them over with a subproblem, and as it hands them back. Each result is to be freed. */
#pragma once

#include "common/base/random.h"
#include "common/route/tour.h"

/* Each leaves as early as it can for nothing, which gives the most room for further stops. Which tails two routes can
 * exchange depends on their directions, so these vary where that costs nothing. */
Tours handover_loosen(const Network *network, const Tours *tours, Random *random);

/* With the departures that a finished plan would have. */
Tours handover_settle(const Network *network, const Tours *tours);
