/* Parts of random problems go out several at a time, and come back improved, wrong or not at all. */
#include <stdlib.h>

#include "common/route/schedule.h"
#include "coordinator/parts/division.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"
#include "worker/search/stint.h"

enum { CUSTOMERS = 500, STATIONS = 50, ISLANDS = 4, TURNS = 24 };

static Tours work_on(const Problem *whole, const Loan *loan) {
    Strategy strategy;
    REQUIRE(strategy_load("strings", &strategy, &(Error){0}));
    Problem *problem = excerpt_problem(whole, &loan->part.excerpt);
    REQUIRE(problem != NULL);
    Network *network = network_new(problem, DISTANCES_IN_TABLE);
    int64_t seed = loan->part.errand.seed;
    Stint *stint = stint_new(network, &strategy, &loan->tours, (Errand){0, 6, seed, 0.5, seed % 2});
    while (stint_step(stint, 0))
        continue;
    Tours tours = stint_result(stint, false);
    stint_free(stint);
    line_network_free(network);
    return tours;
}

static Score checked_score(const Division *division) {
    Tours tours = ledger_tours(&division->ledger);
    Plan plan = {0};
    Violations violations = {0};
    bool valid = schedule_checked(division->ledger.network, &tours, DEPARTURES_AS_GIVEN, &plan, &violations);
    REQUIRE(expect_that(valid, valid ? "" : violations.messages[0], __FILE__, __LINE__));
    Score score = plan.totals.score;
    plan_free(&plan);
    free(tours.items);
    return score;
}

/* What the part gains as a small problem, the whole plan must gain. */
static void bring_back(Division *division, Loan *loan) {
    const Problem *problem = division->ledger.network->problem;
    Violations violations = {0};
    Tours tours = work_on(problem, loan);
    Score whole = checked_score(division), before, after;
    REQUIRE(loan_check(loan, problem, &loan->tours, &before, &violations));
    REQUIRE(loan_check(loan, problem, &tours, &after, &violations));
    REQUIRE(division_take_back(division, loan, &tours, &violations));
    Score now = checked_score(division);
    EXPECT(after.unassigned <= before.unassigned);
    EXPECT_NEAR(now.unassigned, whole.unassigned + after.unassigned - before.unassigned);
    EXPECT_NEAR(now.distance, whole.distance + after.distance - before.distance);
    EXPECT_NEAR(now.cost, whole.cost + after.cost - before.cost);
    tours_free(&tours);
}

static void bring_back_twice_served(Division *division, Loan *loan) {
    Violations violations = {0};
    Tours tours = tours_copy(&loan->tours);
    double distance = checked_score(division).distance;
    tours_add(&tours, tours.items[0]);
    EXPECT(!division_take_back(division, loan, &tours, &violations));
    EXPECT_NEAR(checked_score(division).distance, distance);
    violations_free(&violations);
    tours_free(&tours);
}

/* A ledger that is made afresh from the routes has the same to spare. */
static void expect_nothing_lost(const Ledger *ledger) {
    const Problem *problem = ledger->network->problem;
    Tours tours = ledger_tours(ledger);
    Ledger fresh;
    ledger_init(&fresh, ledger->network, &tours);
    for (int v = 0; v < problem->vehicle_count; v++)
        EXPECT_NEAR(ledger->spare_vehicles[v], fresh.spare_vehicles[v]);
    for (int l = 0; l < problem->locker_count; l++)
        EXPECT_NEAR(ledger->spare_slots[l], fresh.spare_slots[l]);
    EXPECT_NEAR(ledger->at_home.all, problem->customer_count);
    EXPECT_NEAR(ledger->at_home.absent, fresh.total.absent);
    ledger_free(&fresh);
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
        Division *division = division_new(network, &(Tours){0}, ISLANDS, (uint64_t)seed);
        Loan *loans[ISLANDS] = {0};
        for (int turn = 0; turn < TURNS; turn++) {
            for (int i = 0; i < ISLANDS; i++)
                loans[i] = loans[i] ? loans[i] : division_lend(division, ISLANDS);
            Loan **loan = &loans[random_below(&random, ISLANDS)];
            if (*loan && random_chance(&random, 0.1))
                division_recall(division, *loan);
            else if (*loan && (*loan)->tours.count && random_chance(&random, 0.1))
                bring_back_twice_served(division, *loan);
            else if (*loan)
                bring_back(division, *loan);
            *loan = NULL;
        }
        for (int i = 0; i < ISLANDS; i++)
            if (loans[i])
                division_recall(division, loans[i]);
        expect_nothing_lost(&division->ledger);
        served += CUSTOMERS - checked_score(division).unassigned;
        division_free(division);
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
    problem_free(small);
    problem_free(problem);
}

RUN_TESTS(TEST(the_working_plan_is_valid_at_every_moment), TEST(an_excerpt_that_does_not_fit_is_refused))
