/* The exchange with the islands of a divided job, when messages repeat and either side is lost. */
#include <stdlib.h>

#include "tests/support/harness.h"
#include "tests/support/problems.h"
#include "tests/support/world.h"

enum { CUSTOMERS = 1500, FEW = 210 };

static const Message *subproblem_of(const World *world, int worker) { return &world->last[worker][MESSAGE_SUBPROBLEM]; }

static void report(World *world, int worker, int round, int64_t subproblem, Tours plan) {
    world_send(world, worker,
               (Message){.type = MESSAGE_REPORT,
                         .task = world->last[worker][MESSAGE_ASSIGN].task,
                         .job = "1",
                         .plan = plan,
                         .report = {round, .subproblem = subproblem}});
}

/* Brings the worker's part back with so many customers to a route. */
static void return_part(World *world, int worker, int each) {
    const Message *subproblem = subproblem_of(world, worker);
    int count = subproblem->subproblem.excerpt.customers.count, sites[CUSTOMERS + 2] = {count}, size = 1;
    Tours plan = {0};
    for (int c = 0; c < count; c++) {
        sites[size++] = c;
        if (size <= each && c < count - 1)
            continue;
        sites[size] = count + 1;
        tours_add(&plan, (Tour){sites, size + 1});
        size = 1;
    }
    report(world, worker, subproblem->round + 1, subproblem->subproblem.number, plan);
    tours_free(&plan);
}

/* A van takes three customers. Each worker has one island, and has asked for its first part. */
static World *begin_with(int customers, int workers, Settings settings) {
    World *world = world_new(NULL);
    Buffer members = {0};
    buffer_puts(&members,
                "'vehicles': [{'id': 'van', 'start': '0', 'capacity': 3}], 'objective': 'distance', 'customers': [");
    for (int c = 0; c < customers; c++)
        buffer_printf(&members, "{'id': 'c%d', 'location': '%d', 'demand': 1, 'window': [0, 999]}%s", c,
                      10 + c % 9 * 10, c < customers - 1 ? "," : "]");
    line_network_free(world->network);
    world->network = line_network(members.bytes);
    buffer_free(&members);
    world->revisions[THIRD] = REVISION_FIRST;
    for (int worker = FIRST; worker < FIRST + workers; worker++)
        world_join(world, worker, 1);
    REQUIRE(world_submit(world, settings, NULL) != NULL);
    for (int worker = FIRST; worker < FIRST + workers; worker++) {
        EXPECT(world->last[worker][MESSAGE_ASSIGN].assignment.divided);
        report(world, worker, world->last[worker][MESSAGE_ASSIGN].assignment.round, 0, (Tours){0});
    }
    return world;
}

/* Two workers, each with one of the first plan's two cells. */
static World *begin(void) {
    World *world = begin_with(CUSTOMERS, 2, (Settings){{.seconds = 1000}});
    EXPECT_NEAR(subproblem_of(world, FIRST)->subproblem.excerpt.customers.count +
                    subproblem_of(world, SECOND)->subproblem.excerpt.customers.count,
                CUSTOMERS);
    return world;
}

static Score totals_soon(World *world) {
    world_pass(world, 1);
    world_pass(world, 1);
    const JobStatus *status = world_ask(world, MESSAGE_STATUS, "1");
    REQUIRE(status->has_plan);
    return status->totals;
}

static void a_repeated_report_gets_the_same_part(void) {
    World *world = begin();
    int64_t number = subproblem_of(world, FIRST)->subproblem.number;
    report(world, FIRST, 1, 0, (Tours){0});
    EXPECT(world->counts[FIRST][MESSAGE_SUBPROBLEM] == 2 && subproblem_of(world, FIRST)->subproblem.number == number);
    world_free(world);
}

static void a_lost_worker_loses_only_its_part(void) {
    World *world = begin();
    int lost = subproblem_of(world, SECOND)->subproblem.excerpt.customers.count;
    return_part(world, FIRST, 1);
    world_crash(world, SECOND);
    world_pass(world, 5);
    EXPECT_NEAR(subproblem_of(world, FIRST)->subproblem.excerpt.customers.count, lost);
    EXPECT_NEAR(subproblem_of(world, FIRST)->plan.count, 0);
    return_part(world, FIRST, 1);
    EXPECT_NEAR(totals_soon(world).vehicles, CUSTOMERS);
    world_free(world);
}

static void a_wrong_part_is_rejected_and_goes_out_again(void) {
    World *world = begin();
    return_part(world, FIRST, 4);
    EXPECT_NEAR(coordinator_overview(world->coordinator).counters.rejected_plans, 1);
    return_part(world, FIRST, 1);
    return_part(world, SECOND, 1);
    EXPECT_NEAR(totals_soon(world).unassigned, 0);
    world_free(world);
}

static void after_a_restart_an_old_part_counts_for_nothing_and_a_new_one_does(void) {
    World *world = begin();
    return_part(world, FIRST, 1);
    return_part(world, SECOND, 1);
    EXPECT_NEAR(totals_soon(world).vehicles, CUSTOMERS);
    world_restart(world);
    world_pass(world, 1);
    return_part(world, FIRST, 3);
    EXPECT_NEAR(totals_soon(world).vehicles, CUSTOMERS);
    int count = subproblem_of(world, FIRST)->subproblem.excerpt.customers.count, routes = (count + 2) / 3;
    return_part(world, FIRST, 3);
    EXPECT_NEAR(totals_soon(world).vehicles, CUSTOMERS - count + routes);
    EXPECT_NEAR(coordinator_overview(world->coordinator).counters.rejected_plans, 0);
    world_free(world);
}

/* Three whole plans, which have a route for each customer, for two and for three. */
static World *with_three_plans(void) {
    World *world = begin_with(FEW, 3, (Settings){{.seconds = 0.5}, .cooperation = "migration"});
    for (int worker = FIRST; worker <= THIRD; worker++)
        return_part(world, worker, worker);
    return world;
}

static int routes_out(const World *world, int worker) { return subproblem_of(world, worker)->plan.count; }

static bool has_the_three_plans(const World *world) {
    return routes_out(world, FIRST) * routes_out(world, SECOND) * routes_out(world, THIRD) == FEW * FEW / 2 * FEW / 3;
}

static void return_unchanged(World *world, int worker) {
    const Message *subproblem = subproblem_of(world, worker);
    Tours plan = tours_copy(&subproblem->plan);
    report(world, worker, subproblem->round + 1, subproblem->subproblem.number, plan);
    tours_free(&plan);
}

static void spare_islands_work_on_further_plans_with_the_others_as_parents(void) {
    World *world = with_three_plans();
    EXPECT(has_the_three_plans(world));
    world_pass(world, 0.4);
    for (int worker = FIRST; worker <= THIRD; worker++)
        return_unchanged(world, worker);
    EXPECT(subproblem_of(world, FIRST)->parents.count == 2 && subproblem_of(world, THIRD)->parents.count == 0);
    EXPECT(subproblem_of(world, FIRST)->subproblem.instructions.cooling > 0.8 &&
           subproblem_of(world, SECOND)->subproblem.instructions.cooling > 0.8);
    world_free(world);
}

static void the_laggard_takes_over_from_the_leader_while_a_slow_island_holds_nobody_up(void) {
    World *world = with_three_plans();
    int rounds = 0;
    for (; routes_out(world, FIRST) == FEW && rounds < 500; rounds++)
        return_unchanged(world, FIRST);
    EXPECT(rounds > 1 && routes_out(world, FIRST) == FEW / 3);
    EXPECT(world->counts[SECOND][MESSAGE_SUBPROBLEM] == 2 && world->counts[FIRST][MESSAGE_SUBPROBLEM] == 2 + rounds);
    world_free(world);
}

static void ask_for_work(World *world) {
    for (int worker = FIRST; worker <= THIRD; worker++)
        report(world, worker, subproblem_of(world, worker)->round + 5, 0, (Tours){0});
}

static void the_whole_population_survives_a_restart(void) {
    World *world = with_three_plans();
    REQUIRE(coordinator_save(world->coordinator, &(Error){0}));
    world_restart(world);
    for (int worker = FIRST; worker <= THIRD; worker++)
        world_hello(world, worker);
    ask_for_work(world);
    EXPECT(world->counts[FIRST][MESSAGE_SUBPROBLEM] == 3 && has_the_three_plans(world));
    world_free(world);
}

static void an_extension_goes_on_from_the_whole_population(void) {
    World *world = with_three_plans();
    world_ask(world, MESSAGE_CANCEL, "1");
    world_send(world, CLIENT, (Message){.type = MESSAGE_EXTEND, .job = "1", .seconds = 0.5});
    ask_for_work(world);
    EXPECT(world->counts[FIRST][MESSAGE_SUBPROBLEM] == 3 && has_the_three_plans(world));
    world_free(world);
}

static void an_island_that_waited_for_a_part_gets_one_after_a_restart(void) {
    World *world = begin_with(CUSTOMERS, 3, (Settings){{.seconds = 1000}});
    REQUIRE(world->counts[THIRD][MESSAGE_SUBPROBLEM] == 0 && coordinator_save(world->coordinator, &(Error){0}));
    world_restart(world);
    world_pass(world, 1);
    report(world, THIRD, 1, 0, (Tours){0});
    EXPECT(world->counts[THIRD][MESSAGE_SUBPROBLEM] == 1);
    world_free(world);
}

static void a_count_that_goes_down_leaves_the_store_readable(void) {
    World *world = begin_with(FEW, 1, (Settings){{.seconds = 1000}});
    return_part(world, FIRST, 3);
    world_send(world, FIRST,
               (Message){.type = MESSAGE_REPORT,
                         .task = subproblem_of(world, FIRST)->task,
                         .report = {subproblem_of(world, FIRST)->round + 1, .iterations = 1000000}});
    return_unchanged(world, FIRST);
    REQUIRE(coordinator_save(world->coordinator, &(Error){0}));
    world_restart(world);
    world_pass(world, 1);
    EXPECT(world_is(world, "1", JOB_RUNNING));
    world_free(world);
}

static void a_large_plan_is_merged_by_region(void) {
    World *world = begin();
    for (int second = 0; second < 100 && !world->merges; second++) {
        return_part(world, FIRST, 2);
        return_part(world, SECOND, 2);
        world_pass(world, 1);
    }
    EXPECT(world->merges == 1 && world->merge_rows > 100 && world->merge_rows < CUSTOMERS / 4);
    world_free(world);
}

RUN_TESTS(TEST(spare_islands_work_on_further_plans_with_the_others_as_parents),
          TEST(the_laggard_takes_over_from_the_leader_while_a_slow_island_holds_nobody_up),
          TEST(the_whole_population_survives_a_restart), TEST(an_extension_goes_on_from_the_whole_population),
          TEST(an_island_that_waited_for_a_part_gets_one_after_a_restart),
          TEST(a_count_that_goes_down_leaves_the_store_readable), TEST(a_large_plan_is_merged_by_region),
          TEST(a_repeated_report_gets_the_same_part), TEST(a_lost_worker_loses_only_its_part),
          TEST(a_wrong_part_is_rejected_and_goes_out_again),
          TEST(after_a_restart_an_old_part_counts_for_nothing_and_a_new_one_does))
