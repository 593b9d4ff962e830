/* The jobs and the workers that a coordinator knows. */
#pragma once

#include "common/base/text.h"
#include "coordinator/lifecycle/job.h"
#include "coordinator/outlet.h"

/* A worker, as the coordinator knows it. */
typedef struct PoolWorker {
    Peer peer;
    int64_t session; /* its own number for itself, which outlasts a connection */
    int64_t serial;
    char name[128];
    int revision; /* of the protocol */
    int islands, tasks;
    double heard_at, probed_at;
    const Job *reserved_for; /* a suspect */
} PoolWorker;

typedef struct Coordinator {
    Outlet outlet;
    struct Store *store;
    double now;
    int most_jobs;
    Job **jobs; /* in the order of submission */
    int job_count;
    Job **awake;
    int awake_count;
    PoolWorker **workers;
    int worker_count;
    int64_t last_number; /* of a task or a subproblem */
    int64_t last_worker;
    bool unsettled;      /* something has changed that the shares depend on */
    double recovered_by; /* until when tasks from before a restart are waited for */
    double saved_at;
    Phrase trouble; /* why not everything could be saved, or "" */
    Counters counters;
} Coordinator;

static inline bool registry_send(const Coordinator *coordinator, const Peer *peer, const Message *message) {
    return coordinator->outlet.send(coordinator->outlet.context, peer, message);
}

/* By its id, or the newest for "last". NULL if there is none. */
Job *registry_find_job(const Coordinator *coordinator, const char *id);
/* Keeps the order of the rest. */
void registry_remove_job(Job **jobs, int *count, const Job *job);
/* Ends the reservation of a worker for the job. */
void registry_release_worker(Coordinator *coordinator, const Job *job);
