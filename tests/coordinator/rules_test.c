/* The coordinator's rules, driven by messages and a clock of the test's own. */
#include <stdlib.h>

#include "common/formats/problem_file.h"
#include "coordinator/coordinator.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

enum { CLIENT, FIRST, SECOND, THIRD, PEERS };

typedef struct {
    Coordinator *coordinator;
    Network *network;
    double now;
    Message last[PEERS][MESSAGE_TYPES];
    int counts[PEERS][MESSAGE_TYPES];
    int merges;
} World;

static void record(void *context, const Peer *peer, const Message *message) {
    World *world = context;
    Message *kept = &world->last[peer->bytes[0]][message->type];
    Buffer encoded = {0};
    message_encode(message, &encoded);
    message_free(kept);
    EXPECT(message_decode(encoded.bytes, encoded.size, kept, &(Error){0}));
    world->counts[peer->bytes[0]][message->type]++;
    buffer_free(&encoded);
}

static bool start_merge(void *context, const Partition *partition) {
    ((World *)context)->merges += partition->column_count > 0;
    return true;
}

static int *stop_merge(void *context, int *count) {
    (void)context;
    *count = 0;
    return NULL;
}

static void pass(World *world, double seconds) { coordinator_tick(world->coordinator, world->now += seconds); }

static void send(World *world, int peer, Message message) {
    Buffer encoded = {0};
    Message decoded;
    message_encode(&message, &encoded);
    REQUIRE(message_decode(encoded.bytes, encoded.size, &decoded, &(Error){0}));
    coordinator_receive(world->coordinator, &(Peer){{(unsigned char)peer}, 1}, &decoded, world->now);
    message_free(&decoded);
    buffer_free(&encoded);
    pass(world, 0);
}

static void submit(World *world, Settings settings) {
    Buffer text = {0};
    problem_write_json(world->network->problem, &text);
    send(world, CLIENT,
         (Message){.type = MESSAGE_SUBMIT, .token = "once", .content = {text.bytes, text.size}, .settings = settings});
    buffer_free(&text);
}

static int64_t task_of(const World *world, int worker) { return world->last[worker][MESSAGE_ASSIGN].task; }

static void hello(World *world, int worker, bool with_task) {
    send(world, worker,
         (Message){.type = MESSAGE_HELLO,
                   .name = "w",
                   .islands = 1,
                   .tasks = {(int64_t[]){task_of(world, worker)}, with_task}});
}

/* A job on open routes, with an island on each of `workers`. */
static World *begin(Budget budget, int workers) {
    World *world = allocate(1, sizeof *world);
    world->coordinator = coordinator_new((Outlet){world, record, start_merge, stop_merge}, 1);
    world->network =
        line_network("'vehicles': [{'id': 'van', 'start': '0', 'open': true, 'capacity': 2}], 'customers': ["
                     "{'id': 'A', 'location': '10', 'demand': 1}, {'id': 'B', 'location': '20', 'demand': 1},"
                     "{'id': 'C', 'location': '-10', 'demand': 1}, {'id': 'D', 'location': '-20', 'demand': 1}]");
    for (int worker = FIRST; worker < FIRST + workers; worker++)
        hello(world, worker, false);
    submit(world, (Settings){.budget = budget});
    return world;
}

static void end(World *world) {
    for (int peer = 0; peer < PEERS; peer++)
        for (int type = 0; type < MESSAGE_TYPES; type++)
            message_free(&world->last[peer][type]);
    coordinator_free(world->coordinator);
    line_network_free(world->network);
    free(world);
}

static void report(World *world, int worker, int round, const char *routes, bool final) {
    Tours plan = tours_of(world->network, routes);
    send(world, worker,
         (Message){.type = MESSAGE_REPORT,
                   .task = task_of(world, worker),
                   .plan = plan,
                   .report = {round, final, .routes = plan, .worths = {(double[]){1, 1, 1, 1}, plan.count}}});
    tours_free(&plan);
}

static const JobStatus *status(World *world) {
    send(world, CLIENT, (Message){.type = MESSAGE_STATUS, .job = "last"});
    return &world->last[CLIENT][MESSAGE_JOB].status;
}

static int migrant_routes(const World *world, int worker) { return world->last[worker][MESSAGE_MIGRATE].plan.count; }

static void islands_get_their_own_strategies_and_seeds(void) {
    World *world = begin((Budget){.seconds = 60}, 2);
    const Assignment *first = &world->last[FIRST][MESSAGE_ASSIGN].assignment,
                     *second = &world->last[SECOND][MESSAGE_ASSIGN].assignment;
    EXPECT(strcmp(first->strategy, second->strategy) != 0 && first->seed != second->seed &&
           first->budget.seconds == 60);
    end(world);
}

static void a_repeated_submit_makes_no_second_job(void) {
    World *world = begin((Budget){.seconds = 60}, 0);
    submit(world, (Settings){0});
    EXPECT(strcmp(status(world)->id, "1") == 0);
    end(world);
}

static void a_wrong_plan_is_rejected(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    report(world, FIRST, 1, "A B C D", false);
    report(world, FIRST, 2, "A B|A C|D", false);
    Tour stray = {(int[]){7, 999, 5}, 3, 0};
    send(world, FIRST,
         (Message){.type = MESSAGE_REPORT, .task = task_of(world, FIRST), .plan = {&stray, 1}, .report = {3}});
    EXPECT(!status(world)->has_plan);
    report(world, FIRST, 4, "A B|C D", false);
    EXPECT(status(world)->has_plan && status(world)->totals.distance == 40);
    end(world);
}

static void a_smaller_fleet_goes_to_everyone_and_a_shorter_plan_along_the_ring(void) {
    World *world = begin((Budget){.seconds = 60}, 3);
    report(world, FIRST, 1, "A C|B D", false);
    report(world, THIRD, 1, "A|B|C D", false);
    EXPECT(migrant_routes(world, THIRD) == 2);
    report(world, FIRST, 2, "A B|C D", false);
    report(world, THIRD, 2, "D B|A C", false);
    report(world, SECOND, 1, "C B|D A", false);
    EXPECT(migrant_routes(world, FIRST) == 0 && migrant_routes(world, SECOND) == 2 &&
           migrant_routes(world, THIRD) == 0);
    end(world);
}

static void a_lost_worker_returns_its_islands_to_the_queue(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    report(world, FIRST, 1, "A C|B D", false);
    pass(world, LEASE_SECONDS + 1);
    pass(world, 1000);
    EXPECT(strcmp(status(world)->state, "queued") == 0 && status(world)->seconds == LEASE_SECONDS + 1);
    hello(world, SECOND, false);
    const Message *assign = &world->last[SECOND][MESSAGE_ASSIGN];
    EXPECT(assign->plan.count == 2 && assign->assignment.budget.seconds == 60 - LEASE_SECONDS - 1);
    int revoked = world->counts[FIRST][MESSAGE_REVOKE];
    hello(world, FIRST, true);
    report(world, FIRST, 2, "A B|C D", true);
    EXPECT(world->counts[FIRST][MESSAGE_REVOKE] == revoked + 1 && strcmp(status(world)->state, "running") == 0);
    end(world);
}

static void a_lost_assignment_or_answer_is_repeated(void) {
    World *world = begin((Budget){.iterations = 1000}, 1);
    pass(world, HELLO_SECONDS);
    hello(world, FIRST, false);
    hello(world, FIRST, true);
    EXPECT(world->counts[FIRST][MESSAGE_ASSIGN] == 2);
    report(world, FIRST, 1, "A B|C D", false);
    report(world, FIRST, 1, "A B|C D", false);
    EXPECT(world->counts[FIRST][MESSAGE_MIGRATE] == 2 && world->last[FIRST][MESSAGE_MIGRATE].round == 1);
    end(world);
}

static void in_lockstep_a_round_waits_for_every_island_and_for_the_merge(void) {
    World *world = begin((Budget){.iterations = 1000}, 2);
    int round = 0;
    while (!world->merges && ++round < 20) {
        report(world, SECOND, round, "A C|B D", false);
        EXPECT(world->counts[SECOND][MESSAGE_MIGRATE] == round - 1);
        report(world, FIRST, round, "A D|B C", false);
        EXPECT(world->counts[SECOND][MESSAGE_MIGRATE] == round);
    }
    report(world, FIRST, round + 1, "A D|B C", false);
    report(world, SECOND, round + 1, "A C|B D", false);
    EXPECT(world->merges == 1 && world->counts[FIRST][MESSAGE_MIGRATE] == round);
    coordinator_merged(world->coordinator, NULL, 0, world->now);
    pass(world, 0);
    EXPECT(world->counts[FIRST][MESSAGE_MIGRATE] == round + 1);
    end(world);
}

static void a_stall_counts_from_the_last_better_plan(void) {
    World *world = begin((Budget){.stall = 5}, 1);
    report(world, FIRST, 1, "A C|B D", false);
    pass(world, 4);
    report(world, FIRST, 2, "A B|C D", false);
    pass(world, 4);
    report(world, FIRST, 3, "C D|A B", false);
    EXPECT(world->counts[FIRST][MESSAGE_HALT] == 0);
    pass(world, 1);
    EXPECT(world->counts[FIRST][MESSAGE_HALT] == 1);
    report(world, FIRST, 4, "A B|C D", true);
    EXPECT(strcmp(status(world)->state, "done") == 0);
    end(world);
}

static void a_job_whose_islands_never_report_still_ends_with_a_plan(void) {
    World *world = begin((Budget){.seconds = 1}, 1);
    pass(world, 1);
    pass(world, 3);
    EXPECT(strcmp(status(world)->state, "done") == 0 && status(world)->totals.unassigned == 4);
    end(world);
}

RUN_TESTS(TEST(islands_get_their_own_strategies_and_seeds), TEST(a_repeated_submit_makes_no_second_job),
          TEST(a_wrong_plan_is_rejected), TEST(a_smaller_fleet_goes_to_everyone_and_a_shorter_plan_along_the_ring),
          TEST(a_lost_worker_returns_its_islands_to_the_queue), TEST(a_lost_assignment_or_answer_is_repeated),
          TEST(in_lockstep_a_round_waits_for_every_island_and_for_the_merge),
          TEST(a_stall_counts_from_the_last_better_plan), TEST(a_job_whose_islands_never_report_still_ends_with_a_plan))
