#include "coordinator/scheduling/workers.h"

#include <stdlib.h>
#include <string.h>

#include "coordinator/lifecycle/failures.h"
#include "coordinator/lifecycle/tasks.h"

/* A worker whose connection has closed is most likely dead, and gets only this long to come back. */
#define SHORT_LEASE_SECONDS 3.0

PoolWorker *workers_find(const Coordinator *coordinator, const Peer *peer) {
    for (int w = 0; w < coordinator->worker_count; w++)
        if (peer_equals(&coordinator->workers[w]->peer, peer))
            return coordinator->workers[w];
    return NULL;
}

/* Goes through the islands that one worker has; with NULL, through those that none has. */
typedef struct {
    int job, task;
} Cursor;

static IslandTask *next_task(const Coordinator *coordinator, const PoolWorker *worker, Cursor *cursor, Job **job) {
    for (; cursor->job < coordinator->awake_count; cursor->job++, cursor->task = 0) {
        *job = coordinator->awake[cursor->job];
        while (cursor->task < job_island_count(*job))
            if ((*job)->tasks[cursor->task++].worker == worker)
                return &(*job)->tasks[cursor->task - 1];
    }
    return NULL;
}

IslandTask *workers_find_task(const Coordinator *coordinator, const PoolWorker *worker, int64_t number, Job **job) {
    Cursor cursor = {0};
    IslandTask *task;
    while ((task = next_task(coordinator, worker, &cursor, job)) && (task->number != number || !number))
        continue;
    return task;
}

void workers_remove(Coordinator *coordinator, PoolWorker *worker, const char *why, bool lost) {
    Cursor cursor = {0};
    Job *job;
    log_line(log_about(coordinator->outlet.log, NULL, worker->name), lost ? LEVEL_WARNING : LEVEL_INFO,
             "worker %s %s; %s to deal again", worker->name, why, format_count(worker->tasks, "island").text);
    for (IslandTask *task; (task = next_task(coordinator, worker, &cursor, &job));) {
        if (lost)
            failures_add_crash(coordinator, job, task);
        task_revoke(coordinator, job, task);
    }
    for (int w = 0; w < coordinator->worker_count; w++)
        if (coordinator->workers[w] == worker)
            coordinator->workers[w] = coordinator->workers[--coordinator->worker_count];
    coordinator->counters.lost_workers += lost;
    coordinator->unsettled = true;
    free(worker);
}

static bool lists_task(const Message *hello, int64_t task) {
    for (int t = 0; t < hello->tasks.count; t++)
        if (hello->tasks.items[t] == task)
            return true;
    return false;
}

void workers_reconcile(Coordinator *coordinator, PoolWorker *worker, const Message *hello) {
    Cursor cursor = {0};
    Job *job;
    for (int t = 0; t < hello->tasks.count; t++) {
        int64_t number = hello->tasks.items[t];
        if (workers_find_task(coordinator, worker, number, &job))
            continue;
        IslandTask *orphan = workers_find_task(coordinator, NULL, number, &job);
        if (orphan)
            task_attach(job, orphan, worker);
        else
            registry_send(coordinator, &worker->peer, &(Message){.type = MESSAGE_REVOKE, .task = number});
    }
    for (IslandTask *task; (task = next_task(coordinator, worker, &cursor, &job));)
        if (!lists_task(hello, task->number) && coordinator->now > task->assigned_at + HELLO_SECONDS / 2)
            task_send_assignment(coordinator, job, task);
}

/* A worker that has connected anew is the same worker. */
static PoolWorker *recognise(const Coordinator *coordinator, const Peer *peer, int64_t session) {
    PoolWorker *known = workers_find(coordinator, peer);
    for (int w = 0; !known && session && w < coordinator->worker_count; w++)
        if (coordinator->workers[w]->session == session && peer_has_same_key(&coordinator->workers[w]->peer, peer))
            known = coordinator->workers[w];
    return known;
}

static PoolWorker *add_worker(Coordinator *coordinator, const Message *hello) {
    PoolWorker *worker = *APPEND(coordinator->workers, coordinator->worker_count) = allocate(1, sizeof *worker);
    worker->session = hello->session;
    worker->serial = ++coordinator->last_worker;
    snprintf(worker->name, sizeof worker->name, "%s", hello->name);
    text_make_printable(worker->name);
    log_line(log_about(coordinator->outlet.log, NULL, worker->name), LEVEL_INFO, "worker %s joined with %s",
             worker->name, format_count(hello->islands, "island").text);
    return worker;
}

PoolWorker *workers_enrol(Coordinator *coordinator, const Peer *peer, const Message *hello) {
    PoolWorker *worker = recognise(coordinator, peer, hello->session);
    if (hello->islands > MOST_ISLANDS || hello->tasks.count > 2 * MOST_ISLANDS ||
        (!worker && coordinator->worker_count == MOST_WORKERS))
        return NULL;
    worker = worker ? worker : add_worker(coordinator, hello);
    coordinator->unsettled = coordinator->unsettled || worker->islands != hello->islands;
    worker->peer = *peer;
    worker->islands = hello->islands;
    worker->revision = hello->revision;
    worker->heard_at = coordinator->now;
    return worker;
}

static bool has_hung_up(Coordinator *coordinator, PoolWorker *worker) {
    if (coordinator->now < worker->heard_at + SHORT_LEASE_SECONDS ||
        coordinator->now < worker->probed_at + HELLO_SECONDS)
        return false;
    worker->probed_at = coordinator->now;
    return !registry_send(coordinator, &worker->peer, &(Message){.type = MESSAGE_WELCOME});
}

void workers_expire(Coordinator *coordinator) {
    for (int w = coordinator->worker_count - 1; w >= 0; w--) {
        PoolWorker *worker = coordinator->workers[w];
        if (coordinator->now > worker->heard_at + LEASE_SECONDS)
            workers_remove(coordinator, worker, "fell silent", true);
        else if (has_hung_up(coordinator, worker))
            workers_remove(coordinator, worker, "is gone", true);
    }
}
