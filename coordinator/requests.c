#include <string.h>

#include "common/base/text.h"
#include "coordinator/state.h"

static void reply_job(const Coordinator *coordinator, const Peer *peer, const Message *request, const Job *job) {
    coordinator_send(coordinator, peer,
                     &(Message){.type = MESSAGE_JOB, .request = request->request, .status = job_status(job)});
}

/* The job that the request names. If there is none, says so and returns NULL. */
static Job *requested_job(const Coordinator *coordinator, const Peer *peer, const Message *request) {
    for (int j = coordinator->job_count - 1; j >= 0; j--)
        if (strcmp(request->job, coordinator->jobs[j]->id) == 0 || strcmp(request->job, "last") == 0)
            return coordinator->jobs[j];
    reply_error(coordinator, peer, request, ERROR_UNKNOWN_JOB,
                phrase("there is no job \"%.40s\"; give an id that submit printed", request->job).text);
    return NULL;
}

void on_submit(Coordinator *coordinator, const Peer *peer, Message *message) {
    for (int j = 0; message->token && j < coordinator->job_count; j++) {
        if (coordinator->jobs[j]->token && strcmp(coordinator->jobs[j]->token, message->token) == 0) {
            reply_job(coordinator, peer, message, coordinator->jobs[j]);
            return;
        }
    }
    if (coordinator->job_count == MOST_JOBS) {
        reply_error(
            coordinator, peer, message, ERROR_LIMIT,
            phrase("the coordinator holds its limit of %d jobs; fetch their results, and restart it", MOST_JOBS).text);
        return;
    }
    Error error = {0};
    Job *job = job_new(coordinator->job_count + 1, message, coordinator->outlet.log, &error);
    if (!job) {
        reply_error(coordinator, peer, message, ERROR_BAD_INPUT, error.text);
        return;
    }
    *APPEND(coordinator->jobs, coordinator->job_count) = job;
    log_line(job->log, LEVEL_INFO, "job %s: queued %s, with %s", job->id, job->problem->name,
             format_count(job->problem->customer_count, "customer").text);
    reply_job(coordinator, peer, message, job);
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
    if (!job_is_over(job))
        rounds_halt(coordinator, job);
    reply_job(coordinator, peer, message, job);
}

static void reply_content(const Coordinator *coordinator, const Peer *peer, const Message *request, MessageType type,
                          const Job *job, const Buffer *content) {
    coordinator_send(
        coordinator, peer,
        &(Message){
            .type = type, .request = request->request, .job = job->id, .content = {content->bytes, content->size}});
}

void on_result(Coordinator *coordinator, const Peer *peer, Message *message) {
    const Job *job = requested_job(coordinator, peer, message);
    if (job && !job_has_plan(job)) {
        reply_error(coordinator, peer, message, ERROR_NO_PLAN,
                    phrase("job %s is %s and has no plan yet; try again later, and check that a worker is connected",
                           job->id, JOB_STATE_NAMES[job->state])
                        .text);
    } else if (job) {
        Buffer plan = {0};
        job_write_plan(job, &plan);
        reply_content(coordinator, peer, message, MESSAGE_PLAN, job, &plan);
        buffer_free(&plan);
    }
}

void on_fetch(Coordinator *coordinator, const Peer *peer, Message *message) {
    const Job *job = requested_job(coordinator, peer, message);
    if (job)
        reply_content(coordinator, peer, message, MESSAGE_PROBLEM, job, &job->content);
}
