#include "coordinator/cooperation/distribution.h"

#include <stdlib.h>

#include "coordinator/cooperation/offers.h"
#include "coordinator/cooperation/schedule.h"
#include "coordinator/cooperation/selection.h"

/* Between two offers of a large plan, each of which checks all of it. */
#define SHORTEST_PAUSE 0.2
#define PAUSE_A_CUSTOMER 2e-5
/* In lockstep the pause is counted in returned customers, as a share of all. */
#define LOCKSTEP_PAUSE 0.25

/* What an island is thought to do in a second, for as long as the first such second. */
#define GUESSED_RATE 5e4

/* One subproblem in so many tries for a vehicle less, where that would help. Whole plans have had long attempts. */
enum { REGIONS_A_SHRINK = 2, WHOLE_PLANS_A_SHRINK = 6 };

static int customer_count(const Cooperation *cooperation) { return cooperation->network->problem->customer_count; }

static Schedule schedule_now(const Cooperation *cooperation) {
    const Distribution *distribution = &cooperation->distribution;
    const Record *record = cooperation->record;
    int islands = imax(1, cooperation->width);
    Pace pace = {record->settings.budget,
                 record->seconds - record->renewed_at,
                 (double)cooperation_iterations(cooperation) / islands,
                 cooperation->warm ? INFINITY : record->renewed_at,
                 (GUESSED_RATE + distribution->iterations) / (1 + distribution->island_seconds),
                 customer_count(cooperation),
                 islands,
                 network_fleet_matters(cooperation->network),
                 cooperation_level(cooperation) != COOPERATION_NONE};
    pace.budget.seconds -= pace.budget.seconds > 0 ? record->renewed_at : 0;
    return schedule_at(&pace);
}

static void mark_impossible(Population *population, const Plan *best) {
    for (const Unassigned *entry = best->unassigned; entry < best->unassigned + best->unassigned_count; entry++)
        for (int i = 0; entry->code != REASON_NO_ROOM && i < population->count; i++)
            if (population->individuals[i]->plan.customers[entry->customer].route == NONE)
                working_plan_mark_impossible(&population->individuals[i]->plan, entry->customer);
}

/* NULL unless it is better than the best plan. */
static const Individual *better_leader(const Cooperation *cooperation) {
    const Network *network = cooperation->network;
    const Individual *leader = NULL;
    bool exists = best_exists(&cooperation->best);
    Rank bar = rank_of(network, best_score(&cooperation->best));
    for (int i = 0; i < cooperation->population.count; i++) {
        const Individual *individual = cooperation->population.individuals[i];
        if ((leader || exists) && rank_compare(network, individual->plan.rank, bar) >= 0)
            continue;
        leader = individual;
        bar = individual->plan.rank;
    }
    return leader;
}

void distribution_offer_leader(Cooperation *cooperation) {
    Distribution *distribution = &cooperation->distribution;
    const Individual *leader =
        distribution->returned_customers > distribution->offered_customers ? better_leader(cooperation) : NULL;
    if (!leader)
        return;
    offer_individual(cooperation, leader);
    mark_impossible(&cooperation->population, &cooperation->best.plan);
    distribution->offered_at = cooperation->record->seconds;
    distribution->offered_customers = distribution->returned_customers;
}

/* A first plan, the first that serves everyone, and one that is quickly checked do not wait. */
static bool offer_is_due(const Cooperation *cooperation, const Individual *leader) {
    const Distribution *distribution = &cooperation->distribution;
    const WorkingPlan *plan = &leader->plan;
    if (individual_is_building(leader))
        return false;
    if (!best_exists(&cooperation->best) || customer_count(cooperation) <= LARGEST_WHOLE_SUBPROBLEM ||
        (!plan->total.absent && plan->rank.unassigned < best_score(&cooperation->best)->unassigned))
        return true;
    if (cooperation_is_lockstep(cooperation))
        return (double)(distribution->returned_customers - distribution->offered_customers) >=
               LOCKSTEP_PAUSE * plan->total.all;
    return cooperation->record->seconds >=
           distribution->offered_at + max(SHORTEST_PAUSE, PAUSE_A_CUSTOMER * plan->total.all);
}

void distribution_offer_if_due(Cooperation *cooperation) {
    const Individual *leader = better_leader(cooperation);
    if (leader && offer_is_due(cooperation, leader))
        distribution_offer_leader(cooperation);
}

/* Tours that serve fewer customers, or with a larger fleet that ranks first, change nothing. */
static void take_back(Cooperation *cooperation, int island, const Tours *tours, Score score) {
    Subproblem *subproblem = cooperation->islands[island].subproblem;
    Individual *owner = subproblem->owner;
    Score before = {subproblem->left_out.unassigned, subproblem->tours.count, .urgent = subproblem->left_out.urgent};
    int customers = subproblem->spec.excerpt.customers.count;
    bool taken = !score_outclasses(cooperation->network->problem->objective, &before, &score);
    bool searched = !individual_is_urgent(subproblem), retired = owner->retired;
    Tours whole = subproblem_to_whole(subproblem, tours);
    owner->origin = customers == customer_count(cooperation) ? island : FROM_SUBPROBLEMS;
    cooperation->distribution.returned_customers += customers;
    population_close(&cooperation->population, subproblem, taken ? &whole : NULL, true);
    for (int t = 0; searched && !retired && t < whole.count; t++)
        offer_route(cooperation, &whole.items[t], owner->plan.rank, island);
    tours_free(&whole);
    distribution_offer_if_due(cooperation);
    Schedule schedule = schedule_now(cooperation);
    if (searched)
        selection_advance(cooperation, (double)customers / customer_count(cooperation),
                          schedule.fleet_first ? INT_MAX : schedule.plans);
}

bool distribution_take_report(Cooperation *cooperation, int island, const Message *report, int64_t iterations) {
    IslandState *state = &cooperation->islands[island];
    const Subproblem *subproblem = state->subproblem;
    if (!subproblem || subproblem->spec.number != report->report.subproblem) {
        distribution_recall(cooperation, island);
        return report->report.subproblem || !report->plan.count || offer_plan(cooperation, &report->plan, island, NULL);
    }
    Violations violations = {0};
    Score score;
    bool valid = subproblem_check(subproblem, cooperation->network, &report->plan, &score, &violations);
    cooperation->subproblems++;
    if (valid && subproblem->spec.instructions.seconds > 0) {
        cooperation->distribution.iterations += max(0, (double)iterations);
        cooperation->distribution.island_seconds += max(0, cooperation->record->seconds - state->answered_at);
    }
    if (valid) {
        take_back(cooperation, island, &report->plan, score);
        state->subproblem = NULL;
    } else {
        offer_log_rejection(cooperation, island, &violations);
        distribution_recall(cooperation, island);
    }
    violations_free(&violations);
    return valid;
}

void distribution_recall(Cooperation *cooperation, int island) {
    IslandState *state = &cooperation->islands[island];
    if (state->subproblem)
        population_close(&cooperation->population, state->subproblem, NULL, false);
    state->subproblem = NULL;
}

/* An island for which no plan has a subproblem left gets a further plan. */
static Subproblem *open_next(Cooperation *cooperation, const Schedule *schedule) {
    Population *population = &cooperation->population;
    if (population_size(population) < schedule->plans)
        selection_add_plan(cooperation);
    Subproblem *subproblem = population_open_next(population, schedule->size);
    bool may_grow = cooperation_level(cooperation) != COOPERATION_NONE && !distribution_is_spent(cooperation) &&
                    population_size(population) <= schedule->plans + cooperation->width;
    if (!subproblem && may_grow && selection_add_plan(cooperation))
        subproblem = population_open_next(population, schedule->size);
    return subproblem;
}

static bool should_shrink(const Cooperation *cooperation, const Subproblem *subproblem, const Schedule *schedule) {
    int period = schedule->size == customer_count(cooperation) ? WHOLE_PLANS_A_SHRINK : REGIONS_A_SHRINK;
    if (schedule->fleet_first)
        return true;
    return schedule->instructions.shrink && subproblem->spec.instructions.seed % period == 0 &&
           (network_fleet_matters(cooperation->network) || individual_lacks_vehicles(subproblem->owner) ||
            subproblem_has_long_full_routes(subproblem, cooperation->network));
}

static void instruct(const Cooperation *cooperation, IslandState *state, const Schedule *schedule) {
    Instructions *instructions = &state->subproblem->spec.instructions;
    int64_t left = cooperation->record->settings.budget.iterations - state->counts.iterations;
    instructions->seconds = schedule->instructions.seconds;
    instructions->iterations = schedule->instructions.iterations;
    instructions->iterations =
        instructions->iterations && left < instructions->iterations ? left : instructions->iterations;
    instructions->cooling = schedule->instructions.cooling;
    instructions->shrink = should_shrink(cooperation, state->subproblem, schedule);
}

static void choose_parents(Cooperation *cooperation, IslandState *state) {
    Individuals parents = population_pick_parents(&cooperation->population, state->subproblem->owner);
    for (int p = 0; p < parents.count; p++)
        *APPEND(state->parents.items, state->parents.count) =
            subproblem_restrict(state->subproblem, &parents.items[p]->plan);
    free(parents.items);
}

bool distribution_prepare_answer(Cooperation *cooperation, int island, int64_t number) {
    IslandState *state = &cooperation->islands[island];
    Schedule schedule = schedule_now(cooperation);
    if (!(state->subproblem = open_next(cooperation, &schedule)))
        return false;
    state->subproblem->spec.number = number;
    state->answered_at = cooperation->record->seconds;
    parents_free(&state->parents);
    if (individual_is_urgent(state->subproblem))
        return true;
    instruct(cooperation, state, &schedule);
    if (state->revision >= REVISION_PARENTS && schedule.crosses)
        choose_parents(cooperation, state);
    return true;
}

bool distribution_is_spent(const Cooperation *cooperation) {
    for (int i = 0; i < cooperation->population.count; i++)
        if (!individual_is_spent(cooperation->population.individuals[i]))
            return false;
    return cooperation->population.count > 0;
}
