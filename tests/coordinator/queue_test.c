/* The coordinator's rules for many jobs: shares, priorities, requests, crashes and restarts. */
#include "coordinator/scheduling/shares.h"
#include "tests/support/harness.h"
#include "tests/support/world.h"

static const Settings MINUTE = {.budget = {.seconds = 60}};

static const char *last_error(const World *world, int peer) { return world->last[peer][MESSAGE_ERROR].code; }

static void extend(World *world, const char *job, double seconds, const char *token) {
    world_send(world, CLIENT, (Message){.type = MESSAGE_EXTEND, .job = job, .seconds = seconds, .token = token});
}

static void expect_grants(Claim *claims, int count, int islands, const int *expected) {
    shares_allot(claims, count, islands);
    for (int i = 0; i < count; i++)
        EXPECT_NEAR(claims[i].granted, expected[i]);
}

static void equal_jobs_split_the_pool_and_the_older_go_first(void) {
    expect_grants((Claim[]){{0}, {0}, {0}}, 3, 8, (int[]){3, 3, 2});
    expect_grants((Claim[]){{0}, {0}, {0}}, 3, 2, (int[]){1, 1, 0});
    expect_grants((Claim[]){{0}, {.islands = 3}, {0}}, 3, 8, (int[]){3, 3, 2});
    expect_grants((Claim[]){{0}, {.islands = 3}}, 2, 0, (int[]){0, 0});
}

static void a_higher_priority_takes_all_but_pinned_islands(void) {
    expect_grants((Claim[]){{0}, {5}, {-1, 2, true}}, 3, 8, (int[]){0, 6, 2});
    expect_grants((Claim[]){{-1}, {5, 3}}, 2, 8, (int[]){5, 3});
}

static void a_wide_job_takes_the_whole_pool_and_cannot_be_starved(void) {
    expect_grants((Claim[]){{.islands = 9}, {0}}, 2, 4, (int[]){9, 0});
    expect_grants((Claim[]){{0, 1, true}, {.islands = 4}, {0, 1, false, true}, {0}}, 4, 4, (int[]){1, 0, 0, 3});
}

static void shares_follow_jobs_and_workers_as_they_come_and_go(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 4);
    world_submit(world, MINUTE, NULL);
    EXPECT(world_held(world, FIRST, 1) == 4);
    world_submit(world, MINUTE, NULL);
    EXPECT(world_held(world, FIRST, 1) == 2 && world_held(world, FIRST, 2) == 2);
    world_join(world, SECOND, 2);
    EXPECT(world_held(world, SECOND, 1) == 1 && world_held(world, SECOND, 2) == 1);
    world_join(world, FIRST, 2);
    world_ask(world, MESSAGE_CANCEL, "1");
    EXPECT(world_held(world, FIRST, 2) == 2 && world_held(world, SECOND, 2) == 2 &&
           world_is(world, "1", JOB_CANCELLED));
    world_free(world);
}

static void a_job_that_gives_way_keeps_its_plan_and_its_time(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_submit(world, MINUTE, NULL);
    world_pass(world, 5);
    world_report(world, FIRST, (Report){1}, "A C|B D");
    world_submit(world, (Settings){.budget = {.seconds = 100}, .priority = 1}, NULL);
    world_pass(world, 90);
    EXPECT(world_is(world, "1", JOB_QUEUED) && world_held(world, FIRST, 2) == 1);
    world_report(world, FIRST, (Report){1, true}, "A B|C D");
    const Message *assign = &world->last[FIRST][MESSAGE_ASSIGN];
    EXPECT(world_held(world, FIRST, 1) == 1 && assign->plan.count == 2 && assign->assignment.budget.seconds == 55);
    world_free(world);
}

static void a_repeated_submit_makes_no_second_job_even_after_a_restart(void) {
    World *world = world_new(NULL);
    world_submit(world, MINUTE, "once");
    world_restart(world);
    EXPECT(strcmp(world_submit(world, MINUTE, "once")->id, "1") == 0);
    EXPECT(strcmp(world_submit(world, MINUTE, "twice")->id, "2") == 0);
    world_free(world);
}

static void a_forgotten_job_frees_its_place_but_not_its_id(void) {
    World *world = world_new(NULL);
    coordinator_limit_jobs(world->coordinator, 1);
    world_submit(world, MINUTE, NULL);
    EXPECT(!world_submit(world, MINUTE, NULL) && strcmp(last_error(world, CLIENT), ERROR_LIMIT) == 0);
    EXPECT(!world_ask(world, MESSAGE_FORGET, "1") && strcmp(last_error(world, CLIENT), ERROR_UNFINISHED) == 0);
    world_ask(world, MESSAGE_CANCEL, "last");
    EXPECT(!world_ask(world, MESSAGE_FORGET, "last") && world_ask(world, MESSAGE_FORGET, "1"));
    world_restart(world);
    EXPECT(!world_ask(world, MESSAGE_STATUS, "1") && strcmp(world_submit(world, MINUTE, NULL)->id, "2") == 0);
    world_free(world);
}

static void an_extension_follows_the_budget_and_counts_once(void) {
    World *world = world_new(NULL);
    const Message *assign = &world->last[FIRST][MESSAGE_ASSIGN];
    world_join(world, FIRST, 1);
    world_submit(world, (Settings){.budget = {.iterations = 100}}, NULL);
    extend(world, "1", 30, "a");
    extend(world, "1", 30, "a");
    world_pass(world, 2);
    world_report(world, FIRST, (Report){1, true}, "A C|B D");
    world_end_merge(world, 1);
    world_pass(world, 1);
    EXPECT(assign->assignment.budget.seconds == 30 && !assign->assignment.budget.iterations && assign->plan.count == 2);
    world_report(world, FIRST, (Report){2, true}, "A B|C D");
    EXPECT(world_is(world, "1", JOB_DONE));
    world_restart(world);
    extend(world, "1", 30, "a");
    EXPECT(world_is(world, "1", JOB_DONE));
    extend(world, "1", 7, "b");
    world_hello(world, FIRST);
    EXPECT(world_is(world, "1", JOB_RUNNING) && assign->assignment.budget.seconds == 7 && assign->plan.count == 2);
    world_free(world);
}

static void a_restart_keeps_plans_pool_and_time_and_the_islands_search_on(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_submit(world, MINUTE, NULL);
    world_report(world, FIRST, (Report){1}, "A C|B D");
    world_pass(world, 3);
    world_report(world, FIRST, (Report){2}, "A D|B C");
    world_pass(world, 2);
    world_restart(world);
    const JobStatus *status = world_ask(world, MESSAGE_STATUS, "1");
    EXPECT(status->seconds == 3 && status->totals.distance == 10 + 20 + 20 + 40);
    world_hello(world, FIRST);
    EXPECT(world->counts[FIRST][MESSAGE_REVOKE] == 0 && world->counts[FIRST][MESSAGE_ASSIGN] == 1);
    world_report(world, FIRST, (Report){9, .seconds = 25}, "A C|B D");
    EXPECT(world_ask(world, MESSAGE_STATUS, "1")->seconds == 25);
    world_pass(world, 30);
    EXPECT(world->merge_columns == 2 + 4);
    world_free(world);
}

static void an_extension_starts_the_islands_from_different_plans(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_join(world, SECOND, 1);
    world_submit(world, MINUTE, NULL);
    world_report(world, FIRST, (Report){1, true}, "A B|C D");
    world_report(world, SECOND, (Report){1, true}, "A C|B D");
    world_restart(world);
    extend(world, "1", 30, NULL);
    const Tours *first = &world->last[FIRST][MESSAGE_ASSIGN].plan, *second = &world->last[SECOND][MESSAGE_ASSIGN].plan;
    world_pass(world, 1);
    REQUIRE(first->count == 2 && second->count == 2);
    EXPECT(first->items->sites[2] == 1 && second->items->sites[2] == 2); /* B, and C */
    world_free(world);
}

static void several_jobs_merge_at_once_and_the_rest_take_turns(void) {
    World *world = world_new(NULL);
    for (int worker = FIRST; worker <= THIRD; worker++) {
        world_join(world, worker, 1);
        world_submit(world, (Settings){.budget = {.seconds = 60}, .islands = 1}, NULL);
        world_report(world, worker, (Report){1}, "A C|B D");
    }
    world_pass(world, 30);
    EXPECT(world->merges == MERGES_AT_ONCE);
    world_end_merge(world, 2);
    EXPECT(world->merges == MERGES_AT_ONCE + 1);
    world_free(world);
}

/* A job of a minute on two workers, whose coordinator has just been restarted. */
static World *restarted(int islands) {
    World *world = world_new(NULL);
    world_join(world, FIRST, islands);
    world_join(world, SECOND, islands);
    world_submit(world, MINUTE, NULL);
    world_pass(world, 1);
    world_restart(world);
    return world;
}

static void after_a_restart_a_job_waits_for_all_its_workers_plans(void) {
    World *world = restarted(1);
    world_hello(world, FIRST);
    world_report(world, FIRST, (Report){1, true, .seconds = 60}, "A C|B D");
    world_hello(world, SECOND);
    world_report(world, SECOND, (Report){1, true, .seconds = 60}, "A B|C D");
    EXPECT(world_is(world, "1", JOB_DONE) && world_ask(world, MESSAGE_STATUS, "1")->totals.distance == 40);
    world_free(world);
}

static void an_extension_and_a_second_restart_before_the_workers_are_back_lose_nothing(void) {
    World *world = restarted(1);
    extend(world, "1", 20 * 86400, "long");
    extend(world, "1", 20 * 86400, "long");
    world_restart(world);
    world_pass(world, 1);
    EXPECT(world_ask(world, MESSAGE_STATUS, "1")->islands == 2 && !world->counts[CLIENT][MESSAGE_ERROR]);
    world_report(world, FIRST, (Report){1, true, .seconds = 60}, "A B|C D");
    world_report(world, SECOND, (Report){1, true, .seconds = 60}, "A B|C D");
    EXPECT(world_is(world, "1", JOB_RUNNING) &&
           world->last[FIRST][MESSAGE_ASSIGN].assignment.budget.seconds == 20 * 86400);
    world_free(world);
}

static void a_worker_with_many_islands_is_one_crash_also_after_restarts(void) {
    for (int restart = 0; restart < 4; restart++) {
        World *world = restarted(8);
        world->epoch += (uint64_t)restart;
        world_restart(world);
        world_pass(world, 1);
        world_crash(world, SECOND);
        world_pass(world, 4);
        EXPECT(world_ask(world, MESSAGE_STATUS, "1")->islands == 8);
        world_free(world);
    }
}

static void a_job_that_the_remaining_workers_have_refused_blocks_no_other(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_join(world, SECOND, 1);
    world_submit(world, (Settings){.priority = 1}, NULL);
    world_submit(world, MINUTE, NULL);
    world_send(world, FIRST, (Message){.type = MESSAGE_REFUSE, .task = world->held[FIRST][0].task, .text = "too new"});
    world_crash(world, SECOND);
    world_pass(world, 5);
    EXPECT(world_held(world, FIRST, 2) == 1);
    world_free(world);
}

static void a_client_sees_no_plan_that_a_crash_could_take_back(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_submit(world, MINUTE, NULL);
    world_pass(world, 1);
    world_report(world, FIRST, (Report){1}, "A|B|C|D");
    world_report(world, FIRST, (Report){2}, "A B|C D");
    EXPECT(world_ask(world, MESSAGE_STATUS, "1")->totals.vehicles != 2);
    world_send(world, CLIENT, (Message){.type = MESSAGE_RESULT, .job = "1"});
    EXPECT_HOLDS(world->last[CLIENT][MESSAGE_PLAN].content.bytes, "\"distance\": 40,");
    world_restart(world);
    EXPECT(world_ask(world, MESSAGE_STATUS, "1")->totals.distance == 40);
    world_free(world);
}

static void a_job_that_keeps_crashing_workers_fails_alone(void) {
    World *world = world_new(NULL);
    world_submit(world, (Settings){.budget = {.seconds = 1000}}, NULL);
    world_submit(world, (Settings){.budget = {.seconds = 1000}}, NULL);
    int crashes = 0;
    for (int second = 0; second < 900 && !world_is(world, "2", JOB_FAILED); second++) {
        world_join(world, FIRST, 2);
        if (world_held(world, FIRST, 2)) {
            world_crash(world, FIRST);
            world_pass(world, 3);
            crashes++;
        } else {
            world_pass(world, 1);
            world_report(world, FIRST, (Report){second + 1}, "A B|C D");
        }
    }
    EXPECT(world_is(world, "2", JOB_FAILED) && crashes >= 6 && crashes < 12);
    EXPECT_HOLDS(world_ask(world, MESSAGE_STATUS, "2")->reason, "a worker was lost");
    world_join(world, FIRST, 2);
    EXPECT(world_held(world, FIRST, 1) == 2);
    world_free(world);
}

static void many_workers_lost_at_once_are_one_crash(void) {
    World *world = world_new(NULL);
    world_submit(world, MINUTE, NULL);
    for (int outage = 0; outage < 3; outage++) {
        for (int worker = FIRST; worker < PEERS; worker++)
            world_join(world, worker, 2);
        EXPECT(world_ask(world, MESSAGE_STATUS, "1")->islands == 6);
        for (int worker = FIRST; worker < PEERS; worker++)
            world_crash(world, worker);
        world_pass(world, 4);
    }
    EXPECT(world_is(world, "1", JOB_QUEUED));
    world_free(world);
}

static void a_job_fails_only_once_every_worker_has_refused_it(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_join(world, SECOND, 1);
    world_submit(world, (Settings){.islands = 1}, NULL);
    for (int worker = FIRST; worker <= SECOND; worker++) {
        EXPECT(world_held(world, worker, 1) == 1);
        world_send(world, worker,
                   (Message){.type = MESSAGE_REFUSE, .task = world->held[worker][0].task, .text = "too new"});
    }
    EXPECT(world_is(world, "1", JOB_FAILED));
    EXPECT_HOLDS(world_ask(world, MESSAGE_STATUS, "1")->reason, "no worker can run it: too new");
    world_free(world);
}

static void an_island_that_ends_on_a_wrong_plan_does_not_end_the_job(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_join(world, SECOND, 1);
    world_submit(world, (Settings){.islands = 1}, NULL);
    world_report(world, FIRST, (Report){1, true}, "A B C D");
    EXPECT(world_is(world, "1", JOB_RUNNING) && world_held(world, SECOND, 1) == 1);
    world_free(world);
}

static void each_role_has_its_own_messages(void) {
    World *world = world_new(NULL);
    world_join(world, FIRST, 1);
    world_submit(world, MINUTE, NULL);
    world_send(world, FIRST, (Message){.type = MESSAGE_CANCEL, .job = "1"});
    world_send(world, CLIENT, (Message){.type = MESSAGE_HELLO, .name = "w", .islands = 1});
    EXPECT(strcmp(last_error(world, FIRST), ERROR_DENIED) == 0 && strcmp(last_error(world, CLIENT), ERROR_DENIED) == 0);
    EXPECT(world_is(world, "1", JOB_RUNNING) && coordinator_overview(world->coordinator).workers == 1);
    world->roles[FIRST] = ROLE_NONE;
    world_hello(world, FIRST);
    EXPECT(world_is(world, "1", JOB_QUEUED) && coordinator_overview(world->coordinator).workers == 0);
    world_free(world);
}

RUN_TESTS(TEST(equal_jobs_split_the_pool_and_the_older_go_first), TEST(a_higher_priority_takes_all_but_pinned_islands),
          TEST(a_wide_job_takes_the_whole_pool_and_cannot_be_starved),
          TEST(shares_follow_jobs_and_workers_as_they_come_and_go),
          TEST(a_job_that_gives_way_keeps_its_plan_and_its_time),
          TEST(a_repeated_submit_makes_no_second_job_even_after_a_restart),
          TEST(a_forgotten_job_frees_its_place_but_not_its_id), TEST(an_extension_follows_the_budget_and_counts_once),
          TEST(a_restart_keeps_plans_pool_and_time_and_the_islands_search_on),
          TEST(an_extension_starts_the_islands_from_different_plans),
          TEST(several_jobs_merge_at_once_and_the_rest_take_turns),
          TEST(after_a_restart_a_job_waits_for_all_its_workers_plans),
          TEST(an_extension_and_a_second_restart_before_the_workers_are_back_lose_nothing),
          TEST(a_worker_with_many_islands_is_one_crash_also_after_restarts),
          TEST(a_job_that_the_remaining_workers_have_refused_blocks_no_other),
          TEST(a_client_sees_no_plan_that_a_crash_could_take_back), TEST(a_job_that_keeps_crashing_workers_fails_alone),
          TEST(many_workers_lost_at_once_are_one_crash), TEST(a_job_fails_only_once_every_worker_has_refused_it),
          TEST(an_island_that_ends_on_a_wrong_plan_does_not_end_the_job), TEST(each_role_has_its_own_messages))
