/* Subproblems of random problems go out several at a time, and come back improved, wrong or not at all. */
#include <stdlib.h>

#include "common/route/schedule.h"
#include "coordinator/cooperation/population.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"
#include "worker/search/search.h"

enum { CUSTOMERS = 500, STATIONS = 50, ISLANDS = 4, SIZE = 150, TURNS = 24, ITERATIONS = 6 };

/* Every iteration is followed by a crossover with the other plan. */
static Tours work_on(const Subproblem *subproblem, const WorkingPlan *other) {
    Strategy strategy;
    REQUIRE(strategy_load("strings", &strategy, &(Error){0}));
    Problem *problem = excerpt_problem(other->network->problem, &subproblem->spec.excerpt);
    REQUIRE(problem != NULL);
    Network *network = network_new(problem, DISTANCES_IN_TABLE);
    int64_t seed = subproblem->spec.instructions.seed;
    Tours parent = subproblem_restrict(subproblem, other);
    Search *search = search_new(network, NULL, &strategy, (uint64_t)seed);
    search_take_over(search, &subproblem->tours, &(Instructions){0, ITERATIONS, seed, 0.5, seed % 2}, false);
    search_set_parents(search, &(Parents){&parent, 1});
    while (search->alns.iterations < ITERATIONS) {
        search_step(search, (double)search->alns.iterations / ITERATIONS);
        if (search->phase == PHASE_ANNEAL)
            alns_cross(&search->alns, search->parents);
    }
    Tours tours = search_hand_back(search, false);
    search_free(search);
    tours_free(&parent);
    line_network_free(network);
    return tours;
}

static Score checked_score(const WorkingPlan *working) {
    Tours tours = working_plan_tours(working);
    Plan plan = {0};
    Violations violations = {0};
    bool valid = schedule_checked(working->network, &tours, DEPARTURES_AS_GIVEN, &plan, &violations);
    REQUIRE(expect_that(valid, valid ? "" : violations.messages[0], __FILE__, __LINE__));
    Score score = plan.totals.score;
    EXPECT(working->rank.unassigned == score.unassigned && working->rank.vehicles == score.vehicles);
    plan_free(&plan);
    free(tours.items);
    return score;
}

/* What the subproblem gains as a small problem, the whole plan must gain. */
static void bring_back(Population *population, Subproblem *subproblem) {
    const WorkingPlan *plan = &subproblem->owner->plan;
    Violations violations = {0};
    Tours tours = work_on(subproblem, &population->individuals[subproblem->owner == population->individuals[0]]->plan);
    Score whole = checked_score(plan), before, after;
    REQUIRE(subproblem_check(subproblem, plan->network, &subproblem->tours, &before, &violations));
    REQUIRE(subproblem_check(subproblem, plan->network, &tours, &after, &violations));
    Tours renumbered = subproblem_to_whole(subproblem, &tours);
    population_close(population, subproblem, &renumbered, true);
    Score now = checked_score(plan);
    EXPECT(after.unassigned <= before.unassigned);
    EXPECT_NEAR(now.unassigned, whole.unassigned + after.unassigned - before.unassigned);
    EXPECT_NEAR(now.distance, whole.distance + after.distance - before.distance);
    EXPECT_NEAR(now.cost, whole.cost + after.cost - before.cost);
    tours_free(&renumbered);
    tours_free(&tours);
}

static void bring_back_twice_served(Population *population, Subproblem *subproblem) {
    Violations violations = {0};
    Tours tours = tours_copy(&subproblem->tours);
    Score score;
    tours_add(&tours, tours.items[0]);
    EXPECT(!subproblem_check(subproblem, population->network, &tours, &score, &violations));
    population_close(population, subproblem, NULL, false);
    violations_free(&violations);
    tours_free(&tours);
}

/* A working plan that is made afresh from the routes has the same to spare. */
static void expect_nothing_lost(const WorkingPlan *plan) {
    const Problem *problem = plan->network->problem;
    Tours tours = working_plan_tours(plan);
    WorkingPlan fresh;
    working_plan_init(&fresh, plan->network, &tours);
    for (int limit = 0; limit < limit_count(problem); limit++)
        EXPECT(plan->limits.spare[limit] == fresh.limits.spare[limit]);
    EXPECT_NEAR(plan->available.all, problem->customer_count);
    EXPECT_NEAR(plan->available.absent, fresh.total.absent);
    EXPECT_NEAR(plan->rank.value, fresh.rank.value);
    working_plan_free(&fresh);
    free(tours.items);
}

static Network *random_network(Random *random) {
    Problem *problem = random_problem(random, CUSTOMERS, STATIONS, (unsigned)random_bits(random) & ALL_EXTRAS);
    for (int v = 0; v < problem->vehicle_count; v++)
        problem->vehicles[v].count = random_chance(random, 0.3) ? UNLIMITED : random_between(random, 20, 150);
    for (int l = 0; l < problem->locker_count; l++)
        problem->lockers[l].capacity = random_between(random, 5, 60);
    return network_new(problem, DISTANCES_ON_DEMAND);
}

static void the_working_plan_is_valid_at_every_moment(void) {
    int served = 0, count = trials(6);
    for (int seed = 1; seed <= count; seed++) {
        Random random = {(uint64_t)seed};
        Network *network = random_network(&random);
        Population population = {network, (uint64_t)seed};
        const WorkingPlan *plan = &population_add(&population, &(Tours){0}, 0)->plan;
        population_add(&population, &(Tours){0}, 0);
        Subproblem *open[ISLANDS] = {0};
        for (int turn = 0; turn < TURNS; turn++) {
            for (int i = 0; i < ISLANDS; i++)
                open[i] = open[i] ? open[i] : population_open_next(&population, SIZE);
            Subproblem **chosen = &open[random_below(&random, ISLANDS)];
            if (*chosen && random_chance(&random, 0.1))
                population_close(&population, *chosen, NULL, false);
            else if (*chosen && (*chosen)->tours.count && random_chance(&random, 0.1))
                bring_back_twice_served(&population, *chosen);
            else if (*chosen)
                bring_back(&population, *chosen);
            *chosen = NULL;
        }
        for (int i = 0; i < ISLANDS; i++)
            if (open[i])
                population_close(&population, open[i], NULL, false);
        expect_nothing_lost(plan);
        served += CUSTOMERS - checked_score(plan).unassigned;
        Subproblem *whole = population_open_next(&population, CUSTOMERS);
        EXPECT(excerpt_is_whole(network->problem, &whole->spec.excerpt) || whole->cell != NONE);
        population_close(&population, whole, NULL, false);
        population_free(&population);
        line_network_free(network);
    }
    EXPECT(served > count * CUSTOMERS / 2);
}

static void an_excerpt_that_does_not_fit_is_refused(void) {
    Problem *problem = random_problem(&(Random){1}, 5, 1, WITH_BATTERIES);
    List one = {(int[]){1}, 1}, first = {(int[]){0}, 1}, beyond = {(int[]){5}, 1};
    Problem *small = excerpt_problem(problem, &(Excerpt){one, first, .vehicles = one});
    EXPECT(small && small->customer_count == 1 && small->customers->id == problem->customers[1].id);
    EXPECT(!excerpt_problem(problem, &(Excerpt){beyond, first, .vehicles = one}));
    EXPECT(!excerpt_problem(problem, &(Excerpt){one, one, .vehicles = one}));
    EXPECT(!excerpt_problem(problem, &(Excerpt){one, first, first, one, one}));
    EXPECT(!excerpt_problem(problem, &(Excerpt){one, first}));
    EXPECT(!excerpt_is_whole(problem, &(Excerpt){one, first, .vehicles = one}));
    problem_free(small);
    problem_free(problem);
}

RUN_TESTS(TEST(the_working_plan_is_valid_at_every_moment), TEST(an_excerpt_that_does_not_fit_is_refused))
