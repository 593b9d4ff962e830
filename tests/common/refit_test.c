#include <stdlib.h>

#include "common/formats/plan_file.h"
#include "common/route/refit.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"
#include "worker/search/search.h"

#define CUSTOMERS(demand_of_b)                                                                                       \
    "'customers': [{'id': 'A', 'location': '10', 'demand': 1}, {'id': 'B', 'location': '20', 'demand': " demand_of_b \
    "}, {'id': 'C', 'location': '30', 'demand': 1}]"
#define STOP(customer) "{'type': 'delivery', 'customer': '" customer "'},"
#define ROUTE(stops) "{'vehicle': 'van', 'stops': [{'type': 'start'}," stops "{'type': 'end'}]}"

static Plan refitted(const char *members, const char *routes) {
    Network *network = line_network(members);
    Buffer text = {0};
    buffer_printf(&text, "{'routes': [%s]}", routes);
    char *json = requote(text.bytes);
    Plan plan = {0};
    Violations violations = {0};
    REQUIRE(plan_parse_json(json, "plan", network->problem, READ_LOOSELY, &plan, &(Error){0}));
    refit_plan(network, &plan);
    EXPECT(plan_check(network->problem, &plan, &violations));
    violations_free(&violations);
    free(json);
    buffer_free(&text);
    line_network_free(network);
    return plan;
}

static void an_order_that_has_grown_leaves_and_the_others_stay(void) {
    Plan plan = refitted("'vehicles': [{'id': 'van', 'start': '0', 'capacity': 3}]," CUSTOMERS("3"),
                         ROUTE(STOP("B") STOP("gone") STOP("A") STOP("C") STOP("A")));
    REQUIRE(plan.unassigned_count == 1);
    EXPECT(plan.unassigned->customer == 1);
    EXPECT_NEAR(plan.totals.score.distance, 60);
    plan_free(&plan);
}

static void a_smaller_battery_gets_a_station_and_a_lost_vehicle_another_type(void) {
    Plan plan = refitted("'vehicles': [{'id': 'van', 'start': '0', 'count': 0}, {'id': 'new', 'start': '0', 'count': 1,"
                         "'battery': {'capacity': 40}, 'consumption': 1}],"
                         "'stations': [{'id': 'S', 'location': '30', 'power': 60}]," CUSTOMERS("1"),
                         ROUTE(STOP("B") STOP("C")) "," ROUTE(STOP("A")));
    REQUIRE(plan.route_count == 1);
    EXPECT(plan.routes->vehicle == 1 && plan.totals.charges == 1 && plan.unassigned_count == 1);
    plan_free(&plan);
}

static void a_route_under_repair_does_not_take_the_vehicle_of_a_sound_one(void) {
    Plan plan = refitted("'vehicles': [{'id': 'van', 'start': '0', 'count': 1, 'capacity': 1},"
                         "{'id': 'big', 'start': '0', 'count': 1}]," CUSTOMERS("2"),
                         ROUTE(STOP("B")) ",{'vehicle': 'big', 'stops': [" STOP("A") STOP("C") "{'type': 'end'}]}");
    REQUIRE(plan.unassigned_count == 1);
    EXPECT(plan.unassigned->customer == 1);
    plan_free(&plan);
}

static void write_searched_plan(const Network *network, Buffer *text, Score *score) {
    enum { ITERATIONS = 100 };
    Strategy strategy;
    REQUIRE(strategy_load("strings", &strategy, &(Error){0}));
    Search *search = search_new(network, NULL, &strategy, 1);
    while (search->alns.iterations < ITERATIONS)
        search_step(search, (double)search->alns.iterations / ITERATIONS);
    Plan plan;
    EXPECT(plan_of(network, &search_best(search)->tours, &plan));
    plan_write_json(network->problem, &plan, NULL, text);
    *score = plan.totals.score;
    plan_free(&plan);
    search_free(search);
}

static void any_plan_fits_any_problem_and_its_own_without_loss(void) {
    Random random = {7};
    Buffer text = {0};
    int kept = 0;
    for (int trial = 0; trial < trials(150); trial++) {
        Problem *problem = random_problem(&random, random_between(&random, 4, 12), random_between(&random, 0, 3),
                                          (unsigned)random_bits(&random) & ALL_EXTRAS);
        Network *network = network_new(problem, DISTANCES_ON_DEMAND);
        Score own = {0};
        for (int turn = trial == 0; turn < 2; turn++) {
            if (turn == 1) {
                buffer_free(&text);
                write_searched_plan(network, &text, &own);
            }
            Plan plan = {0};
            Violations violations = {0};
            REQUIRE(plan_parse_json(text.bytes, "plan", problem, READ_LOOSELY, &plan, &(Error){0}));
            refit_plan(network, &plan);
            EXPECT(plan_check(problem, &plan, &violations));
            EXPECT(turn == 0 || score_compare(problem->objective, &plan.totals.score, &own) <= 0);
            kept += turn == 0 && plan.route_count;
            violations_free(&violations);
            plan_free(&plan);
        }
        network_free(network);
        problem_free(problem);
    }
    EXPECT(kept > trials(150) / 2);
    buffer_free(&text);
}

RUN_TESTS(TEST(an_order_that_has_grown_leaves_and_the_others_stay),
          TEST(a_smaller_battery_gets_a_station_and_a_lost_vehicle_another_type),
          TEST(a_route_under_repair_does_not_take_the_vehicle_of_a_sound_one),
          TEST(any_plan_fits_any_problem_and_its_own_without_loss))
