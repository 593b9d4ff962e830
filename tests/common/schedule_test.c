/* The decisions that follow from a tour: amounts, departures, and reasons for what is left out. */
#include <stdlib.h>

#include "common/route/diagnose.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

#define OPEN_VAN(battery)                                                                               \
    "'vehicles': [{'id': 'van', 'start': '0', 'open': true, 'latest_departure': 0, 'battery': " battery \
    ", 'consumption': 1}],"

/* The stops of the one route, as they are planned. */
static void schedule(const char *members, const char *route, Stop *stops) {
    Network *network = line_network(members);
    Tours tours = tours_of(network, route);
    Plan plan;
    EXPECT(plan_of(network, &tours, &plan));
    memcpy(stops, plan.routes[0].stops, (size_t)plan.routes[0].stop_count * sizeof *stops);
    plan_free(&plan);
    tours_free(&tours);
    line_network_free(network);
}

static void a_charge_is_no_more_than_the_route_needs(void) {
    Stop stops[8];
    schedule(
        OPEN_VAN("{'capacity': 40, 'final': 3}") "'stations': [{'id': 'S', 'location': '30', 'power': 60}],"
                                                 "'customers': [{'id': 'A', 'location': '50', 'window': [500, 600]}]",
        "S A", stops);
    EXPECT_NEAR(stops[1].charged, 50 + 3 - 40);
}

static void a_wait_is_spent_charging_for_later(void) {
    Stop stops[8];
    schedule(OPEN_VAN("{'capacity': 40}") "'stations': [{'id': 'S', 'location': '30', 'power': 60}, {'id': 'T', "
                                          "'location': '50', 'power': 60}],"
                                          "'customers': [{'id': 'A', 'location': '40', 'window': [65, 99]}, {'id': "
                                          "'B', 'location': '80'}]",
             "S A T B", stops);
    EXPECT_NEAR(stops[1].charged, 65 - 40);
    EXPECT_NEAR(stops[3].charged, 80 - 40 - 25);
}

#define TWO_CHARGERS(first, second)                 \
    OPEN_VAN("{'capacity': 40}")                    \
    "'customers': [{'id': 'B', 'location': '80'}]," \
    "'stations': [{'id': 'S', 'location': '30', " first "}, {'id': 'T', 'location': '50', " second "}]"

static void the_faster_charger_fills_up(void) {
    Stop stops[8];
    schedule(TWO_CHARGERS("'power': 120", "'power': 60"), "S T B", stops);
    EXPECT(stops[1].charged == 30 && stops[2].charged == 10);
    schedule(TWO_CHARGERS("'power': 60", "'power': 120"), "S T B", stops);
    EXPECT(stops[1].charged == 10 && stops[2].charged == 30);
}

static void the_cheaper_charger_fills_up_when_cost_counts(void) {
    Stop stops[8];
    schedule("'objective': 'cost'," TWO_CHARGERS("'power': 60, 'costs': {'energy': 1}",
                                                 "'power': 120, 'costs': {'energy': 2}"),
             "S T B", stops);
    EXPECT(stops[1].charged == 30 && stops[2].charged == 10);
}

static void a_vehicle_leaves_as_late_as_still_finishes_earliest(void) {
    Stop stops[8];
    schedule("'vehicles': [{'id': 'van', 'start': '0'}], 'customers': [{'id': 'A', 'location': '10'}, {'id': 'B', "
             "'location': '30', 'window': [100, 300]}]",
             "A B", stops);
    EXPECT(stops[0].departure == 70 && stops[3].arrival == 130);
    schedule(
        "'vehicles': [{'id': 'van', 'start': '0'}], 'customers': [{'id': 'A', 'location': '10', 'window': [0, 45]},"
        "{'id': 'B', 'location': '30', 'window': [100, 300]}]",
        "A B", stops);
    EXPECT(stops[0].departure == 35);
}

static void a_vehicle_sits_out_the_rush_hour_when_driving_time_costs(void) {
    Stop stops[8];
    schedule("'objective': 'cost', 'travel': {'metric': 'euclidean', 'speeds': [{'from': 0, 'speed': 20}, {'from': 95, "
             "'speed': 60}, {'from': 400, 'speed': 30}]},"
             "'vehicles': [{'id': 'van', 'start': '0', 'costs': {'driving': 60}}], 'customers': [{'id': 'A', "
             "'location': '30'}]",
             "A", stops);
    EXPECT_NEAR(stops[0].departure, 95);
}

static void parcels_in_a_row_share_one_locker_visit(void) {
    Stop stops[8];
    schedule("'vehicles': [{'id': 'van', 'start': '0'}], 'lockers': [{'id': 'P', 'location': '10', 'service': 7, "
             "'window': [0, 10]}],"
             "'customers': [{'id': 'A', 'locker': 'P'}, {'id': 'B', 'locker': 'P'}]",
             "A B", stops);
    EXPECT(stops[1].customer_count == 2 && stops[2].type == STOP_END && stops[2].arrival == 27);
}

static void each_left_out_customer_has_its_reason(void) {
    Network *network = line_network(
        "'vehicles': [{'id': 'van', 'count': 1, 'start': '0', 'capacity': 9, 'battery': {'capacity': 30}, "
        "'consumption': 1},"
        "             {'id': 'lorry', 'count': 0, 'start': '0'}],"
        "'stations': [{'id': 'S', 'location': '30', 'power': 60}, {'id': 'beyond', 'location': '90', 'power': 60}],"
        "'lockers': [{'id': 'P', 'location': '10', 'capacity': 1}],"
        "'customers': [{'id': 'A', 'locker': 'P'}, {'id': 'heavy', 'location': '10', 'demand': 10}, {'id': 'far', "
        "'location': '50'},"
        "  {'id': 'stranded', 'location': '90'}, {'id': 'early', 'location': '10', 'window': [0, 9]}, {'id': 'second', "
        "'locker': 'P'},"
        "  {'id': 'possible', 'location': '40'}]");
    const Reason expected[] = {REASON_TOO_HEAVY, REASON_OUT_OF_RANGE, REASON_OUT_OF_RANGE,
                               REASON_WINDOW,    REASON_LOCKER_FULL,  REASON_NO_ROOM};
    Tours tours = tours_of(network, "A");
    Plan plan;
    REQUIRE(plan_of(network, &tours, &plan) && plan.unassigned_count == COUNT_OF(expected));
    diagnose_plan_once(network, &plan);
    for (int i = 0; i < COUNT_OF(expected); i++)
        EXPECT_NEAR(plan.unassigned[i].code, expected[i]);
    EXPECT_HOLDS(plan.unassigned[5].reason, "No vehicle is left");
    plan_free(&plan);
    tours_free(&tours);
    line_network_free(network);
}

static void only_shortest_paths_prove_that_there_is_no_road(void) {
    Problem *problem = problem_from("{'travel': {'metric': 'matrix', 'speed': 60, 'distances': [[0, 1, null, 1], "
                                    "[null, 0, 1, null], [1, null, 0, null], [null, null, null, 0]]},"
                                    "'locations': [{'id': 'D'}, {'id': 'A'}, {'id': 'B'}, {'id': 'dead end'}], "
                                    "'vehicles': [{'id': 'van', 'start': 'D'}],"
                                    "'customers': [{'id': 'A', 'location': 'A'}, {'id': 'B', 'location': 'B'}, {'id': "
                                    "'C', 'location': 'dead end'}]}");
    Network *network = network_new(problem, DISTANCES_ON_DEMAND);
    Reason *proven = diagnose_customers(network);
    EXPECT(proven[0] == REASON_NO_ROOM && proven[1] == REASON_NO_ROOM && proven[2] == REASON_NO_ROAD);
    free(proven);
    line_network_free(network);
}

RUN_TESTS(TEST(a_charge_is_no_more_than_the_route_needs), TEST(a_wait_is_spent_charging_for_later),
          TEST(the_faster_charger_fills_up), TEST(the_cheaper_charger_fills_up_when_cost_counts),
          TEST(a_vehicle_leaves_as_late_as_still_finishes_earliest),
          TEST(a_vehicle_sits_out_the_rush_hour_when_driving_time_costs), TEST(parcels_in_a_row_share_one_locker_visit),
          TEST(each_left_out_customer_has_its_reason), TEST(only_shortest_paths_prove_that_there_is_no_road))
