#include "coordinator/storage/persistence.h"

#include <stdlib.h>

#include "coordinator/cooperation/account.h"
#include "coordinator/lifecycle/merges.h"
#include "coordinator/storage/archive.h"

/* The pause between two commits, by the most pressing news. Large jobs lengthen it. */
static const double PAUSES[] = {[NEWS_NONE] = INFINITY, [NEWS_COUNTS] = 2, [NEWS_PLAN] = 0.25, [NEWS_END] = 0};
#define PAUSE_A_CUSTOMER 2e-5
#define RETRY_SECONDS 1.0
#define RECOVERY_SECONDS 3.0

static void note_outcome(Coordinator *coordinator, const Error *error) {
    if (error->count && !*coordinator->trouble.text)
        log_line(coordinator->outlet.log, LEVEL_WARNING, "%s. New plans are held in memory until they can be saved",
                 error->text);
    if (!error->count && *coordinator->trouble.text)
        log_line(coordinator->outlet.log, LEVEL_INFO, "everything is saved again");
    coordinator->unsettled = coordinator->unsettled || (*coordinator->trouble.text && !error->count);
    coordinator->trouble = phrase("%.200s", error->text);
}

static bool is_idle(const Coordinator *coordinator, const Job *job) {
    return job_is_over(job) || (job->record.state == JOB_QUEUED && !job->share && !coordinator->unsettled &&
                                !job_count_tasks(job, task_is_assigned));
}

/* A job's population and its routes are large, and are saved less often than its best plan: the population after a
 * pause for each customer of each plan, and the routes ever less often. */
#define PAUSE_A_PLANNED_CUSTOMER 5e-5

typedef enum { ONLY_BEST, WHAT_IS_DUE, EVERYTHING } Extent;

static Bulk bulk_of(const Job *job, Extent extent) {
    const Population *population = &job->cooperation.population;
    double now = job->record.seconds;
    double pause = PAUSE_A_PLANNED_CUSTOMER * population->count * job->problem->customer_count;
    bool all = extent == EVERYTHING || (extent == WHAT_IS_DUE && job->record.state != JOB_RUNNING);
    return (Bulk){.population = population->changes != job->saved.population &&
                                (all || (extent == WHAT_IS_DUE && now >= job->saved.population_at + pause)),
                  .routes = all || job_is_over(job) ||
                            (extent == WHAT_IS_DUE && now >= job->saved.routes_at + clamp(now / 4, 2, 60))};
}

static bool save(Coordinator *coordinator, Job *const *jobs, int count, Extent extent, Error *error) {
    store_begin(coordinator->store);
    for (int j = 0; j < count; j++)
        if (job_news(jobs[j]))
            archive_write_job(coordinator->store, jobs[j], bulk_of(jobs[j], extent));
    if (!store_commit(coordinator->store, error))
        return false;
    for (int j = 0; j < count; j++)
        if (job_news(jobs[j]))
            archive_confirm(jobs[j], bulk_of(jobs[j], extent));
    return true;
}

bool persistence_save(Coordinator *coordinator, Job *job, Error *error) {
    if (job_is_awake(job))
        return !job_news(job) ||
               (job->record.state != JOB_RUNNING && save(coordinator, &job, 1, EVERYTHING, &(Error){0})) ||
               save(coordinator, &job, 1, ONLY_BEST, error);
    store_begin(coordinator->store);
    archive_write_record(coordinator->store, &job->record);
    return store_commit(coordinator->store, error);
}

/* Where there is no room for everything, there may be for each job's plans alone. */
static void save_all(Coordinator *coordinator, Extent extent) {
    Error error = {0};
    if (!save(coordinator, coordinator->awake, coordinator->awake_count, extent, &error)) {
        error = (Error){0};
        for (int j = 0; j < coordinator->awake_count; j++)
            persistence_save(coordinator, coordinator->awake[j], error.count ? &(Error){0} : &error);
    }
    note_outcome(coordinator, &error);
    coordinator->saved_at = coordinator->now;
}

void persistence_save_all(Coordinator *coordinator) {
    for (int j = 0; j < coordinator->awake_count; j++) {
        cooperation_update_best(&coordinator->awake[j]->cooperation);
        job_note(coordinator->awake[j], NEWS_COUNTS);
    }
    save_all(coordinator, EVERYTHING);
}

void persistence_shelve(Coordinator *coordinator, Job *job) {
    if (!job_is_awake(job))
        return;
    merges_stop(coordinator, job);
    job_shelve(job);
    registry_remove_job(coordinator->awake, &coordinator->awake_count, job);
}

static double next_save(const Coordinator *coordinator) {
    News news = NEWS_NONE;
    double customers = 0;
    for (int j = 0; j < coordinator->awake_count; j++) {
        const Job *job = coordinator->awake[j];
        news = job_news(job) > news ? job_news(job) : news;
        customers += job_news(job) ? job->problem->customer_count : 0;
    }
    double pause = PAUSES[news] + (news == NEWS_END ? 0 : PAUSE_A_CUSTOMER * customers);
    return coordinator->saved_at + (*coordinator->trouble.text ? RETRY_SECONDS + PAUSE_A_CUSTOMER * customers : pause);
}

double persistence_run(Coordinator *coordinator) {
    if (coordinator->now >= next_save(coordinator))
        save_all(coordinator, WHAT_IS_DUE);
    for (int j = coordinator->awake_count - 1; j >= 0; j--)
        if (!job_news(coordinator->awake[j]) && is_idle(coordinator, coordinator->awake[j]))
            persistence_shelve(coordinator, coordinator->awake[j]);
    return next_save(coordinator) - coordinator->now;
}

bool persistence_wake(Coordinator *coordinator, Job *job) {
    Error error = {0};
    if (job_is_awake(job))
        return true;
    if (archive_read_job(coordinator->store, job, &error)) {
        archive_read_bulk(coordinator->store, job);
        *APPEND(coordinator->awake, coordinator->awake_count) = job;
        return true;
    }
    job->record.state = JOB_FAILED;
    job->record.reason =
        arena_copy(&job->record.texts, phrase("cannot read it from the store: %.200s", error.text).text);
    job->share = 0;
    registry_release_worker(coordinator, job);
    log_line(job_log(job), LEVEL_WARNING, "%s", job->record.reason);
    persistence_save(coordinator, job, &error);
    return false;
}

bool persistence_read_plan(Coordinator *coordinator, Job *job, Buffer *plan, Error *error) {
    if (job_is_awake(job) && persistence_save(coordinator, job, &(Error){0})) {
        if (job_has_plan(job))
            account_write_plan(&job->cooperation, plan);
        return true;
    }
    if (!job->record.has_plan)
        return true;
    if (!job_is_awake(job) && job_is_over(job))
        return store_read_blob(coordinator->store, job->record.number, BLOB_PLAN, plan, error);
    Job saved = {.record = job->record, .cache = job->cache};
    bool read = archive_read_job(coordinator->store, &saved, error);
    if (read && job_has_plan(&saved))
        account_write_plan(&saved.cooperation, plan);
    job_shelve(&saved);
    return read;
}

static void take_record(void *context, int64_t number, Bytes bytes) {
    Coordinator *coordinator = context;
    Error error = {0};
    Job *job = allocate(1, sizeof *job);
    *job = (Job){.log = coordinator->outlet.log, .cache = coordinator->outlet.cache};
    if (archive_read_record(number, bytes, &job->record, &error)) {
        *APPEND(coordinator->jobs, coordinator->job_count) = job;
        return;
    }
    log_line(job_log(job), LEVEL_WARNING, "its record is damaged, and stays in the store unused: %s", error.text);
    job_free(job);
}

bool persistence_recover(Coordinator *coordinator, Error *error) {
    if (!store_read_records(coordinator->store, take_record, coordinator, error))
        return false;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (job->record.state != JOB_RUNNING)
            continue;
        job->record.state = JOB_QUEUED;
        if (persistence_wake(coordinator, job))
            log_line(job_log(job), LEVEL_INFO, "resumed after %s, with %s and %s",
                     format_duration(job->record.seconds).text,
                     format_count(job->cooperation.population.count, "plan").text,
                     format_count(job->cooperation.routes.count, "collected route").text);
    }
    coordinator->recovered_by = coordinator->now + RECOVERY_SECONDS;
    coordinator->unsettled = true;
    return true;
}
