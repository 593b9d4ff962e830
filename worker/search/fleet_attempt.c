#include "worker/search/fleet_attempt.h"

/* The constants below end an attempt early unless it is likely to save a vehicle, since annealing gets the time that is
 * left. They were set by judgement, not tuned. */

enum { MOST_ITERATIONS_A_CUSTOMER = 4000 };

/* An attempt goes on past this part of its share only if it has come within a few customers, and one more for every so
 * many in the problem. */
#define TRIAL 0.2
#define CLOSE_ENOUGH 2
enum { CUSTOMERS_AN_EXTRA_ABSENT = 200 };
/* In a short run a share is too few iterations to judge by. Until an attempt at a fleet that ranks first has had so
 * many for each customer, it counts as close from twice as far, and may take this many times its share. */
enum { FAIR_ITERATIONS_A_CUSTOMER = 600 };
#define OVERTIME 1.5

/* In a subproblem: its share, and the iterations for each customer that its trial takes. */
#define SUBPROBLEM_SHARE 0.5
enum { SUBPROBLEM_TRIAL_A_CUSTOMER = 100 };

bool fleet_attempt_aim(FleetAttempt *attempt, Alns *alns, bool fewer) {
    Solution *solution = &alns->state->solution;
    snapshot_take(&attempt->before, solution);
    attempt->target = UNLIMITED;
    if (solution->absent.count == 0) {
        if (!fewer || solution->route_count <= state_fewest_routes(alns->state))
            return false;
        attempt->target = solution->route_count - 1;
        alns_drop_route(alns);
    }
    attempt->fewest_absent = solution->absent.count;
    return true;
}

void fleet_attempt_step(FleetAttempt *attempt, Alns *alns) {
    alns_minimise_fleet(alns, attempt->target);
    attempt->fewest_absent = imin(attempt->fewest_absent, alns->state->solution.absent.count);
}

bool fleet_attempt_has_time(const FleetAttempt *attempt, const Alns *alns, double progress) {
    double share = alns->strategy.fleet_share;
    return share > 0 && attempt->spent <= share * progress * (attempt->hopeless ? TRIAL : 1);
}

static double effort_of(const Alns *alns, long iterations) { return (double)iterations / alns->state->customers.count; }

static bool is_too_early_to_judge(const Alns *alns, long iterations) {
    return network_fleet_matters(alns->state->network) && effort_of(alns, iterations) < FAIR_ITERATIONS_A_CUSTOMER;
}

static void judge(FleetAttempt *attempt, const Alns *alns, bool early) {
    attempt->hopeless = attempt->fewest_absent >
                        (early ? 2 : 1) * CLOSE_ENOUGH + alns->state->customers.count / CUSTOMERS_AN_EXTRA_ABSENT;
}

bool fleet_attempt_is_over(FleetAttempt *attempt, const Alns *alns, double began, double progress, long iterations,
                           bool may_overrun) {
    double share = alns->strategy.fleet_share * (1 - began);
    /* Where a smaller fleet is only a way to a shorter plan, the attempt gets far less time. */
    share *= network_fleet_matters(alns->state->network) ? 1 : TRIAL / 2;
    double spent = max((progress - began) / share, effort_of(alns, iterations) / MOST_ITERATIONS_A_CUSTOMER);
    bool early = may_overrun && is_too_early_to_judge(alns, iterations);
    judge(attempt, alns, early);
    return spent >= (attempt->hopeless ? TRIAL : early ? OVERTIME : 1);
}

bool fleet_attempt_is_over_in_subproblem(FleetAttempt *attempt, const Alns *alns, double progress, long iterations) {
    judge(attempt, alns, is_too_early_to_judge(alns, iterations));
    return progress >= SUBPROBLEM_SHARE ||
           (attempt->hopeless && effort_of(alns, iterations) >= SUBPROBLEM_TRIAL_A_CUSTOMER);
}

void fleet_attempt_end(FleetAttempt *attempt, Alns *alns, double share) {
    attempt->spent += share;
    alns_load(alns, alns->best.standing.absent ? &alns->best.tours : &attempt->before.tours);
    alns->holds_fleet = alns->state->solution.vehicles < alns->best.standing.vehicles;
}
