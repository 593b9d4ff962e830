#include "coordinator/cooperation/offers.h"

#include <stdlib.h>

#include "common/route/refit.h"
#include "common/route/schedule.h"
#include "common/route/ties.h"

/* Where islands keep their own plans, the population has one plan for each, within these bounds. */
enum { LEAST_KEPT = 8, MOST_KEPT = 128 };

/* Two sums of one plan's value may differ by this share. */
#define ROUNDING 1e-9

void offer_log_rejection(const Cooperation *cooperation, int origin, const Violations *violations) {
    const char *worker = origin >= 0 ? cooperation->islands[origin].worker : NULL;
    log_line(log_about(cooperation->log, NULL, worker), LEVEL_WARNING, "rejected a plan from %s: %s",
             worker                       ? worker
             : origin == FROM_MERGE       ? "the merge"
             : origin == FROM_SUBPROBLEMS ? "the parts"
                                          : "a former task",
             violations->messages[0]);
}

static bool check(const Cooperation *cooperation, const Tours *tours, int origin, Departures departures, Plan *plan) {
    Violations violations = {0};
    bool valid = schedule_checked(cooperation->network, tours, departures, plan, &violations);
    if (!valid)
        offer_log_rejection(cooperation, origin, &violations);
    violations_free(&violations);
    return valid;
}

static bool keep_if_best(Cooperation *cooperation, const Tours *tours, Plan *plan, int origin) {
    Milestone milestone = {cooperation->record->seconds, origin, cooperation->subproblems};
    bool kept = best_offer(&cooperation->best, cooperation->network, tours, plan, milestone);
    if (kept && origin >= 0)
        cooperation->islands[origin].best_plans++;
    return kept;
}

static void admit(Cooperation *cooperation, const Tours *tours, int origin) {
    population_admit(&cooperation->population, tours, origin,
                     (int)clamp(cooperation->island_count, LEAST_KEPT, MOST_KEPT));
}

/* The plans of subproblems come back with settled departures. */
bool offer_plan(Cooperation *cooperation, const Tours *tours, int origin, Score *score) {
    Plan plan = {0};
    bool valid = check(cooperation, tours, origin,
                       origin == FROM_SUBPROBLEMS ? DEPARTURES_AS_GIVEN : DEPARTURES_TO_SETTLE, &plan);
    if (valid && score)
        *score = plan.totals.score;
    bool best = valid && keep_if_best(cooperation, tours, &plan, origin);
    if (valid && !cooperation->divided)
        admit(cooperation, tours, origin);
    else if (best && cooperation->population.count)
        population_add(&cooperation->population, tours, origin);
    plan_free(&plan);
    return valid;
}

void offer_individual(Cooperation *cooperation, const Individual *individual) {
    Tours tours = working_plan_tours(&individual->plan);
    Plan plan = {0};
    if (check(cooperation, &tours, individual->origin, DEPARTURES_AS_GIVEN, &plan))
        keep_if_best(cooperation, &tours, &plan, individual->origin);
    plan_free(&plan);
    free(tours.items);
}

/* The plan's own amounts to charge can be better than those that its tours get. */
void offer_initial(Cooperation *cooperation, Plan *plan) {
    Tours tours = refit_tours(cooperation->network, plan);
    cooperation->warm = tours.count && offer_plan(cooperation, &tours, FROM_INITIAL, NULL);
    if (cooperation->warm)
        keep_if_best(cooperation, &tours, plan, FROM_INITIAL);
    tours_free(&tours);
}

void offer_stored(Cooperation *cooperation, const Tours *tours, int origin) {
    Plan plan = {0};
    bool valid = check(cooperation, tours, origin, DEPARTURES_AS_GIVEN, &plan);
    if (valid && cooperation->divided)
        population_add(&cooperation->population, tours, origin);
    else if (valid)
        admit(cooperation, tours, origin);
    plan_free(&plan);
}

void offer_best_to_population(Cooperation *cooperation) {
    const BestPlan *best = &cooperation->best;
    Individuals ranked = population_ranked(&cooperation->population);
    Rank rank = rank_of(cooperation->network, best_score(best));
    rank.value *= 1 + ROUNDING;
    if (cooperation->divided && best_exists(best) && ranked.count &&
        rank_compare(cooperation->network, rank, ranked.items[0]->plan.rank) < 0)
        population_add(&cooperation->population, &best->tours, best->origin);
    free(ranked.items);
}

void offer_best_with_ties_broken(Cooperation *cooperation) {
    const BestPlan *best = &cooperation->best;
    Tours tours = tours_copy(&best->tours);
    Plan plan = {0};
    for (int t = 0; t < tours.count; t++)
        tours.items[t].departure = best_departure(best, t);
    if (ties_improve(cooperation->network, &tours) &&
        check(cooperation, &tours, best->origin, DEPARTURES_AS_GIVEN, &plan))
        keep_if_best(cooperation, &tours, &plan, best->origin);
    plan_free(&plan);
    tours_free(&tours);
}

void offer_route(Cooperation *cooperation, const Tour *tour, Rank rank, int origin) {
    bool collected = cooperation_level(cooperation) == COOPERATION_FULL &&
                     route_collection_offer(&cooperation->routes, cooperation->network, tour, rank, origin);
    if (collected && origin >= 0)
        cooperation->islands[origin].collected_routes++;
}
