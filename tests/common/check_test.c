#include <stdlib.h>

#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"
#include "common/model/travel.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

#define PROBLEM                                                                                                        \
    "'vehicles': [{'id': 'van', 'count': 1, 'start': '0', 'shift': [5, 200], 'latest_departure': 60, 'capacity': 10, " \
    "'max_charges': 1,"                                                                                                \
    "              'battery': {'capacity': 50, 'reserve': 2, 'final': 5}, 'consumption': 1}, {'id': 'fuel', 'start': " \
    "'0', 'open': true}],"                                                                                             \
    "'stations': [{'id': 'S', 'location': '20', 'power': 60}], 'lockers': [{'id': 'P', 'location': '10', 'capacity': " \
    "1}],"                                                                                                             \
    "'customers': [{'id': 'A', 'demand': 6, 'location': '30', 'window': [0, 70]}, {'id': 'B', 'demand': 5, 'locker': " \
    "'P'},"                                                                                                            \
    "              {'id': 'C', 'options': [{'location': '10'}, {'locker': 'P'}]}]"
#define START "{'type': 'start'}, "
#define A "{'type': 'delivery', 'customer': 'A'}, "
#define CHARGE(amount) "{'type': 'charge', 'station': 'S', 'charged': " #amount "}, "
#define END "{'type': 'end'}"

static Violations check_text(const Problem *problem, const char *text, Totals *totals) {
    char *json = requote(text);
    Plan plan = {0};
    Claims claims;
    Error error = {0};
    Violations violations = {0};
    REQUIRE(plan_parse(json, "plan", problem, READ_STRICTLY, &plan, &claims, &error));
    plan_check(problem, &plan, &violations);
    plan_check_claims(&plan, &claims, &violations);
    *totals = plan.totals;
    plan_free(&plan);
    free(json);
    return violations;
}

static void each_broken_rule_is_named(void) {
    static const char *const CASES[][3] = {
        {"van", START A END, "stop 3 (end): arrives at 0 with -10 in its battery, under the reserve of 2"},
        {"van", START A CHARGE(13) END, "ends with 3 in its battery, under the final charge of 5"},
        {"van", START A CHARGE(41) END, "charges 41, with room for 40"},
        {"van", START CHARGE(9) A CHARGE(9) END, "more often than max_charges"},
        {"van", "{'type': 'start', 'departure': 41}, " A CHARGE(20) END, "at 71, after its window closes at 70"},
        {"van", "{'type': 'start', 'departure': 4}, " A END, "before its shift starts"},
        {"van", "{'type': 'start', 'departure': 190}, " A END, "after its latest departure"},
        {"van", "{'type': 'start', 'departure': 190}, " A END, "after its shift ends at 200"},
        {"van", START A "{'type': 'locker', 'locker': 'P', 'customers': ['B']}, " END,
         "loads 11, over the capacity of 10"},
        {"van", START "{'type': 'locker', 'locker': 'P', 'customers': ['B', 'C']}, " END, "locker P gets 2 parcels"},
        {"van", START "{'type': 'locker', 'locker': 'P', 'customers': ['A']}, " END, "customer A may not use locker P"},
        {"van", START "{'type': 'delivery', 'customer': 'C', 'option': 1}, " END, "no delivery place as option 1"},
        {"van", START A "{'type': 'reload'}, " END, "may not reload"},
        {"van", START A A END, "customer A appears 2 times"},
        {"van", START A END, "customer B is neither served nor listed"},
        {"van", START END, "serves no customer"},
        {"van", A END, "the first stop is not a start"},
        {"van", START "{'type': 'delivery', 'customer': 'A'}", "the last stop is not an end"},
        {"van", START A END "]}, {'vehicle': 'van', 'stops': [" START END,
         "uses 2 vehicles of type van, but there are 1"},
        {"fuel", START A END, "an open route has no end stop"},
        {"fuel", START CHARGE(1) END, "has no battery to charge"},
    };
    Problem *problem = line_problem(PROBLEM);
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        Buffer text = {0};
        Totals totals;
        buffer_printf(&text, "{'routes': [{'vehicle': '%s', 'stops': [%s]}]}", CASES[i][0], CASES[i][1]);
        Violations violations = check_text(problem, text.bytes, &totals);
        buffer_truncate(&text, 0);
        for (int v = 0; v < violations.count; v++)
            buffer_puts(&text, violations.messages[v]);
        EXPECT_HOLDS(text.bytes, CASES[i][2]);
        violations_free(&violations);
        buffer_free(&text);
    }
    problem_free(problem);
}

static void a_limit_may_be_missed_by_a_millionth_but_a_total_must_be_true(void) {
    Problem *problem = line_problem(PROBLEM);
    Totals totals;
    Violations violations = check_text(
        problem,
        "{'totals': {'distance': 59}, 'unassigned': [{'customer': 'B'}, {'customer': 'C'}],"
        "'routes': [{'vehicle': 'van', 'stops': [{'type': 'start', 'departure': 40.0000009}, " A CHARGE(15) END "]}]}",
        &totals);
    REQUIRE(violations.count == 1);
    EXPECT_HOLDS(violations.messages[0], "totals.distance says 59, but it is 60");
    EXPECT(totals.energy == 60 && totals.charges == 1 && totals.utilisation == 0.6);
    violations_free(&violations);
    problem_free(problem);
}

/* The totals in that file were worked out by another program. */
static void the_plan_that_uses_every_feature_has_its_stated_totals(void) {
    Error error = {0};
    Problem *problem = problem_read(SOURCE_FOLDER "/tests/fixtures/everything.json", &error);
    Plan plan = {0};
    Claims claims;
    Violations violations = {0};
    REQUIRE(problem &&
            plan_read(SOURCE_FOLDER "/tests/fixtures/everything.plan.json", problem, &plan, &claims, &error));
    EXPECT(plan_check(problem, &plan, &violations));
    EXPECT_NEAR(plan.totals.score.distance, 99.992857);
    EXPECT_NEAR(plan.totals.score.tardiness, 18.938388);
    EXPECT_NEAR(plan.totals.score.cost, 143.226211);
    EXPECT_NEAR(plan.totals.costs[COST_CHARGING], 12 * 0.6 + 8 * 0.15);
    violations_free(&violations);
    plan_free(&plan);
    problem_free(problem);
}

static void speed_changes_in_the_middle_of_a_leg(void) {
    Problem *problem = line_problem(
        "'travel': {'metric': 'euclidean', 'speeds': [{'from': 5, 'speed': 60}, {'from': 10, 'speed': 30}]},"
        "'vehicles': [{'id': 'van', 'start': '0'}]");
    int step = 0;
    Passage passage = travel_pass(problem, 20, 20, 1, 0, &step);
    EXPECT_NEAR(passage.duration, 10 + 20);
    EXPECT_NEAR(passage.drag, 10 * 60 * 60 + 10 * 30 * 30);
    problem_free(problem);
}

static void going_downhill_gives_no_energy_back(void) {
    Consumption use = {.base = 0.1, .load = 0.01, .climb = 0.02};
    EXPECT_NEAR(travel_energy(&use, 10, 0, 50, 5), 1 + 0.5 + 1);
    EXPECT_NEAR(travel_energy(&use, 10, 0, -500, 5), 0);
}

static void plans_rank_by_customers_then_objective_then_tardiness(void) {
    Score base = {0, 3, 100, 10, 500};
    EXPECT(score_compare(OBJECTIVE_COST, &base, &(Score){1, 1, 1, 0, 1}) < 0);
    EXPECT(score_compare(OBJECTIVE_VEHICLES_DISTANCE, &base, &(Score){0, 4, 50, 0, 1}) < 0);
    EXPECT(score_compare(OBJECTIVE_DISTANCE, &base, &(Score){0, 4, 50, 20, 900}) > 0);
    EXPECT(score_compare(OBJECTIVE_TARDINESS, &base, &(Score){0, 1, 50, 11, 1}) < 0);
    EXPECT(score_compare(OBJECTIVE_COST, &base, &(Score){0, 1, 50, 11, 500}) < 0);
    EXPECT(score_compare(OBJECTIVE_DISTANCE, &base, &(Score){0, 9, 100 + 1e-9, 10, 500}) == 0);
}

static void ties_go_to_less_cost_then_duration_then_arrivals(void) {
    Score base = {0, 3, 100, 10, 500, 60, 7};
    EXPECT(score_compare(OBJECTIVE_DISTANCE, &base, &(Score){0, 3, 100, 10, 499, 90, 9}) > 0);
    EXPECT(score_compare(OBJECTIVE_DISTANCE, &base, &(Score){0, 3, 100, 10, 500, 59, 9}) > 0);
    EXPECT(score_compare(OBJECTIVE_DISTANCE, &base, &(Score){0, 3, 100, 10, 500, 60, 6}) > 0);
    EXPECT(score_compare(OBJECTIVE_DISTANCE, &base, &(Score){0, 3, 101, 10, 1, 1, 1}) < 0);
}

static void one_order_of_a_higher_priority_outranks_any_number_of_lower_ones(void) {
    Score high = {.unassigned = 1, .urgent.counts[4] = 1}, low = {.unassigned = 50, .urgent.counts[3] = 20};
    EXPECT(score_compare(OBJECTIVE_COST, &low, &high) < 0 && score_outclasses(OBJECTIVE_COST, &low, &high));
}

RUN_TESTS(TEST(each_broken_rule_is_named), TEST(a_limit_may_be_missed_by_a_millionth_but_a_total_must_be_true),
          TEST(the_plan_that_uses_every_feature_has_its_stated_totals), TEST(speed_changes_in_the_middle_of_a_leg),
          TEST(going_downhill_gives_no_energy_back), TEST(plans_rank_by_customers_then_objective_then_tardiness),
          TEST(ties_go_to_less_cost_then_duration_then_arrivals),
          TEST(one_order_of_a_higher_priority_outranks_any_number_of_lower_ones))
