/* The pool, and the real merge program. */
#include <poll.h>
#include <stdlib.h>

#include "coordinator/elite.h"
#include "coordinator/merge/child.h"
#include "coordinator/merge/merge.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

#define FOUR_CUSTOMERS                                                                                             \
    "'customers': [{'id': 'A', 'location': '10'}, {'id': 'B', 'location': '20'}, {'id': 'C', 'location': '-10'}, " \
    "{'id': 'D', 'location': '-20'}]"
#define VAN(members) "'objective': 'distance', 'vehicles': [{'id': 'van', 'start': '0'" members "}],"

/* Merges the routes into the plan `best`. A score with NONE vehicles means that nothing better was found. */
static Score merge_routes(const char *problem, const char *best_routes, const char *pooled_routes) {
    Network *network = line_network(problem);
    Tours best = tours_of(network, best_routes), pooled = tours_of(network, pooled_routes);
    Pool pool = {0};
    Merge merge;
    Partition partition = {.nodes = 100, .seconds = 60};
    MergeChild child = {0};
    for (int i = 0; i < pooled.count; i++)
        EXPECT(pool_offer(&pool, network, &pooled.items[i], 1, 0));
    merge_prepare(&merge, &partition, &pool, network, &best, 0);
    REQUIRE(child_start(&child, &partition, 0, &(Error){0}));
    while (!child_poll(&child, 0))
        poll(&(struct pollfd){.fd = child.output, .events = POLLIN}, 1, -1);
    int count;
    int *columns = child_finish(&child, &count);
    Tours merged = merge_plan(&merge, columns, count);
    Plan plan;
    EXPECT(plan_of(network, &merged, &plan));
    Score score = count ? plan.totals.score : (Score){.vehicles = NONE};
    free(columns);
    plan_free(&plan);
    tours_free(&merged);
    tours_free(&best);
    tours_free(&pooled);
    partition_free(&partition);
    merge_free(&merge);
    pool_free(&pool);
    line_network_free(network);
    return score;
}

static void the_merge_joins_the_good_halves_of_two_plans(void) {
    EXPECT_NEAR(merge_routes(VAN("") FOUR_CUSTOMERS, "A B|C|D", "A|B|C D").distance, 80);
    EXPECT(merge_routes(VAN("") FOUR_CUSTOMERS, "A B|C D", "A|B|C|D|A C").vehicles == NONE);
}

static void the_merge_keeps_to_the_vehicle_count(void) {
    EXPECT_NEAR(merge_routes(VAN(", 'open': true") FOUR_CUSTOMERS, "A B C D", "A B|C D").distance, 40);
    EXPECT(merge_routes(VAN(", 'open': true, 'count': 1") FOUR_CUSTOMERS, "A B C D", "A B|C D").vehicles == NONE);
}

static void the_merge_keeps_to_a_lockers_capacity(void) {
    Score score = merge_routes(VAN("") "'lockers': [{'id': 'P', 'location': '10', 'capacity': 1}], 'customers': ["
                                       "{'id': 'A', 'options': [{'location': '30'}, {'locker': 'P'}]}, {'id': 'B', "
                                       "'options': [{'location': '50'}, {'locker': 'P'}]}]",
                               "A|B", "A/1|B/1|A/1 B/1");
    EXPECT_NEAR(score.distance, 60 + 20);
}

static void the_merge_serves_more_customers_at_any_cost(void) {
    Score score = merge_routes(VAN(", 'count': 1") FOUR_CUSTOMERS, "A", "B D|C");
    EXPECT(score.unassigned == 2 && score.distance == 80);
}

static void the_pool_keeps_the_cheapest_order_and_no_infeasible_route(void) {
    Network *network = line_network(VAN(", 'open': true, 'shift': [0, 45]") FOUR_CUSTOMERS);
    Tours tours = tours_of(network, "B A|A B|B A|B D");
    Pool pool = {0};
    for (int i = 0; i < tours.count; i++)
        EXPECT(pool_offer(&pool, network, &tours.items[i], 1, i) == (i < 3));
    EXPECT(pool.count == 1 && pool.routes[0].value == 20 && pool.routes[0].origin == 1);
    pool_free(&pool);
    tours_free(&tours);
    line_network_free(network);
}

static void the_elite_keeps_only_the_better_of_two_plans_with_the_same_arcs(void) {
    Network *network = line_network(VAN("") FOUR_CUSTOMERS);
    Tours first = tours_of(network, "A B|C D"), reversed = tours_of(network, "B A|C D"),
          other = tours_of(network, "A C|B D");
    Elite elite = {0};
    elite_offer(&elite, network, &first, (Score){.distance = 9}, 0);
    elite_offer(&elite, network, &other, (Score){.distance = 20}, 1);
    elite_offer(&elite, network, &reversed, (Score){.distance = 8}, 2);
    elite_offer(&elite, network, &first, (Score){.distance = 10}, 3);
    EXPECT(elite.count == 2 && elite.plans[0].origin == 2 && elite.plans[1].origin == 1);
    elite_free(&elite);
    tours_free(&first);
    tours_free(&reversed);
    tours_free(&other);
    line_network_free(network);
}

RUN_TESTS(TEST(the_merge_joins_the_good_halves_of_two_plans), TEST(the_merge_keeps_to_the_vehicle_count),
          TEST(the_merge_keeps_to_a_lockers_capacity), TEST(the_merge_serves_more_customers_at_any_cost),
          TEST(the_pool_keeps_the_cheapest_order_and_no_infeasible_route),
          TEST(the_elite_keeps_only_the_better_of_two_plans_with_the_same_arcs))
