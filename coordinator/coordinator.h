/* The coordinator's rules: who runs what, when a lease ends, which plan migrates, when to merge and when to save. They
 * are functions of messages and of a clock that is passed in. All that they do goes through an Outlet and a Store. */
#pragma once

#include "common/base/log.h"
#include "common/model/problem_cache.h"
#include "coordinator/merge/partition.h"
#include "coordinator/store/store.h"
#include "proto/message.h"
#include "proto/transport/peer.h"

enum { USUAL_MOST_JOBS = 10000, MOST_JOBS = 100000, MOST_WORKERS = 4096 };

typedef struct {
    void *context;
    /* False if the peer is known to be gone. */
    bool (*send)(void *context, const Peer *peer, const Message *message);
    /* One merge runs at a time. Unless it is stopped, it is answered by coordinator_merged. */
    bool (*start_merge)(void *context, const Partition *partition);
    /* Ends it early, and returns the columns that it has chosen so far, to be freed. */
    int *(*stop_merge)(void *context, int *count);
    Log log;
    ProblemCache *cache; /* may be NULL */
} Outlet;

typedef struct Coordinator Coordinator;

/* Goes on with the jobs in the store. `epoch` sets this coordinator's task numbers apart from those of any other. */
Coordinator *coordinator_new(Outlet outlet, Store *store, uint64_t epoch, double now, Error *error);
/* Saves what a crash would lose. False if the store cannot take it. */
bool coordinator_save(Coordinator *coordinator, Error *error);
void coordinator_free(Coordinator *coordinator);

void coordinator_limit_jobs(Coordinator *coordinator, int most);

/* May take over what the message points to; the caller frees the message all the same. */
void coordinator_receive(Coordinator *coordinator, const Peer *peer, Message *message, double now);
/* For a message that could not be decoded. */
void coordinator_refuse(Coordinator *coordinator, const Peer *peer, const Message *message, const Error *error);
void coordinator_merged(Coordinator *coordinator, const int *columns, int count, double now);

/* Does what has fallen due. Returns the time by which it should be called again, at most a second away. */
double coordinator_tick(Coordinator *coordinator, double now);

/* The items are to be freed. Their texts last until the coordinator is next called. */
JobStatuses coordinator_jobs(const Coordinator *coordinator);
WorkerStatuses coordinator_workers(const Coordinator *coordinator);

/* Since the coordinator started. */
typedef struct {
    int64_t messages, malformed_messages, denied_messages, rejected_plans, lost_workers, merges, iterations;
} Counters;

typedef struct {
    int jobs[JOB_STATES];
    int workers, islands, busy_islands;
    const char *trouble; /* why not everything could be saved, or "" */
    Counters counters;
} Overview;

Overview coordinator_overview(const Coordinator *coordinator);

/* A job's best plan as the pages draw it; see report_write_view. */
bool coordinator_view(Coordinator *coordinator, const char *id, Buffer *out, Error *error);
