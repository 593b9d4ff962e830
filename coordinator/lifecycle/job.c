#include "coordinator/lifecycle/job.h"

#include <stdlib.h>

void job_wake(Job *job, const Problem *problem) {
    job->problem = problem;
    job->confirmed = job->record.seconds;
    cooperation_init(&job->cooperation, problem, &job->record, job_log(job));
}

void job_shelve(Job *job) {
    for (int i = 0; i < job_island_count(job); i++)
        message_free(&job->tasks[i].waiting);
    cooperation_free(&job->cooperation);
    problem_cache_give_back(job->cache, job->problem);
    free(job->tasks);
    free(job->refusers);
    *job = (Job){.record = job->record, .log = job->log, .cache = job->cache};
}

void job_free(Job *job) {
    if (!job)
        return;
    job_shelve(job);
    arena_free(&job->record.texts);
    free(job);
}

bool job_is_refused_by(const Job *job, int64_t serial) {
    for (int i = 0; i < job->refuser_count; i++)
        if (job->refusers[i] == serial)
            return true;
    return false;
}

void job_note(Job *job, News news) {
    if (job_is_awake(job) && news > job->news)
        job->news = news;
}

News job_news(const Job *job) {
    return job->news < NEWS_PLAN && job->cooperation.best.serial != job->saved.best ? NEWS_PLAN : job->news;
}

double job_confirmed(const Job *job) { return max(job->confirmed, job->cooperation.best.found_at); }

void job_add_islands(Job *job, int count) {
    for (int added = job_island_count(job); added < count;)
        APPEND(job->tasks, added);
    cooperation_add_islands(&job->cooperation, count);
}

int job_count_tasks(const Job *job, bool (*test)(const IslandTask *)) {
    int count = 0;
    for (int i = 0; i < job_width(job); i++)
        count += test(&job->tasks[i]);
    return count;
}

JobState job_saved_state(const Job *job) { return job_is_over(job) && job_news(job) ? JOB_RUNNING : job->record.state; }

JobStatus job_status(const Job *job, const char *trouble) {
    const Record *record = &job->record;
    const char *reason = job->too_new && !job_is_over(job)
                             ? "no connected worker knows this problem's rules for real fleets; upgrade one"
                             : record->reason;
    return (JobStatus){.id = record->id,
                       .name = record->name,
                       .state = JOB_STATE_NAMES[job_saved_state(job)],
                       .reason = job_news(job) && *trouble ? trouble : reason,
                       .priority = record->settings.priority,
                       .submitted = record->submitted,
                       .has_plan = record->has_plan,
                       .totals = record->totals,
                       .seconds = record->seconds,
                       .time = record_time(record),
                       .iterations = job_is_awake(job) ? cooperation_iterations(&job->cooperation) : record->iterations,
                       .islands = job_count_tasks(job, task_has_worker)};
}
