/* The route collection, and the real merge program. */
#include <poll.h>
#include <stdlib.h>

#include "coordinator/cooperation/merge/child.h"
#include "coordinator/cooperation/merge/model.h"
#include "coordinator/cooperation/population.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

#define FOUR_CUSTOMERS                                                                                             \
    "'customers': [{'id': 'A', 'location': '10'}, {'id': 'B', 'location': '20'}, {'id': 'C', 'location': '-10'}, " \
    "{'id': 'D', 'location': '-20'}]"
#define VAN(members) "'objective': 'distance', 'vehicles': [{'id': 'van', 'start': '0'" members "}],"

static MergeAnswer run_program(Partition *partition) {
    MergeChild child = {0};
    partition->work = 1e6;
    partition->seconds = 60;
    REQUIRE(child_start(&child, partition, 0, &(Error){0}));
    while (!child_poll(&child, 0))
        poll(&(struct pollfd){.fd = child.output, .events = POLLIN}, 1, -1);
    return child_finish(&child);
}

/* Merges the routes into the plan `best`. A score with NONE vehicles means that nothing better was found. */
static Score merge_routes(const char *problem, const char *best_routes, const char *collected_routes) {
    Network *network = line_network(problem);
    Tours best = tours_of(network, best_routes), collected = tours_of(network, collected_routes), merged = {0};
    Population population = {network};
    RouteCollection collection = {0};
    MergeModel model;
    for (int i = 0; i < collected.count; i++)
        EXPECT(route_collection_offer(&collection, network, &collected.items[i], (Rank){0}, 0));
    Subproblem *whole =
        individual_open_anywhere(population_add(&population, &best, 0), population_finder(&population), 99);
    merge_model_build(&model, &collection, whole);
    MergeAnswer answer = run_program(&model.partition);
    bool found = merge_model_read(&model, &answer, &merged);
    EXPECT(answer.work > 0 && found == (answer.count > 0));
    EXPECT(!merge_model_read(&model, &(MergeAnswer){(int[]){0, 0}, 2}, &merged));
    Plan plan;
    EXPECT(plan_of(network, &merged, &plan));
    Score score = found ? plan.totals.score : (Score){.vehicles = NONE};
    population_close(&population, whole, NULL, false);
    free(answer.columns);
    plan_free(&plan);
    tours_free(&merged);
    tours_free(&best);
    tours_free(&collected);
    merge_model_free(&model);
    route_collection_free(&collection);
    population_free(&population);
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
    RouteCollection collection = {0};
    for (int i = 0; i < tours.count; i++)
        EXPECT(route_collection_offer(&collection, network, &tours.items[i], (Rank){0}, i) == (i < 3));
    EXPECT(collection.count == 1 && collection.routes[0].value == 20 && collection.routes[0].origin == 1);
    route_collection_free(&collection);
    tours_free(&tours);
    line_network_free(network);
}

static void the_merge_saves_a_vehicle_even_if_the_plan_gets_longer(void) {
    Score score = merge_routes("'vehicles': [{'id': 'van', 'start': '0'}]," FOUR_CUSTOMERS, "A B|C|D", "A C|B D");
    EXPECT(score.vehicles == 2 && score.distance == 40 + 80);
}

static void the_merge_never_saves_a_vehicle_by_leaving_more_customers_out(void) {
    EXPECT(
        merge_routes("'vehicles': [{'id': 'van', 'start': '0', 'count': 2}]," FOUR_CUSTOMERS, "A|B", "C|D").vehicles !=
        1);
}

/* Each subset of 16 customers is a route. */
static void a_full_pool_keeps_the_routes_of_a_smaller_fleet_though_its_plan_is_longer(void) {
    Buffer members = {0};
    buffer_puts(&members, "'vehicles': [{'id': 'van', 'start': '0'}], 'customers': [");
    for (int c = 0; c < 16; c++)
        buffer_printf(&members, "{'id': 'c%d', 'location': '10'}%s", c, c < 15 ? "," : "]");
    Network *network = line_network(members.bytes);
    RouteCollection collection = {0};
    int kept = 0;
    for (int subset = 1; subset <= 2 * MOST_COLLECTED_ROUTES; subset++) {
        int sites[18] = {network->types->start}, size = 1;
        for (int c = 0; c < 16; c++)
            if (subset >> c & 1)
                sites[size++] = c;
        sites[size] = network->types->end;
        route_collection_offer(&collection, network, &(Tour){sites, size + 1},
                               subset <= 100 ? (Rank){0, 3, 900} : (Rank){0, 4, 800}, 0);
    }
    for (int i = 0; i < collection.count; i++)
        kept += collection.routes[i].rank.vehicles == 3;
    EXPECT(kept == 100 && collection.count <= MOST_COLLECTED_ROUTES);
    route_collection_free(&collection);
    buffer_free(&members);
    line_network_free(network);
}

static void the_population_admits_only_the_better_of_two_plans_with_the_same_legs(void) {
    Network *network = line_network(VAN(", 'open': true") FOUR_CUSTOMERS);
    const char *const offers[] = {"B A|D C", "A C|B D", "A B|C D", "B A|C D"};
    Population population = {network};
    for (int i = 0; i < COUNT_OF(offers); i++) {
        Tours tours = tours_of(network, offers[i]);
        population_admit(&population, &tours, i, 8);
        tours_free(&tours);
    }
    Individuals ranked = population_ranked(&population);
    EXPECT(ranked.count == 2 && ranked.items[0]->origin == 2 && ranked.items[1]->origin == 1);
    free(ranked.items);
    population_free(&population);
    line_network_free(network);
}

RUN_TESTS(TEST(the_merge_joins_the_good_halves_of_two_plans), TEST(the_merge_keeps_to_the_vehicle_count),
          TEST(the_merge_keeps_to_a_lockers_capacity), TEST(the_merge_serves_more_customers_at_any_cost),
          TEST(the_merge_never_saves_a_vehicle_by_leaving_more_customers_out),
          TEST(the_merge_saves_a_vehicle_even_if_the_plan_gets_longer),
          TEST(the_pool_keeps_the_cheapest_order_and_no_infeasible_route),
          TEST(a_full_pool_keeps_the_routes_of_a_smaller_fleet_though_its_plan_is_longer),
          TEST(the_population_admits_only_the_better_of_two_plans_with_the_same_legs))
