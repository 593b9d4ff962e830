#include "coordinator/cooperation/cooperation.h"

#include <stdlib.h>

#include "coordinator/cooperation/distribution.h"
#include "coordinator/cooperation/merging.h"
#include "coordinator/cooperation/migration.h"
#include "coordinator/cooperation/offers.h"

/* In customers. Up to the first, an island cools a plan many times in a second, which the coordinator could not steer.
 * Up to the second, islands that do not cooperate can still each search the whole problem. */
enum { LARGEST_UNDIVIDED = 200, LARGEST_INDEPENDENT = 2400 };

/* Of the portfolio, in a budget. */
enum { REVIEWS = 6, REVIEWS_IF_DIVIDED = 20 };
/* A subproblem earns its strategy the iterations that improved its plan, for this much work. */
#define WORK_A_CREDIT 1e7

static bool should_divide(const Cooperation *cooperation) {
    return cooperation->network->problem->customer_count >
           (cooperation_level(cooperation) == COOPERATION_NONE ? LARGEST_INDEPENDENT : LARGEST_UNDIVIDED);
}

void cooperation_init(Cooperation *cooperation, const Problem *problem, const Record *record, Log log) {
    Network *network = network_new(problem, DISTANCES_ON_DEMAND);
    uint64_t seed = (uint64_t)record->settings.seed + scramble((uint64_t)record->iterations);
    *cooperation = (Cooperation){record, log, network, .population = {network, seed}};
    cooperation->divided = should_divide(cooperation);
    portfolio_init(&cooperation->portfolio, record->settings.strategies, problem, cooperation->divided);
}

void cooperation_free(Cooperation *cooperation) {
    for (int i = 0; i < cooperation->island_count; i++)
        cooperation_end_task(cooperation, i);
    merging_reset(cooperation);
    population_free(&cooperation->population);
    route_collection_free(&cooperation->routes);
    portfolio_free(&cooperation->portfolio);
    best_free(&cooperation->best);
    network_free(cooperation->network);
    free(cooperation->merging.records);
    free(cooperation->islands);
    *cooperation = (Cooperation){0};
}

static void give_first_strategy(Cooperation *cooperation, int island) {
    IslandState *state = &cooperation->islands[island];
    state->strategy = state->first_strategy = portfolio_first(&cooperation->portfolio, island);
}

void cooperation_set_divided(Cooperation *cooperation, bool divided) {
    if (divided == cooperation->divided)
        return;
    cooperation->divided = divided;
    portfolio_free(&cooperation->portfolio);
    portfolio_init(&cooperation->portfolio, cooperation->record->settings.strategies, cooperation->network->problem,
                   divided);
    for (int i = 0; i < cooperation->island_count; i++)
        give_first_strategy(cooperation, i);
}

void cooperation_restart(Cooperation *cooperation) { cooperation_set_divided(cooperation, should_divide(cooperation)); }

void cooperation_add_islands(Cooperation *cooperation, int count) {
    while (cooperation->island_count < count) {
        APPEND(cooperation->islands, cooperation->island_count);
        give_first_strategy(cooperation, cooperation->island_count - 1);
    }
}

static const char *strategy_of(const Cooperation *cooperation, int island) {
    return cooperation->portfolio.contenders[cooperation->islands[island].strategy].definition;
}

void cooperation_assign(Cooperation *cooperation, int island, Message *assign) {
    assign->assignment.strategy = strategy_of(cooperation, island);
    assign->assignment.divided = cooperation->divided;
    if (!cooperation->divided && best_exists(&cooperation->best)) {
        assign->plan = migration_first_plan(cooperation, island);
        cooperation->islands[island].migrants++;
    }
}

void cooperation_end_task(Cooperation *cooperation, int island) {
    IslandState *state = &cooperation->islands[island];
    distribution_recall(cooperation, island);
    tours_free(&state->migrant);
    parents_free(&state->parents);
    state->wants_subproblem = false;
    state->earlier = state->counts;
}

/* Whatever a worker claims, a sum stays finite. */
static double real_sum(double sum, double more) { return min(sum + more, (double)MOST_EXACT_INTEGER); }

static IslandCounts counts_after(const IslandCounts *earlier, const Report *report) {
    IslandCounts counts = {count_sum(earlier->iterations, report->iterations),
                           count_sum(earlier->adoptions, report->adoptions),
                           count_sum(earlier->crossovers, report->crossovers),
                           real_sum(earlier->adoption_gain, report->adoption_gain),
                           real_sum(earlier->crossover_gain, report->crossover_gain),
                           real_sum(earlier->seconds, report->seconds),
                           real_sum(earlier->waited, min(report->waited, report->seconds))};
    operator_tallies(report->operators, earlier->tallies, counts.tallies);
    return counts;
}

/* At a given temperature a plan gets no better on the whole, but a strategy that changes it more often for the same
 * work does the annealing of one that had more time. */
static void credit_work(IslandState *state, const IslandCounts *counts) {
    for (int i = 0; i < OPERATOR_COUNT; i++) {
        if (OPERATORS[i].kind != OPERATOR_REPAIR)
            continue;
        state->credit += max(0, (double)(counts->tallies[i].gains - state->counts.tallies[i].gains));
        state->effort += max(0, (double)(counts->tallies[i].work - state->counts.tallies[i].work)) / WORK_A_CREDIT;
    }
}

bool cooperation_take_report(Cooperation *cooperation, int island, const Message *report) {
    IslandState *state = &cooperation->islands[island];
    IslandCounts counts = counts_after(&state->earlier, &report->report);
    bool valid;
    if (cooperation->divided) {
        credit_work(state, &counts);
        valid = distribution_take_report(cooperation, island, report, counts.iterations - state->counts.iterations);
    } else {
        state->effort = 1;
        valid = migration_take_report(cooperation, island, report);
    }
    state->counts = counts;
    state->rejected_plans += !valid;
    state->wants_subproblem = cooperation->divided;
    return valid;
}

bool cooperation_island_is_done(const Cooperation *cooperation, int island) {
    int64_t limit = cooperation->record->settings.budget.iterations;
    return cooperation->divided && limit && cooperation->islands[island].counts.iterations >= limit;
}

bool cooperation_prepare_answer(Cooperation *cooperation, int island, int64_t number) {
    IslandState *state = &cooperation->islands[island];
    if (!cooperation->divided)
        migration_prepare_answer(cooperation, island);
    else if (state->wants_subproblem)
        state->wants_subproblem = !distribution_prepare_answer(cooperation, island, number);
    return !state->wants_subproblem;
}

void cooperation_take_repeat(Cooperation *cooperation, int island) {
    cooperation->islands[island].wants_subproblem = cooperation->divided && !cooperation->islands[island].subproblem;
}

bool cooperation_answer(const Cooperation *cooperation, int island, Message *answer) {
    const IslandState *state = &cooperation->islands[island];
    *answer = (Message){.type = MESSAGE_MIGRATE, .plan = state->migrant, .parents = state->parents};
    answer->assignment.strategy = cooperation->portfolio.switches ? strategy_of(cooperation, island) : NULL;
    if (state->subproblem) {
        answer->type = MESSAGE_SUBPROBLEM;
        answer->subproblem = state->subproblem->spec;
        answer->plan = state->subproblem->tours;
    }
    return state->subproblem || !cooperation->divided;
}

/* The first island keeps its strategy, since long attempts at a smaller fleet earn nothing until they succeed. A worker
 * of the first revision cannot change the strategy of an island that gets subproblems. */
static void review_portfolio(Cooperation *cooperation) {
    const Record *record = cooperation->record;
    Budget budget = record->settings.budget;
    budget.seconds = record_horizon(record);
    double used = budget_used(&budget, record->seconds - record->renewed_at,
                              (double)cooperation_iterations(cooperation) / cooperation->width);
    if (fabs(used - cooperation->reviewed_at) < 1.0 / (cooperation->divided ? REVIEWS_IF_DIVIDED : REVIEWS) ||
        cooperation_level(cooperation) == COOPERATION_NONE)
        return;
    Follower *followers = allocate((size_t)cooperation->width, sizeof *followers);
    for (int i = 0; i < cooperation->width; i++) {
        const IslandState *state = &cooperation->islands[i];
        followers[i] = (Follower){state->strategy, state->credit, state->effort,
                                  i == 0 || (cooperation->divided && state->revision < REVISION_PARENTS)};
    }
    portfolio_review(&cooperation->portfolio, followers, cooperation->width);
    for (int i = 0; i < cooperation->width; i++) {
        cooperation->islands[i].strategy = followers[i].contender;
        cooperation->islands[i].credit = cooperation->islands[i].effort = 0;
    }
    cooperation->reviewed_at = used;
    free(followers);
}

bool cooperation_advance(Cooperation *cooperation) {
    if (cooperation->width)
        review_portfolio(cooperation);
    if (!cooperation->divided)
        return true;
    distribution_offer_if_due(cooperation);
    return !distribution_is_spent(cooperation);
}

void cooperation_update_best(Cooperation *cooperation) {
    if (cooperation->divided)
        distribution_offer_leader(cooperation);
}

void cooperation_pause(Cooperation *cooperation) {
    merging_apply(cooperation, true);
    merging_reset(cooperation);
    cooperation_update_best(cooperation);
    if (best_exists(&cooperation->best))
        offer_best_with_ties_broken(cooperation);
}
