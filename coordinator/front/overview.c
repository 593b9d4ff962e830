#include "coordinator/front/overview.h"

#include <stdlib.h>
#include <string.h>

#include "coordinator/lifecycle/registry.h"

JobStatuses coordinator_jobs(const Coordinator *coordinator) {
    JobStatuses jobs = {allocate((size_t)coordinator->job_count, sizeof(JobStatus)), coordinator->job_count};
    for (int j = 0; j < jobs.count; j++)
        jobs.items[j] = job_status(coordinator->jobs[j], coordinator->trouble.text);
    return jobs;
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const WorkerStatus *)a)->name, ((const WorkerStatus *)b)->name);
}

WorkerStatuses coordinator_workers(const Coordinator *coordinator) {
    WorkerStatuses workers = {allocate((size_t)coordinator->worker_count, sizeof(WorkerStatus)),
                              coordinator->worker_count};
    for (int w = 0; w < workers.count; w++) {
        const PoolWorker *worker = coordinator->workers[w];
        workers.items[w] = (WorkerStatus){worker->name, *worker->peer.key_name ? worker->peer.key_name : NULL,
                                          worker->islands, worker->tasks, max(0, coordinator->now - worker->heard_at)};
    }
    qsort(workers.items, (size_t)workers.count, sizeof *workers.items, by_name);
    return workers;
}

Overview coordinator_overview(const Coordinator *coordinator) {
    Overview overview = {
        .workers = coordinator->worker_count, .trouble = coordinator->trouble.text, .counters = coordinator->counters};
    for (int j = 0; j < coordinator->job_count; j++)
        overview.jobs[job_saved_state(coordinator->jobs[j])]++;
    for (int w = 0; w < coordinator->worker_count; w++) {
        overview.islands += coordinator->workers[w]->islands;
        overview.busy_islands += coordinator->workers[w]->tasks;
    }
    return overview;
}
