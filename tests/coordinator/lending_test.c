/* The exchange with the islands of a divided job, when messages repeat and either side is lost. */
#include <stdlib.h>

#include "tests/support/harness.h"
#include "tests/support/problems.h"
#include "tests/support/world.h"

enum { CUSTOMERS = 1500 };

static const Message *part_of(const World *world, int worker) { return &world->last[worker][MESSAGE_PART]; }

static void report(World *world, int worker, int round, int64_t part, Tours plan) {
    world_send(world, worker,
               (Message){.type = MESSAGE_REPORT,
                         .task = world->last[worker][MESSAGE_ASSIGN].task,
                         .job = "1",
                         .plan = plan,
                         .report = {round, .part = part}});
}

/* Brings the worker's part back with so many customers to a route. */
static void return_part(World *world, int worker, int each) {
    const Message *lent = part_of(world, worker);
    int count = lent->part.excerpt.customers.count, sites[CUSTOMERS + 2] = {count}, size = 1;
    Tours plan = {0};
    for (int c = 0; c < count; c++) {
        sites[size++] = c;
        if (size <= each && c < count - 1)
            continue;
        sites[size] = count + 1;
        tours_add(&plan, (Tour){sites, size + 1});
        size = 1;
    }
    report(world, worker, lent->round + 1, lent->part.number, plan);
    tours_free(&plan);
}

/* Two workers, each with one of the two cells. A van takes three customers. */
static World *begin(void) {
    World *world = world_new(NULL);
    Buffer members = {0};
    buffer_puts(&members, "'vehicles': [{'id': 'van', 'start': '0', 'capacity': 3}], 'customers': [");
    for (int c = 0; c < CUSTOMERS; c++)
        buffer_printf(&members, "{'id': 'c%d', 'location': '%d', 'demand': 1, 'window': [0, 999]}%s", c,
                      10 + c % 9 * 10, c < CUSTOMERS - 1 ? "," : "]");
    line_network_free(world->network);
    world->network = line_network(members.bytes);
    buffer_free(&members);
    world_join(world, FIRST, 1);
    world_join(world, SECOND, 1);
    REQUIRE(world_submit(world, (Settings){{.seconds = 1000}}, NULL) != NULL);
    for (int worker = FIRST; worker <= SECOND; worker++) {
        EXPECT(world->last[worker][MESSAGE_ASSIGN].assignment.divided);
        report(world, worker, 1, 0, (Tours){0});
    }
    EXPECT_NEAR(part_of(world, FIRST)->part.excerpt.customers.count +
                    part_of(world, SECOND)->part.excerpt.customers.count,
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
    int64_t number = part_of(world, FIRST)->part.number;
    report(world, FIRST, 1, 0, (Tours){0});
    EXPECT(world->counts[FIRST][MESSAGE_PART] == 2 && part_of(world, FIRST)->part.number == number);
    world_free(world);
}

static void a_lost_worker_loses_only_its_part(void) {
    World *world = begin();
    int lost = part_of(world, SECOND)->part.excerpt.customers.count;
    return_part(world, FIRST, 1);
    world_crash(world, SECOND);
    world_pass(world, 5);
    EXPECT_NEAR(part_of(world, FIRST)->part.excerpt.customers.count, lost);
    EXPECT_NEAR(part_of(world, FIRST)->plan.count, 0);
    return_part(world, FIRST, 1);
    EXPECT_NEAR(totals_soon(world).vehicles, CUSTOMERS);
    world_free(world);
}

static void a_wrong_part_is_rejected_and_lent_again(void) {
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
    int count = part_of(world, FIRST)->part.excerpt.customers.count, routes = (count + 2) / 3;
    return_part(world, FIRST, 3);
    EXPECT_NEAR(totals_soon(world).vehicles, CUSTOMERS - count + routes);
    EXPECT_NEAR(coordinator_overview(world->coordinator).counters.rejected_plans, 0);
    world_free(world);
}

RUN_TESTS(TEST(a_repeated_report_gets_the_same_part), TEST(a_lost_worker_loses_only_its_part),
          TEST(a_wrong_part_is_rejected_and_lent_again),
          TEST(after_a_restart_an_old_part_counts_for_nothing_and_a_new_one_does))
