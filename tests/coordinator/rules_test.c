/* The coordinator's rules for one job: rounds, migration, leases and limits. */
#include "tests/support/harness.h"
#include "tests/support/world.h"

/* A job with an island on each of `workers`. */
static World *begin(Budget budget, int workers) {
    World *world = world_new(NULL);
    for (int worker = FIRST; worker < FIRST + workers; worker++)
        world_join(world, worker, 1);
    world_submit(world, (Settings){.budget = budget}, "once");
    return world;
}

static void report(World *world, int worker, int round, const char *routes, bool final) {
    world_report(world, worker, (Report){round, final}, routes);
}

static const JobStatus *status(World *world) { return world_ask(world, MESSAGE_STATUS, "last"); }

static int migrant_routes(const World *world, int worker) { return world->last[worker][MESSAGE_MIGRATE].plan.count; }

static void islands_get_their_own_strategies_and_seeds(void) {
    World *world = begin((Budget){.seconds = 60}, 2);
    const Assignment *first = &world->last[FIRST][MESSAGE_ASSIGN].assignment,
                     *second = &world->last[SECOND][MESSAGE_ASSIGN].assignment;
    EXPECT(strcmp(first->strategy, second->strategy) != 0 && first->seed != second->seed &&
           first->budget.seconds == 60);
    world_free(world);
}

static void a_wrong_plan_is_rejected(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    report(world, FIRST, 1, "A B C D", false);
    report(world, FIRST, 2, "A B|A C|D", false);
    Tour stray = {(int[]){7, 999, 5}, 3, 0};
    world_send(
        world, FIRST,
        (Message){.type = MESSAGE_REPORT, .task = world->held[FIRST][0].task, .plan = {&stray, 1}, .report = {3}});
    world_pass(world, 1);
    EXPECT(!status(world)->has_plan && coordinator_overview(world->coordinator).counters.rejected_plans == 3);
    report(world, FIRST, 4, "A B|C D", false);
    world_pass(world, 1);
    EXPECT(status(world)->has_plan && status(world)->totals.distance == 40);
    world_free(world);
}

static void a_smaller_fleet_goes_to_everyone_and_a_shorter_plan_only_late(void) {
    World *world = begin((Budget){.seconds = 60}, 3);
    report(world, FIRST, 1, "A C|B D", false);
    report(world, THIRD, 1, "A|B|C D", false);
    EXPECT(migrant_routes(world, THIRD) == 2);
    report(world, FIRST, 2, "A B|C D", false);
    report(world, SECOND, 1, "C B|D A", false);
    EXPECT(migrant_routes(world, FIRST) == 0 && migrant_routes(world, SECOND) == 0);
    world_pass(world, 40);
    report(world, SECOND, 2, "C B|D A", false);
    EXPECT(migrant_routes(world, SECOND) == 2);
    world_free(world);
}

static void worse_plans_travel_as_parents_but_not_to_a_worker_of_the_first_revision(void) {
    World *world = world_new(NULL);
    world->revisions[SECOND] = REVISION_FIRST;
    world_join(world, FIRST, 1);
    world_join(world, SECOND, 1);
    world_submit(world, (Settings){.budget = {.seconds = 60}}, NULL);
    report(world, SECOND, 1, "A C|B D", false);
    report(world, FIRST, 1, "A B|C D", false);
    report(world, SECOND, 2, "A C|B D", false);
    EXPECT(world->last[FIRST][MESSAGE_MIGRATE].parents.count == 2);
    EXPECT(world->last[SECOND][MESSAGE_MIGRATE].parents.count == 0);
    world_free(world);
}

static void a_problem_with_fleet_rules_waits_for_a_worker_that_can_read_it(void) {
    World *world = world_new(NULL);
    world->revisions[FIRST] = REVISION_PARENTS;
    world_join(world, FIRST, 2);
    Vehicle *van = world->network->problem->vehicles;
    van->max_orders = 2;
    world_submit(world, (Settings){.budget = {.seconds = 60}}, NULL);
    van->max_orders = UNLIMITED;
    world_submit(world, (Settings){.budget = {.seconds = 60}}, NULL);
    world_pass(world, 1);
    EXPECT(world_is(world, "1", JOB_QUEUED) && world_held(world, FIRST, 1) == 0 && world_held(world, FIRST, 2) == 2);
    const char *reason = world_ask(world, MESSAGE_STATUS, "1")->reason;
    EXPECT(reason && strstr(reason, "upgrade"));
    world_join(world, SECOND, 1);
    world_pass(world, 1);
    EXPECT(!world_ask(world, MESSAGE_STATUS, "1")->reason);
    EXPECT(world_held(world, SECOND, 1) == 1 && world_held(world, FIRST, 1) == 0);
    world_free(world);
}

static void a_lost_worker_returns_its_islands_to_the_queue(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    world_pass(world, 2);
    report(world, FIRST, 1, "A C|B D", false);
    world->offers[FIRST] = 0;
    world_pass(world, LEASE_SECONDS);
    EXPECT(world_is(world, "1", JOB_RUNNING));
    world_pass(world, 1000);
    EXPECT(world_is(world, "1", JOB_QUEUED) && status(world)->seconds == 2);
    world_join(world, SECOND, 1);
    const Message *assign = &world->last[SECOND][MESSAGE_ASSIGN];
    EXPECT(assign->plan.count == 2 && assign->assignment.budget.seconds == 58);
    world_free(world);
}

static void a_worker_that_was_cut_off_brings_back_its_plan_but_cannot_end_the_job(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    world->offers[FIRST] = 0;
    world_pass(world, LEASE_SECONDS + 1);
    world_join(world, SECOND, 1);
    world_hello(world, FIRST);
    report(world, FIRST, 2, "A B|C D", true);
    world_pass(world, 1);
    EXPECT(world_is(world, "1", JOB_RUNNING) && status(world)->totals.distance == 40);
    world_free(world);
}

static void a_worker_that_has_hung_up_is_not_waited_for(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    world_crash(world, FIRST);
    world_pass(world, 3);
    EXPECT(world_is(world, "1", JOB_QUEUED));
    world_free(world);
}

static void a_coordinator_that_was_held_up_blames_no_worker(void) {
    World *world = begin((Budget){.seconds = 600}, 1);
    coordinator_tick(world->coordinator, world->now += 100);
    EXPECT(world->counts[FIRST][MESSAGE_REVOKE] == 0);
    world_free(world);
}

static void a_short_job_on_a_frozen_worker_gets_its_time_elsewhere(void) {
    World *world = begin((Budget){.seconds = 1}, 1);
    world->offers[FIRST] = 0;
    world_pass(world, 30);
    world_join(world, SECOND, 1);
    EXPECT(world->last[SECOND][MESSAGE_ASSIGN].assignment.budget.seconds == 1);
    world_free(world);
}

static void a_lost_assignment_or_answer_is_repeated(void) {
    World *world = begin((Budget){.iterations = 1000}, 1);
    world->held[FIRST][0].task = 0;
    world_pass(world, 3 * HELLO_SECONDS);
    EXPECT(world->counts[FIRST][MESSAGE_ASSIGN] == 2);
    report(world, FIRST, 1, "A B|C D", false);
    report(world, FIRST, 1, "A B|C D", false);
    EXPECT(world->counts[FIRST][MESSAGE_MIGRATE] == 2 && world->last[FIRST][MESSAGE_MIGRATE].round == 1);
    world_free(world);
}

static void report_iterations(World *world, int worker, int round, const char *routes) {
    world_report(world, worker, (Report){round, .iterations = round * 50000L}, routes);
}

static void in_lockstep_a_round_waits_for_every_island_and_for_a_merge_that_has_had_its_time(void) {
    World *world = begin((Budget){.iterations = 1000000}, 2);
    int round = 0;
    while (world->counts[FIRST][MESSAGE_MIGRATE] == round && ++round < 20) {
        report_iterations(world, SECOND, round, "A C|B D");
        EXPECT(world->counts[SECOND][MESSAGE_MIGRATE] == round - 1);
        report_iterations(world, FIRST, round, "A D|B C");
    }
    EXPECT(world->merges == 1 && world->counts[FIRST][MESSAGE_MIGRATE] == round - 1);
    world_end_merge(world, 1);
    EXPECT(world->counts[FIRST][MESSAGE_MIGRATE] == round);
    world_free(world);
}

static void a_stall_counts_from_the_last_better_plan(void) {
    World *world = begin((Budget){.stall = 5}, 1);
    report(world, FIRST, 1, "A C|B D", false);
    world_pass(world, 4);
    report(world, FIRST, 2, "A B|C D", false);
    world_pass(world, 4);
    report(world, FIRST, 3, "C D|A B", false);
    EXPECT(world->counts[FIRST][MESSAGE_HALT] == 0);
    world_pass(world, 1);
    EXPECT(world->counts[FIRST][MESSAGE_HALT] == 1);
    report(world, FIRST, 4, "A B|C D", true);
    EXPECT(strcmp(status(world)->state, "done") == 0);
    world_free(world);
}

static void a_job_whose_islands_never_report_is_tried_again_and_then_fails(void) {
    World *world = begin((Budget){.seconds = 1}, 1);
    world_pass(world, 1 + LEASE_SECONDS + 3);
    EXPECT(world_is(world, "1", JOB_RUNNING) && world->counts[FIRST][MESSAGE_ASSIGN] == 2);
    world_pass(world, 100);
    EXPECT(world_is(world, "1", JOB_FAILED) && !status(world)->has_plan);
    world_free(world);
}

static void a_job_that_is_told_to_finish_ends_with_a_plan_whatever_its_islands_do(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    world_ask(world, MESSAGE_FINISH, "1");
    world_pass(world, 3);
    EXPECT(world_is(world, "1", JOB_DONE) && status(world)->totals.unassigned == 4);
    world_free(world);
}

static void wrong_plans_use_none_of_a_jobs_time(void) {
    World *world = begin((Budget){.seconds = 60}, 1);
    for (int round = 1; round <= 4; round++)
        world_report(world, FIRST, (Report){round, .seconds = 1000}, "A B C D");
    EXPECT(world_is(world, "1", JOB_RUNNING) && status(world)->seconds == 0);
    world_report(world, FIRST, (Report){5}, "A B C D");
    EXPECT(world_is(world, "1", JOB_FAILED));
    world_free(world);
}

static void in_lockstep_a_leaving_workers_plan_is_kept(void) {
    World *world = begin((Budget){.iterations = 1000}, 2);
    report(world, FIRST, 1, "A B|C D", false);
    world->offers[FIRST] = 0;
    world_send(world, FIRST, (Message){.type = MESSAGE_GOODBYE});
    world_pass(world, 1);
    EXPECT(status(world)->totals.distance == 40);
    world_free(world);
}

RUN_TESTS(TEST(islands_get_their_own_strategies_and_seeds), TEST(a_wrong_plan_is_rejected),
          TEST(a_smaller_fleet_goes_to_everyone_and_a_shorter_plan_only_late),
          TEST(worse_plans_travel_as_parents_but_not_to_a_worker_of_the_first_revision),
          TEST(a_problem_with_fleet_rules_waits_for_a_worker_that_can_read_it),
          TEST(a_lost_worker_returns_its_islands_to_the_queue),
          TEST(a_worker_that_was_cut_off_brings_back_its_plan_but_cannot_end_the_job),
          TEST(a_worker_that_has_hung_up_is_not_waited_for), TEST(a_coordinator_that_was_held_up_blames_no_worker),
          TEST(a_short_job_on_a_frozen_worker_gets_its_time_elsewhere), TEST(a_lost_assignment_or_answer_is_repeated),
          TEST(in_lockstep_a_round_waits_for_every_island_and_for_a_merge_that_has_had_its_time),
          TEST(a_stall_counts_from_the_last_better_plan),
          TEST(a_job_whose_islands_never_report_is_tried_again_and_then_fails),
          TEST(a_job_that_is_told_to_finish_ends_with_a_plan_whatever_its_islands_do),
          TEST(wrong_plans_use_none_of_a_jobs_time), TEST(in_lockstep_a_leaving_workers_plan_is_kept))
