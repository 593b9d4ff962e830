#include "coordinator/lifecycle/ending.h"

#include "coordinator/cooperation/offers.h"
#include "coordinator/lifecycle/merges.h"
#include "coordinator/lifecycle/tasks.h"

static void stop_work(Coordinator *coordinator, Job *job) {
    merges_stop(coordinator, job);
    for (int i = 0; i < job_island_count(job); i++)
        task_revoke(coordinator, job, &job->tasks[i]);
    cooperation_pause(&job->cooperation);
    job->halted = job->hurried = false;
    coordinator->unsettled = true;
}

void ending_return_to_queue(Coordinator *coordinator, Job *job) {
    job->record.seconds = job_confirmed(job);
    stop_work(coordinator, job);
    job->record.state = JOB_QUEUED;
    job_note(job, NEWS_PLAN);
}

static void close_budget(Coordinator *coordinator, Job *job) {
    stop_work(coordinator, job);
    for (int i = 0; i < job_island_count(job); i++)
        job->tasks[i].finished = false;
    job->confirmed = job->record.seconds;
    job_note(job, NEWS_END);
}

void ending_renew(Coordinator *coordinator, Job *job) {
    close_budget(coordinator, job);
    record_renew(&job->record);
}

static void log_end(const Job *job) {
    const Score *score = best_score(&job->cooperation.best);
    const char *reason = job->record.reason;
    Phrase outcome = reason ? phrase(": %s", reason)
                     : job_has_plan(job)
                         ? phrase(", with %s, distance %.2f, %d unassigned",
                                  format_count(score->vehicles, "vehicle").text, score->distance, score->unassigned)
                         : phrase(", with no plan");
    log_line(job_log(job), reason ? LEVEL_WARNING : LEVEL_INFO, "%s after %s%s", JOB_STATE_NAMES[job->record.state],
             format_duration(job->record.seconds).text, outcome.text);
}

void ending_end(Coordinator *coordinator, Job *job, JobState state, const char *reason) {
    close_budget(coordinator, job);
    if (state == JOB_DONE && !job_has_plan(job))
        offer_plan(&job->cooperation, &(Tours){0}, FROM_NOWHERE, NULL);
    route_collection_free(&job->cooperation.routes);
    job->record.state = state;
    job->record.reason = arena_copy(&job->record.texts, reason);
    job->record.extension = 0;
    job->share = 0;
    registry_release_worker(coordinator, job);
    log_end(job);
}
