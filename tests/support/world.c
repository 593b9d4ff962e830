#include "tests/support/world.h"

#include <stdlib.h>

#include "common/formats/problem_file.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

static void hold(World *world, int worker, int64_t old, int64_t task, int job) {
    for (int i = 0; i < MOST_HELD; i++) {
        if (world->held[worker][i].task == old) {
            world->held[worker][i].task = task;
            world->held[worker][i].job = job;
            return;
        }
    }
}

static bool record(void *context, const Peer *peer, const Message *message) {
    World *world = context;
    int to = peer->bytes[0];
    if (world->hung_up[to])
        return false;
    Message *kept = &world->last[to][message->type];
    Buffer encoded = {0};
    message_encode(message, &encoded);
    message_free(kept);
    EXPECT(message_decode(encoded.bytes, encoded.size, kept, &(Error){0}));
    world->counts[to][message->type]++;
    buffer_free(&encoded);
    if (message->type == MESSAGE_ASSIGN || message->type == MESSAGE_REVOKE)
        hold(world, to, message->task, 0, 0);
    if (message->type == MESSAGE_ASSIGN)
        hold(world, to, 0, message->task, (int)strtol(message->job, NULL, 10));
    return true;
}

static bool start_merge(void *context, int64_t job, const Partition *partition) {
    World *world = context;
    (void)job;
    world->merges++;
    world->merge_rows = partition->row_count;
    world->merge_columns = partition->column_count;
    return true;
}

static MergeAnswer stop_merge(void *context, int64_t job) {
    (void)context, (void)job;
    return (MergeAnswer){0};
}

void world_restart(World *world) {
    coordinator_free(world->coordinator);
    world->coordinator = coordinator_new((Outlet){world, record, start_merge, stop_merge, MERGES_AT_ONCE}, world->store,
                                         ++world->epoch, world->now, &(Error){0});
    REQUIRE(world->coordinator != NULL);
}

World *world_new(const char *state) {
    World *world = allocate(1, sizeof *world);
    REQUIRE((world->store = store_open(state, &(Error){0})) != NULL);
    world->network =
        line_network("'vehicles': [{'id': 'van', 'start': '0', 'open': true, 'capacity': 2}], 'customers': ["
                     "{'id': 'A', 'location': '10', 'demand': 1}, {'id': 'B', 'location': '20', 'demand': 1},"
                     "{'id': 'C', 'location': '-10', 'demand': 1}, {'id': 'D', 'location': '-20', 'demand': 1}]");
    for (int peer = 0; peer < PEERS; peer++) {
        world->roles[peer] = peer == CLIENT ? ROLE_CLIENT : ROLE_WORKER;
        world->revisions[peer] = REVISION_NEWEST;
    }
    world_restart(world);
    return world;
}

void world_free(World *world) {
    for (int peer = 0; peer < PEERS; peer++)
        for (int type = 0; type < MESSAGE_TYPES; type++)
            message_free(&world->last[peer][type]);
    coordinator_free(world->coordinator);
    store_close(world->store);
    line_network_free(world->network);
    free(world);
}

static void settle(World *world) {
    for (int turns = 0; coordinator_tick(world->coordinator, world->now) <= world->now; turns++)
        REQUIRE(turns < 10);
}

void world_pass(World *world, double seconds) {
    for (int step = 0; step < (int)ceil(seconds); step++) {
        world->now += min(1, seconds - step);
        for (int worker = FIRST; worker < PEERS; worker++)
            if (world->offers[worker])
                world_hello(world, worker);
        settle(world);
    }
}

void world_end_merge(World *world, int job) {
    coordinator_merged(world->coordinator, job, (MergeAnswer){0}, world->now);
    settle(world);
}

void world_send(World *world, int peer, Message message) {
    Buffer encoded = {0};
    Message decoded;
    message_encode(&message, &encoded);
    REQUIRE(message_decode(encoded.bytes, encoded.size, &decoded, &(Error){0}));
    coordinator_receive(world->coordinator, &(Peer){{(unsigned char)peer}, 1, world->roles[peer]}, &decoded,
                        world->now);
    message_free(&decoded);
    buffer_free(&encoded);
    settle(world);
}

static const JobStatus *ask(World *world, Message request) {
    int before = world->counts[CLIENT][MESSAGE_JOB];
    world_send(world, CLIENT, request);
    return world->counts[CLIENT][MESSAGE_JOB] > before ? &world->last[CLIENT][MESSAGE_JOB].status : NULL;
}

const JobStatus *world_submit(World *world, Settings settings, const char *token) {
    Buffer text = {0};
    problem_write_json(world->network->problem, &text);
    const JobStatus *status = ask(
        world,
        (Message){.type = MESSAGE_SUBMIT, .token = token, .content = {text.bytes, text.size}, .settings = settings});
    buffer_free(&text);
    return status;
}

const JobStatus *world_ask(World *world, MessageType type, const char *job) {
    return ask(world, (Message){.type = type, .job = job});
}

bool world_is(World *world, const char *job, JobState state) {
    const JobStatus *status = world_ask(world, MESSAGE_STATUS, job);
    return status && status_state(status) == state;
}

void world_hello(World *world, int worker) {
    int64_t tasks[MOST_HELD];
    Message hello = {.type = MESSAGE_HELLO,
                     .name = "w",
                     .islands = world->offers[worker],
                     .revision = world->revisions[worker],
                     .tasks = {tasks}};
    for (int i = 0; i < MOST_HELD; i++)
        if (world->held[worker][i].task)
            tasks[hello.tasks.count++] = world->held[worker][i].task;
    world_send(world, worker, hello);
}

void world_join(World *world, int worker, int islands) {
    world->offers[worker] = islands;
    world->hung_up[worker] = false;
    world_hello(world, worker);
}

void world_crash(World *world, int worker) {
    world->offers[worker] = 0;
    world->hung_up[worker] = true;
    memset(world->held[worker], 0, sizeof world->held[worker]);
}

int world_held(const World *world, int worker, int job) {
    int count = 0;
    for (int i = 0; i < MOST_HELD; i++)
        count += world->held[worker][i].job == job;
    return count;
}

void world_report(World *world, int worker, Report report, const char *routes) {
    const Message *assign = &world->last[worker][MESSAGE_ASSIGN];
    Tours plan = tours_of(world->network, routes);
    report.routes = plan;
    report.worths.items = (double[]){1, 1, 1, 1};
    report.worths.count = plan.count;
    world_send(
        world, worker,
        (Message){.type = MESSAGE_REPORT, .task = assign->task, .job = assign->job, .plan = plan, .report = report});
    tours_free(&plan);
}
