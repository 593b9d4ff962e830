/* Fleet minimisation: an attempt to find a place for every customer, on one vehicle less if all have one, and when to
 * give that up. */
#pragma once

#include "worker/search/alns.h"

/* A zeroed one has not begun. Shares are of the search's budget. */
typedef struct {
    Snapshot before; /* the last plan that had a place for everyone it could */
    int target;      /* the most vehicles */
    int fewest_absent;
    bool hopeless; /* it has not come close */
    double spent;  /* the share that attempts have taken so far */
} FleetAttempt;

/* Sets the next aim from the current plan, dropping a route if `fewer` and nobody is left out. False if there is no
 * aim. */
bool fleet_attempt_aim(FleetAttempt *attempt, Alns *alns, bool fewer);

/* One iteration toward the aim. */
void fleet_attempt_step(FleetAttempt *attempt, Alns *alns);

/* Whether the strategy's share leaves time for another, now that `progress` of the budget is used. */
bool fleet_attempt_has_time(const FleetAttempt *attempt, const Alns *alns, double progress);
/* Whether one that began at the share `began`, and has taken so many iterations, should be given up. `may_overrun` is
 * whether the budget has room for more than its share. */
bool fleet_attempt_is_over(FleetAttempt *attempt, const Alns *alns, double began, double progress, long iterations,
                           bool may_overrun);
/* The same where the budget is that of a subproblem. */
bool fleet_attempt_is_over_in_subproblem(FleetAttempt *attempt, const Alns *alns, double progress, long iterations);

/* Goes back to the last plan that had a place for everyone it could. The attempt has taken that share. */
void fleet_attempt_end(FleetAttempt *attempt, Alns *alns, double share);
