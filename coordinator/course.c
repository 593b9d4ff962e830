/* When a job halts, waits and ends. */
#include "coordinator/state.h"

/* How long the other islands' last reports are waited for. */
#define GRACE_SECONDS 2.0

/* The seconds until the job's time or stall is up. A stall counts from the first plan. */
static double time_left(const Job *job) {
    const Budget *budget = &job->record.settings.budget;
    double left = budget->seconds > 0 ? budget->seconds - job->record.seconds : INFINITY;
    if (budget->stall > 0 && job_has_plan(job))
        return min(left, job->improved_at + budget->stall - job->record.seconds);
    return left;
}

/* Until one island has answered the halt, the workers may all be dead, and the job may not have had its time. */
static bool has_had_its_time(const Job *job) {
    return job->hurried || job_count_seats(job, seat_is_unfinished) < job->width;
}

static double grace_left(const Coordinator *coordinator, const Job *job) {
    return job->halted_at + GRACE_SECONDS + (has_had_its_time(job) ? 0 : LEASE_SECONDS) - coordinator->now;
}

static bool has_ended(const Coordinator *coordinator, const Job *job) {
    if (job->halted)
        return has_had_its_time(job) && (!job_count_seats(job, seat_has_worker) || grace_left(coordinator, job) <= 0);
    if (job->record.state == JOB_QUEUED && job_has_plan(job) && time_left(job) <= 0)
        return true;
    return job->width && !job_count_seats(job, seat_is_unfinished) && !(job_in_lockstep(job) && job_awaits_merge(job));
}

static void stop_work(Coordinator *coordinator, Job *job) {
    merging_stop(coordinator, job);
    merging_apply(job);
    for (int i = 0; i < job->seat_count; i++)
        members_revoke(coordinator, job, &job->seats[i]);
    lending_end(job);
    job->merge_state = MERGE_IDLE;
    job->next_merge = 0;
    job->halted = job->hurried = false;
    coordinator->unsettled = true;
}

static void close_budget(Coordinator *coordinator, Job *job) {
    stop_work(coordinator, job);
    for (int i = 0; i < job->seat_count; i++)
        job->seats[i].finished = false;
    job->confirmed = job->record.seconds;
    job_note(job, NEWS_END);
}

void course_end(Coordinator *coordinator, Job *job, JobState state, const char *reason) {
    close_budget(coordinator, job);
    job_end(job, state, reason);
    members_release(coordinator, job);
    const Score *score = &job->best.totals.score;
    Phrase outcome = reason ? phrase(": %s", reason)
                     : job_has_plan(job)
                         ? phrase(", with %s, distance %.2f, %d unassigned",
                                  format_count(score->vehicles, "vehicle").text, score->distance, score->unassigned)
                         : phrase(", with no plan");
    log_line(job_log(job), reason ? LEVEL_WARNING : LEVEL_INFO, "%s after %s%s", JOB_STATE_NAMES[state],
             format_duration(job->record.seconds).text, outcome.text);
}

void course_finish(Coordinator *coordinator, Job *job) {
    job->record.extension = 0;
    job->hurried = true;
    rounds_halt(coordinator, job);
}

/* What its islands did after their last reports is lost, and so does not count against its time. */
static void return_to_queue(Coordinator *coordinator, Job *job) {
    stop_work(coordinator, job);
    job->record.state = JOB_QUEUED;
    job->record.seconds = job->confirmed;
    job_note(job, NEWS_PLAN);
}

/* Their workers are alive, but none of them answers the halt. */
static void give_up_on_islands(Coordinator *coordinator, Job *job) {
    log_line(job_log(job), LEVEL_WARNING, "its islands do not answer, and are dealt out again");
    for (int i = 0; i < job->width; i++)
        if (job->seats[i].worker)
            strikes_add(coordinator, job, &job->seats[i]);
    if (!job_is_over(job))
        return_to_queue(coordinator, job);
}

double course_advance(Coordinator *coordinator, Job *job) {
    if (job_is_over(job))
        return INFINITY;
    bool running = job->record.state == JOB_RUNNING, has_workers = job_count_seats(job, seat_has_worker);
    if (has_workers && time_left(job) <= 0)
        rounds_halt(coordinator, job);
    double wait = running ? rounds_advance(coordinator, job) : INFINITY;
    strikes_forgive(coordinator, job);
    if (job_is_over(job))
        return 0;
    if (job_count_seats(job, seat_is_unclaimed) && !job->hurried)
        return min(wait, max(0, coordinator->recovered_by - coordinator->now)); /* their plans are worth the wait */
    if (has_ended(coordinator, job) && job->record.extension > 0) {
        close_budget(coordinator, job);
        record_renew(&job->record);
    } else if (has_ended(coordinator, job)) {
        course_end(coordinator, job, JOB_DONE, NULL);
    } else if (running && !has_workers && job_count_seats(job, seat_is_unfinished)) {
        return_to_queue(coordinator, job);
    } else if (job->halted && grace_left(coordinator, job) <= 0) {
        give_up_on_islands(coordinator, job);
    } else {
        return min(wait, job->halted ? grace_left(coordinator, job) : has_workers ? time_left(job) : INFINITY);
    }
    return 0; /* the shares are to be divided anew */
}
