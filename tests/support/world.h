/* A coordinator with a client and three workers, all driven by the test, on the test's own clock. */
#pragma once

#include "coordinator/front/coordinator.h"

enum { CLIENT, FIRST, SECOND, THIRD, PEERS, MOST_HELD = 16, MERGES_AT_ONCE = 2 };

typedef struct {
    Coordinator *coordinator;
    Store *store;
    Network *network; /* four customers A to D on open routes, two to a van; the best plan drives 40 */
    double now;
    uint64_t epoch;
    Message last[PEERS][MESSAGE_TYPES];
    int counts[PEERS][MESSAGE_TYPES];
    int merges, merge_rows, merge_columns;
    /* Of each worker. One that offers islands says hello each second. */
    int offers[PEERS], revisions[PEERS];
    bool hung_up[PEERS];
    Role roles[PEERS];
    struct {
        int64_t task;
        int job;
    } held[PEERS][MOST_HELD];
} World;

/* `state` is a folder, or NULL. */
World *world_new(const char *state);
void world_free(World *world);
/* As after kill -9: only the store is left. */
void world_restart(World *world);

void world_pass(World *world, double seconds);
/* Answers the job's merge, which has found nothing. */
void world_end_merge(World *world, int job);
void world_send(World *world, int peer, Message message);

/* Each returns the job's status, or NULL if it was refused. */
const JobStatus *world_submit(World *world, Settings settings, const char *token);
const JobStatus *world_ask(World *world, MessageType type, const char *job);
bool world_is(World *world, const char *job, JobState state);

void world_hello(World *world, int worker);
void world_join(World *world, int worker, int islands);
/* The worker's process ends: it loses its tasks and its connection. */
void world_crash(World *world, int worker);
/* How many tasks of that job it holds. */
int world_held(const World *world, int worker, int job);
/* For the task that the worker was assigned last. `routes` are as for tours_of. */
void world_report(World *world, int worker, Report report, const char *routes);
