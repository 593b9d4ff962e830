/* What the parts of the coordinator share. */
#pragma once

#include "coordinator/coordinator.h"
#include "coordinator/job.h"

/* A worker, as the coordinator knows it. */
typedef struct Member {
    Peer peer;
    char name[128];
    int islands, tasks;
    double heard_at;
} Member;

struct Coordinator {
    Outlet outlet;
    double now;
    Job **jobs; /* in the order of submission */
    int job_count;
    Member **members;
    int member_count;
    int64_t last_task;
    Job *merging;
};

static inline void coordinator_send(const Coordinator *coordinator, const Peer *peer, const Message *message) {
    coordinator->outlet.send(coordinator->outlet.context, peer, message);
}

void reply_error(const Coordinator *coordinator, const Peer *peer, const Message *request, const char *code,
                 const char *text);

typedef void Handler(Coordinator *coordinator, const Peer *peer, Message *message);

/* requests.c: what clients ask. */
Handler on_submit, on_status, on_finish, on_result, on_fetch;

/* members.c: workers, their leases and their tasks. */
Handler on_hello, on_goodbye;
Member *members_find(const Coordinator *coordinator, const Peer *peer);
/* The island that the worker runs as `task`, or NULL. */
Seat *members_find_task(const Coordinator *coordinator, const Member *member, int64_t task, Job **job);
void members_expire(Coordinator *coordinator);
/* Deals islands to free workers, oldest job first. */
void members_deal(Coordinator *coordinator);
/* Takes the island's task from its worker. */
void members_revoke(Coordinator *coordinator, Seat *seat);

/* rounds.c: the course of a running job. */
Handler on_report;
/* Tells the job's islands to report once more and stop. */
void rounds_halt(Coordinator *coordinator, Job *job);
/* Does what has fallen due for the job, and returns in how many seconds the next thing does. */
double rounds_advance(Coordinator *coordinator, Job *job);
Assignment rounds_assignment(const Job *job, const Seat *seat);

/* migration.c */
/* The plan that the island should be sent now, or NULL. Counts it as sent. */
const Tours *migration_choose(Job *job, Seat *seat);

/* merging.c: when to merge, and what becomes of the answer. */
/* Starts the job's merge if one is wanted and none runs. */
void merging_start(Coordinator *coordinator, Job *job);
/* Wants a merge when it is time for one. Returns in how many seconds that is. */
double merging_schedule(Job *job);
void merging_answer(Coordinator *coordinator, const int *columns, int count);
void merging_apply(Job *job);
/* Cuts the job's merge short, if it has one running, and takes the answer that it has so far. */
void merging_stop(Coordinator *coordinator, const Job *job);
