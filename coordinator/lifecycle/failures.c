#include "coordinator/lifecycle/failures.h"

#include "common/base/text.h"
#include "coordinator/lifecycle/ending.h"
#include "coordinator/lifecycle/tasks.h"

/* A suspect runs alone, so the crashes from then on are its own. */
enum { CRASHES_TO_SUSPECT = 3, CRASHES_TO_FAIL = 6 };

/* A crash is forgiven for this much search without a new one. */
#define FORGIVING_SECONDS 60.0

bool failures_make_suspect(const Job *job) { return !job_is_over(job) && job->record.crashes >= CRASHES_TO_SUSPECT; }

void failures_add_crash(Coordinator *coordinator, Job *job, const IslandTask *task) {
    /* A power cut or a broken switch takes many workers at once, and counts once. */
    if (task->in_last_crash || job_is_over(job))
        return;
    for (int i = 0; i < job_width(job); i++)
        job->tasks[i].in_last_crash = task_is_assigned(&job->tasks[i]);
    job->record.crashed_at = job_confirmed(job);
    job_note(job, NEWS_PLAN);
    if (++job->record.crashes == CRASHES_TO_SUSPECT)
        log_line(job_log(job), LEVEL_WARNING, "lost a worker %d times, and now gets one to itself", CRASHES_TO_SUSPECT);
    if (job->record.crashes < CRASHES_TO_FAIL)
        return;
    ending_end(
        coordinator, job, JOB_FAILED,
        phrase(
            "a worker was lost, or hung, %d times while it ran this job, the last %d with no other job; see the log of "
            "%.60s, and check its memory",
            CRASHES_TO_FAIL, CRASHES_TO_FAIL - CRASHES_TO_SUSPECT,
            job->cooperation.islands[job_island_of(job, task)].worker)
            .text);
}

void failures_forgive(Coordinator *coordinator, Job *job) {
    if (!job->record.crashes || job_confirmed(job) < job->record.crashed_at + FORGIVING_SECONDS)
        return;
    job->record.crashes--;
    job->record.crashed_at = job_confirmed(job);
    coordinator->unsettled = true;
}

void failures_refuse(Coordinator *coordinator, Job *job, IslandTask *task, const char *why) {
    const PoolWorker *refuser = task->worker;
    log_line(log_about(job_log(job), NULL, refuser->name), LEVEL_WARNING, "worker %s cannot run it: %s", refuser->name,
             why);
    if (!job_is_refused_by(job, refuser->serial))
        *APPEND(job->refusers, job->refuser_count) = refuser->serial;
    task_revoke(coordinator, job, task);
    registry_release_worker(coordinator, job);
    if (failures_leave_no_worker(coordinator, job))
        ending_end(coordinator, job, JOB_FAILED, phrase("no worker can run it: %.200s", why).text);
}

bool failures_leave_no_worker(const Coordinator *coordinator, const Job *job) {
    for (int w = 0; job->refuser_count && w < coordinator->worker_count; w++)
        if (coordinator->workers[w]->islands && !job_is_refused_by(job, coordinator->workers[w]->serial))
            return false;
    return job->refuser_count > 0;
}
