#include "coordinator/scheduling/allocation.h"

#include <stdlib.h>
#include <string.h>

#include "coordinator/lifecycle/failures.h"
#include "coordinator/lifecycle/tasks.h"
#include "coordinator/scheduling/shares.h"
#include "coordinator/storage/persistence.h"

/* While the disk is full, jobs that have ended stay in memory. Past this many, the queue waits. */
enum { MOST_UNSAVED_JOBS = 64 };

static bool is_elastic(const Job *job) { return job->record.settings.islands == 0; }

/* A repeatable run would not be repeated if it lost islands, and a halted one is about to free them. */
static bool is_pinned(const Job *job) {
    return job->record.state == JOB_RUNNING && (job->halted || budget_is_lockstep(job->record.settings.budget));
}

static int room_of(const PoolWorker *worker) { return worker->islands - worker->tasks; }

static bool can_run(const PoolWorker *worker, const Job *job) {
    return worker->islands && worker->revision >= job->record.revision && !job_is_refused_by(job, worker->serial);
}

/* A job that only newer workers can read waits for one, and leaves the others to other jobs. */
static bool awaits_newer_worker(const Coordinator *coordinator, const Job *job) {
    for (int w = 0; job->record.revision && w < coordinator->worker_count; w++)
        if (coordinator->workers[w]->revision >= job->record.revision)
            return false;
    return job->record.revision;
}

static bool may_run(const PoolWorker *worker, const Job *job) {
    return can_run(worker, job) && worker->reserved_for == (failures_make_suspect(job) ? job : NULL);
}

static PoolWorker *freest_worker(const Coordinator *coordinator, const Job *job) {
    PoolWorker *freest = NULL;
    for (int w = 0; w < coordinator->worker_count; w++) {
        PoolWorker *worker = coordinator->workers[w];
        if (may_run(worker, job) && (!freest || room_of(worker) > room_of(freest)))
            freest = worker;
    }
    return freest;
}

/* A suspect gets a worker to itself, so that a further crash is its own, and harms no other job. */
static PoolWorker *isolate(Coordinator *coordinator, const Job *job) {
    PoolWorker *chosen = NULL;
    for (int w = 0; w < coordinator->worker_count; w++) {
        PoolWorker *worker = coordinator->workers[w];
        if (worker->reserved_for == job)
            return worker;
        if (!worker->reserved_for && can_run(worker, job) && (!chosen || worker->tasks < chosen->tasks))
            chosen = worker;
    }
    if (chosen)
        chosen->reserved_for = job;
    return chosen;
}

static bool has_claim(const Coordinator *coordinator, const Job *job) {
    bool held_back = *coordinator->trouble.text && !job_is_awake(job) && coordinator->awake_count >= MOST_UNSAVED_JOBS;
    return !job_is_over(job) && !failures_make_suspect(job) && !failures_leave_no_worker(coordinator, job) &&
           !held_back && !awaits_newer_worker(coordinator, job);
}

static Claim claim_of(const Job *job) {
    const Settings *settings = &job->record.settings;
    Claim claim = {settings->priority, settings->islands, is_pinned(job), budget_is_lockstep(settings->budget)};
    if (claim.pinned)
        claim.islands = job_count_tasks(job, job->halted ? task_is_assigned : task_is_unfinished);
    return claim;
}

static void share_out(Coordinator *coordinator) {
    Claim *claims = allocate((size_t)coordinator->job_count, sizeof *claims);
    int count = 0, islands = 0;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        const PoolWorker *own = failures_make_suspect(job) ? isolate(coordinator, job) : NULL;
        job->too_new = coordinator->worker_count && awaits_newer_worker(coordinator, job);
        job->share = !own ? 0 : is_elastic(job) ? own->islands : job->record.settings.islands;
        if (has_claim(coordinator, job))
            claims[count++] = claim_of(job);
    }
    for (int w = 0; w < coordinator->worker_count; w++)
        islands += coordinator->workers[w]->reserved_for ? 0 : coordinator->workers[w]->islands;
    shares_allot(claims, count, islands);
    for (int j = 0, next = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (!has_claim(coordinator, job))
            continue;
        job->share = claims[next].pinned ? job_width(job) : claims[next].granted;
        next++;
    }
    free(claims);
}

static void take_back_excess(Coordinator *coordinator, Job *job) {
    for (int i = 0; i < job_island_count(job); i++) {
        const PoolWorker *worker = job->tasks[i].worker;
        if (worker && !job->halted && (i >= job->share || !may_run(worker, job)))
            task_revoke(coordinator, job, &job->tasks[i]);
    }
}

/* Islands that share cores move once there is room, or a worker offers fewer. */
static void relieve(Coordinator *coordinator, Job *job, int *room) {
    for (IslandTask *task = job->tasks; job_island_count(job) && task < job->tasks + job_island_count(job); task++) {
        if (task->worker && room_of(task->worker) < 0 && !is_pinned(job) && *room > 0) {
            task_revoke(coordinator, job, task);
            --*room;
        }
    }
}

/* A job's islands fill one worker before the next, so that few load its problem, and few jobs feel a crash. */
static void assign_islands(Coordinator *coordinator, Job *job) {
    if (!job_count_tasks(job, task_is_assigned))
        cooperation_restart(&job->cooperation);
    job_add_islands(job, job->share);
    job->cooperation.width = job->share;
    if (job->record.settings.budget.iterations)
        job->record.settings.islands = job_width(job); /* iterations are counted for each island */
    PoolWorker *worker = NULL;
    for (IslandTask *task = job->tasks; task < job->tasks + job_width(job); task++) {
        if (task->number || task->finished)
            continue;
        worker = worker && room_of(worker) > 0 ? worker : freest_worker(coordinator, job);
        if (!worker || (room_of(worker) <= 0 && is_elastic(job) && job_count_tasks(job, task_is_assigned)))
            return;
        task_assign(coordinator, job, task, worker);
    }
}

/* After a restart the workers get a moment to say which tasks they still have. */
static bool awaits_workers(Coordinator *coordinator) {
    for (int j = 0; j < coordinator->awake_count; j++) {
        Job *job = coordinator->awake[j];
        for (int i = 0; i < job_island_count(job); i++) {
            if (!task_is_unclaimed(&job->tasks[i]))
                continue;
            if (coordinator->now < coordinator->recovered_by)
                return true;
            task_revoke(coordinator, job, &job->tasks[i]);
        }
    }
    return false;
}

void allocation_run(Coordinator *coordinator) {
    if (!coordinator->unsettled || awaits_workers(coordinator))
        return;
    int room = 0;
    for (int w = 0; w < coordinator->worker_count; w++) {
        PoolWorker *worker = coordinator->workers[w];
        if (worker->reserved_for && !failures_make_suspect(worker->reserved_for))
            worker->reserved_for = NULL;
    }
    share_out(coordinator);
    for (int j = 0; j < coordinator->awake_count; j++)
        take_back_excess(coordinator, coordinator->awake[j]);
    for (int w = 0; w < coordinator->worker_count; w++)
        room += imax(0, room_of(coordinator->workers[w]));
    for (int j = 0; j < coordinator->awake_count; j++)
        relieve(coordinator, coordinator->awake[j], &room);
    bool failed = false;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (!job->share || job->halted)
            continue;
        if (persistence_wake(coordinator, job))
            assign_islands(coordinator, job);
        else
            failed = true;
    }
    coordinator->unsettled = failed;
}
