/* From tours to a plan. */
#pragma once

#include "common/model/check.h"
#include "common/route/tour.h"

typedef enum { DEPARTURES_TO_SETTLE, DEPARTURES_AS_GIVEN } Departures;

/* Fills an empty plan with the decisions for well-formed tours: stops, departures and amounts to charge.
 * Customers in no tour are listed as unassigned, without a reason. plan_check then tells whether it is valid. */
void schedule_plan(const Network *network, const Tours *tours, Departures departures, Plan *plan);
/* The same for tours from outside, with that check. The plan is to be freed even if it is not valid. */
bool schedule_checked(const Network *network, const Tours *tours, Departures departures, Plan *plan,
                      Violations *violations);
