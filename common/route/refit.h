/* Fits a plan to a problem that has changed since it was made. */
#pragma once

#include "common/model/plan.h"
#include "common/route/tour.h"

/* Valid tours that keep as much of the plan as still fits. The plan need not be valid. A route that no longer works
 * gets other stations, delivery places or another vehicle, and failing that loses customers. */
Tours refit_tours(const Network *network, const Plan *plan);

/* Makes the plan a valid and checked one: as it stands if that is valid and no worse, and else of those tours. */
void refit_plan(const Network *network, Plan *plan);
