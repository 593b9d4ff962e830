#include "coordinator/lifecycle/lifecycle.h"

#include "coordinator/lifecycle/ending.h"
#include "coordinator/lifecycle/failures.h"
#include "coordinator/lifecycle/rounds.h"

/* How long the other islands' last reports are waited for. */
#define GRACE_SECONDS 2.0

/* The seconds until the job's time or stall is up. A stall counts from the first plan. */
static double time_left(const Job *job) {
    const Budget *budget = &job->record.settings.budget;
    double left = budget->seconds > 0 ? budget->seconds - job->record.seconds : INFINITY;
    if (budget->stall > 0 && job_has_plan(job))
        return min(left, job->cooperation.best.found_at + budget->stall - job->record.seconds);
    return left;
}

/* Until one island has answered the halt, the workers may all be dead, and the job may not have had its time. */
static bool has_had_its_time(const Job *job) {
    return job->hurried || job_count_tasks(job, task_is_unfinished) < job_width(job);
}

static double grace_left(const Coordinator *coordinator, const Job *job) {
    return job->halted_at + GRACE_SECONDS + (has_had_its_time(job) ? 0 : LEASE_SECONDS) - coordinator->now;
}

static bool has_ended(const Coordinator *coordinator, const Job *job) {
    if (job->halted)
        return has_had_its_time(job) && (!job_count_tasks(job, task_has_worker) || grace_left(coordinator, job) <= 0);
    if (job->record.state == JOB_QUEUED && job_has_plan(job) && time_left(job) <= 0)
        return true;
    return job_width(job) && !job_count_tasks(job, task_is_unfinished) &&
           !(job_in_lockstep(job) && job->cooperation.merging.state != MERGE_IDLE);
}

/* Their workers are alive, but none of them answers the halt. */
static void give_up_on_islands(Coordinator *coordinator, Job *job) {
    log_line(job_log(job), LEVEL_WARNING, "its islands do not answer, and are assigned anew");
    for (int i = 0; i < job_width(job); i++)
        if (job->tasks[i].worker)
            failures_add_crash(coordinator, job, &job->tasks[i]);
    if (!job_is_over(job))
        ending_return_to_queue(coordinator, job);
}

double lifecycle_advance(Coordinator *coordinator, Job *job) {
    if (job_is_over(job))
        return INFINITY;
    bool running = job->record.state == JOB_RUNNING, has_workers = job_count_tasks(job, task_has_worker);
    if (has_workers && time_left(job) <= 0)
        rounds_halt(coordinator, job);
    double wait = running ? rounds_advance(coordinator, job) : INFINITY;
    failures_forgive(coordinator, job);
    if (job_is_over(job))
        return 0;
    if (job_count_tasks(job, task_is_unclaimed) && !job->hurried)
        return min(wait, max(0, coordinator->recovered_by - coordinator->now)); /* their plans are worth the wait */
    if (has_ended(coordinator, job) && job->record.extension > 0) {
        ending_renew(coordinator, job);
    } else if (has_ended(coordinator, job)) {
        ending_end(coordinator, job, JOB_DONE, NULL);
    } else if (running && !has_workers && job_count_tasks(job, task_is_unfinished)) {
        ending_return_to_queue(coordinator, job);
    } else if (job->halted && grace_left(coordinator, job) <= 0) {
        give_up_on_islands(coordinator, job);
    } else {
        return min(wait, job->halted ? grace_left(coordinator, job) : has_workers ? time_left(job) : INFINITY);
    }
    return 0; /* the shares are to be allotted anew */
}
