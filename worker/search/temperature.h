/* How hot an island anneals. */
#pragma once

#include "worker/search/alns.h"

/* In a cycle of its own, of which the share `used` has passed. `heat` is a factor on the strategy's, and `short_leg` is
 * from alns_short_leg. */
double temperature_in_cycle(const Alns *alns, double heat, double short_leg, double used);

/* On the schedule that all plans of a divided job share, at a `cooling` from 0, the hottest, to 1. */
double temperature_on_schedule(const Alns *alns, double cooling);
