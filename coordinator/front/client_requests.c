/* What clients ask. A request that changes a job is answered only once the change is on disk. */
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"
#include "coordinator/front/overview.h"
#include "coordinator/front/requests.h"
#include "coordinator/lifecycle/ending.h"
#include "coordinator/lifecycle/rounds.h"
#include "coordinator/storage/archive.h"
#include "coordinator/storage/persistence.h"

static void reply_job(const Coordinator *coordinator, const Peer *peer, const Message *request, const Job *job) {
    JobStatus status = job_status(job, coordinator->trouble.text);
    registry_send(coordinator, peer, &(Message){.type = MESSAGE_JOB, .request = request->request, .status = status});
}

/* The job that the request names. If there is none, says so and returns NULL. */
static Job *requested_job(const Coordinator *coordinator, const Peer *peer, const Message *request) {
    Job *job = registry_find_job(coordinator, request->job);
    if (!job)
        reply_error(coordinator, peer, request, ERROR_UNKNOWN_JOB,
                    phrase("there is no job \"%.40s\"; \"ampelago jobs\" lists them", request->job).text);
    return job;
}

static const Job *find_by_token(const Coordinator *coordinator, const char *token) {
    for (int j = 0; token && j < coordinator->job_count; j++)
        if (coordinator->jobs[j]->record.token && strcmp(coordinator->jobs[j]->record.token, token) == 0)
            return coordinator->jobs[j];
    return NULL;
}

static Job *enqueue(Coordinator *coordinator, const Message *submit, const Problem *problem, Error *error) {
    Job *job = allocate(1, sizeof *job);
    *job = (Job){.record = record_new(submit, problem, time(NULL)),
                 .log = coordinator->outlet.log,
                 .cache = coordinator->outlet.cache};
    store_begin(coordinator->store);
    archive_add(coordinator->store, &job->record, submit);
    if (!store_commit(coordinator->store, error)) {
        log_line(coordinator->outlet.log, LEVEL_WARNING, "refused a job: %s", error->text);
        job_free(job);
        return NULL;
    }
    *APPEND(coordinator->jobs, coordinator->job_count) = job;
    coordinator->unsettled = true;
    log_line(job_log(job), LEVEL_INFO, "queued %s, with %s", job->record.name,
             format_count(problem->customer_count, "customer").text);
    return job;
}

/* To be given back to the cache. */
static const Problem *borrow_problem(ProblemCache *cache, Bytes content, Error *error) {
    int64_t digest = problem_digest(content);
    const Problem *known = problem_cache_borrow(cache, digest);
    if (known)
        return known;
    problem_cache_make_room(cache, problem_reading_bytes(content.bytes, content.size));
    return problem_cache_add(cache, digest, problem_parse(content.bytes, content.size, "problem", error));
}

static bool check_initial(const Problem *problem, Bytes initial, Error *error) {
    Plan plan = {0};
    bool valid = !initial.size || plan_parse_valid(initial.bytes, "initial", problem, &plan, error);
    plan_free(&plan);
    return valid;
}

void on_submit(Coordinator *coordinator, const Peer *peer, Message *message) {
    const Job *job = find_by_token(coordinator, message->token);
    const char *code = ERROR_BAD_INPUT;
    const Problem *problem = NULL;
    Error error = {0};
    if (!job && coordinator->job_count >= coordinator->most_jobs) {
        code = ERROR_LIMIT;
        error_add(&error, "the coordinator holds its limit of %s; remove finished ones with: ampelago forget JOB",
                  format_count(coordinator->most_jobs, "job").text);
    } else if (!job && *coordinator->trouble.text) {
        code = ERROR_STORE; /* what room there is goes to the plans that wait for it */
        error_add(&error, "%s", coordinator->trouble.text);
    } else if (!job && settings_check(&message->settings, &error) &&
               (problem = borrow_problem(coordinator->outlet.cache, message->content, &error)) &&
               check_initial(problem, message->initial, &error)) {
        code = ERROR_STORE;
        job = enqueue(coordinator, message, problem, &error);
    }
    problem_cache_give_back(coordinator->outlet.cache, problem);
    if (job)
        reply_job(coordinator, peer, message, job);
    else
        reply_error(coordinator, peer, message, code, error.text);
}

void on_status(Coordinator *coordinator, const Peer *peer, Message *message) {
    const Job *job = requested_job(coordinator, peer, message);
    if (job)
        reply_job(coordinator, peer, message, job);
}

void on_finish(Coordinator *coordinator, const Peer *peer, Message *message) {
    Job *job = requested_job(coordinator, peer, message);
    if (!job)
        return;
    if (!job_is_over(job) && persistence_wake(coordinator, job))
        rounds_finish(coordinator, job);
    reply_job(coordinator, peer, message, job);
}

void on_cancel(Coordinator *coordinator, const Peer *peer, Message *message) {
    Job *job = requested_job(coordinator, peer, message);
    Error error = {0};
    if (!job)
        return;
    if (!job_is_over(job) && persistence_wake(coordinator, job))
        ending_end(coordinator, job, JOB_CANCELLED, NULL);
    if (!job_is_awake(job) || persistence_save(coordinator, job, &error))
        reply_job(coordinator, peer, message, job);
    else
        reply_error(coordinator, peer, message, ERROR_STORE,
                    phrase("job %s has stopped, but that is not yet on disk: %.150s", job->record.id, error.text).text);
}

static bool extend(Coordinator *coordinator, Job *job, const Message *request, Error *error) {
    if (job_is_over(job) && job_is_awake(job) && !persistence_save(coordinator, job, error))
        return false;
    if (job_is_over(job))
        persistence_shelve(coordinator, job);
    Record before = job->record;
    record_extend(&job->record, request->seconds, request->token, job_is_awake(job));
    job_note(job, NEWS_COUNTS);
    if (!persistence_save(coordinator, job, error)) {
        before.texts = job->record.texts;
        job->record = before;
        return false;
    }
    log_line(job_log(job), LEVEL_INFO, "extended by %s", format_duration(request->seconds).text);
    coordinator->unsettled = true;
    return true;
}

void on_extend(Coordinator *coordinator, const Peer *peer, Message *message) {
    Job *job = requested_job(coordinator, peer, message);
    Error error = {0};
    if (!job)
        return;
    double promised = job_is_over(job) ? 0 : job->record.settings.budget.seconds;
    bool repeated = record_has_extension(&job->record, message->token);
    double total = max(job->record.seconds, promised) + job->record.extension + message->seconds;
    if (!repeated && (message->seconds == 0 || total > MOST_SECONDS))
        reply_error(coordinator, peer, message, ERROR_BAD_INPUT,
                    phrase("give a time above 0 that keeps the job within %d days in all", MOST_SECONDS / 86400).text);
    else if (repeated || extend(coordinator, job, message, &error))
        reply_job(coordinator, peer, message, job);
    else
        reply_error(coordinator, peer, message, ERROR_STORE, error.text);
}

static bool forget(Coordinator *coordinator, Job *job, Error *error) {
    /* Plans that wait for room come before the file system's other users. */
    if (!store_remove_job(coordinator->store, job->record.number, !*coordinator->trouble.text, error))
        return false;
    log_line(job_log(job), LEVEL_INFO, "forgotten");
    persistence_shelve(coordinator, job);
    registry_remove_job(coordinator->jobs, &coordinator->job_count, job);
    return true;
}

void on_forget(Coordinator *coordinator, const Peer *peer, Message *message) {
    Job *job = requested_job(coordinator, peer, message);
    Error error = {0};
    if (!job)
        return;
    if (strcmp(message->job, job->record.id) != 0) {
        reply_error(coordinator, peer, message, ERROR_BAD_INPUT,
                    "if repeated, this would forget another job; give its id");
    } else if (!job_is_over(job)) {
        reply_error(
            coordinator, peer, message, ERROR_UNFINISHED,
            phrase("job %s is %s; wait for it, or cancel it first", job->record.id, JOB_STATE_NAMES[job->record.state])
                .text);
    } else if (forget(coordinator, job, &error)) {
        reply_job(coordinator, peer, message, job);
        job_free(job);
    } else {
        reply_error(coordinator, peer, message, ERROR_STORE, error.text);
    }
}

void on_result(Coordinator *coordinator, const Peer *peer, Message *message) {
    Job *job = requested_job(coordinator, peer, message);
    Buffer plan = {0};
    Error error = {0};
    if (!job)
        return;
    if (!persistence_read_plan(coordinator, job, &plan, &error)) {
        reply_error(coordinator, peer, message, ERROR_STORE, error.text);
    } else if (plan.size) {
        registry_send(coordinator, peer,
                      &(Message){.type = MESSAGE_PLAN,
                                 .request = message->request,
                                 .job = job->record.id,
                                 .content = {plan.bytes, plan.size}});
    } else {
        JobStatus status = job_status(job, coordinator->trouble.text);
        bool over = status_state(&status) >= JOB_DONE;
        error_add(&error, "job %s (%s) has no plan%s; %s", status.id, status.state, over ? "" : " yet",
                  status.reason ? status.reason
                  : over        ? "give it time with: ampelago extend JOB --time T"
                                : "try again later, and check that a worker is connected");
        reply_error(coordinator, peer, message, ERROR_NO_PLAN, error.text);
    }
    buffer_free(&plan);
}

void on_fetch(Coordinator *coordinator, const Peer *peer, Message *message) {
    const Job *job = requested_job(coordinator, peer, message);
    Buffer problem = {0};
    Error error = {0};
    Slice slice = message->slice;
    if (job && store_read_slice(coordinator->store, job->record.number, BLOB_PROBLEM, &slice, &problem, &error))
        registry_send(coordinator, peer,
                      &(Message){.type = MESSAGE_PROBLEM,
                                 .request = message->request,
                                 .job = job->record.id,
                                 .content = {problem.bytes, problem.size},
                                 .assignment = {.digest = job->record.digest},
                                 .slice = slice});
    else if (job)
        reply_error(coordinator, peer, message, ERROR_STORE, error.text);
    buffer_free(&problem);
}

void on_jobs(Coordinator *coordinator, const Peer *peer, Message *message) {
    Message reply = {.type = MESSAGE_JOB_LIST, .request = message->request, .jobs = coordinator_jobs(coordinator)};
    registry_send(coordinator, peer, &reply);
    free(reply.jobs.items);
}

void on_workers(Coordinator *coordinator, const Peer *peer, Message *message) {
    Message reply = {
        .type = MESSAGE_WORKER_LIST, .request = message->request, .workers = coordinator_workers(coordinator)};
    registry_send(coordinator, peer, &reply);
    free(reply.workers.items);
}
