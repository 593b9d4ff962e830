/* When jobs go to the store, and when they come back. Only jobs that have islands, or are about to, stay awake. */
#include <stdlib.h>

#include "coordinator/state.h"
#include "coordinator/store/archive.h"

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
                                !job_count_seats(job, seat_is_dealt));
}

/* The pool is large, and is saved ever less often. */
static bool pool_is_due(const Job *job) {
    return job->record.state == JOB_QUEUED ||
           job->record.seconds >= job->pool_saved_at + clamp(job->record.seconds / 4, 2, 60);
}

typedef enum { POOLS_NONE, POOLS_DUE, POOLS_ALL } Pools;

static bool takes_pool(const Job *job, Pools pools) {
    return pools == POOLS_ALL || (pools == POOLS_DUE && pool_is_due(job));
}

static bool save(Coordinator *coordinator, Job *const *jobs, int count, Pools pools, Error *error) {
    store_begin(coordinator->store);
    for (int j = 0; j < count; j++)
        if (jobs[j]->news)
            archive_write_job(coordinator->store, jobs[j], takes_pool(jobs[j], pools));
    if (!store_commit(coordinator->store, error))
        return false;
    for (int j = 0; j < count; j++) {
        if (jobs[j]->news)
            archive_confirm(jobs[j], takes_pool(jobs[j], pools));
        jobs[j]->news = NEWS_NONE;
    }
    return true;
}

bool keeping_save(Coordinator *coordinator, Job *job, Error *error) {
    if (job_is_awake(job))
        return !job->news || save(coordinator, &job, 1, POOLS_NONE, error);
    store_begin(coordinator->store);
    archive_write_record(coordinator->store, &job->record);
    return store_commit(coordinator->store, error);
}

/* Where there is no room for everything, there may be for each job's plans alone. */
static void save_all(Coordinator *coordinator, Pools pools) {
    Error error = {0};
    if (!save(coordinator, coordinator->awake, coordinator->awake_count, pools, &error)) {
        error = (Error){0};
        for (int j = 0; j < coordinator->awake_count; j++)
            keeping_save(coordinator, coordinator->awake[j], error.count ? &(Error){0} : &error);
    }
    note_outcome(coordinator, &error);
    coordinator->saved_at = coordinator->now;
}

void keeping_save_all(Coordinator *coordinator) {
    for (int j = 0; j < coordinator->awake_count; j++) {
        lending_offer(coordinator->awake[j]);
        job_note(coordinator->awake[j], NEWS_COUNTS);
    }
    save_all(coordinator, POOLS_ALL);
}

void keeping_shelve(Coordinator *coordinator, Job *job) {
    if (!job_is_awake(job))
        return;
    merging_stop(coordinator, job);
    job_shelve(job);
    jobs_remove(coordinator->awake, &coordinator->awake_count, job);
}

static double next_save(const Coordinator *coordinator) {
    News news = NEWS_NONE;
    double customers = 0;
    for (int j = 0; j < coordinator->awake_count; j++) {
        const Job *job = coordinator->awake[j];
        news = job->news > news ? job->news : news;
        customers += job->news ? job->problem->customer_count : 0;
    }
    double pause = PAUSES[news] + (news == NEWS_END ? 0 : PAUSE_A_CUSTOMER * customers);
    return coordinator->saved_at + (*coordinator->trouble.text ? RETRY_SECONDS + PAUSE_A_CUSTOMER * customers : pause);
}

double keeping_run(Coordinator *coordinator) {
    if (coordinator->now >= next_save(coordinator))
        save_all(coordinator, POOLS_DUE);
    for (int j = coordinator->awake_count - 1; j >= 0; j--)
        if (!coordinator->awake[j]->news && is_idle(coordinator, coordinator->awake[j]))
            keeping_shelve(coordinator, coordinator->awake[j]);
    return next_save(coordinator) - coordinator->now;
}

bool keeping_wake(Coordinator *coordinator, Job *job) {
    Error error = {0};
    if (job_is_awake(job))
        return true;
    if (archive_read_job(coordinator->store, job, &error)) {
        archive_read_pool(coordinator->store, job);
        *APPEND(coordinator->awake, coordinator->awake_count) = job;
        return true;
    }
    job->record.state = JOB_FAILED;
    job->record.reason =
        arena_copy(&job->record.texts, phrase("cannot read it from the store: %.200s", error.text).text);
    job->share = 0;
    members_release(coordinator, job);
    log_line(job_log(job), LEVEL_WARNING, "%s", job->record.reason);
    keeping_save(coordinator, job, &error);
    return false;
}

bool keeping_read_plan(Coordinator *coordinator, Job *job, Buffer *plan, Error *error) {
    if (job_is_awake(job) && keeping_save(coordinator, job, &(Error){0})) {
        if (job_has_plan(job))
            job_write_plan(job, plan);
        return true;
    }
    if (!job->record.has_plan)
        return true;
    if (!job_is_awake(job) && job_is_over(job))
        return store_read_blob(coordinator->store, job->record.number, BLOB_PLAN, plan, error);
    Job saved = {.record = job->record, .cache = job->cache};
    bool read = archive_read_job(coordinator->store, &saved, error);
    if (read && job_has_plan(&saved))
        job_write_plan(&saved, plan);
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

bool keeping_recover(Coordinator *coordinator, Error *error) {
    if (!store_read_records(coordinator->store, take_record, coordinator, error))
        return false;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (job->record.state != JOB_RUNNING)
            continue;
        job->record.state = JOB_QUEUED;
        if (keeping_wake(coordinator, job))
            log_line(job_log(job), LEVEL_INFO, "resumed after %s, with %s and %s",
                     format_duration(job->record.seconds).text, format_count(job->elite.count, "elite plan").text,
                     format_count(job->pool.count, "pooled route").text);
    }
    coordinator->recovered_by = coordinator->now + RECOVERY_SECONDS;
    coordinator->unsettled = true;
    return true;
}
