#include "coordinator/front/coordinator.h"

#include <stdlib.h>

#include "common/base/random.h"
#include "coordinator/front/requests.h"
#include "coordinator/lifecycle/lifecycle.h"
#include "coordinator/lifecycle/merges.h"
#include "coordinator/scheduling/allocation.h"
#include "coordinator/scheduling/workers.h"
#include "coordinator/storage/persistence.h"

/* A longer gap between two calls means that the coordinator itself was held up. */
#define HELD_UP_SECONDS 2.0

static const struct {
    Handler *handle;
    Role roles;
} REQUESTS[MESSAGE_TYPES] = {
    [MESSAGE_SUBMIT] = {on_submit, ROLE_CLIENT},   [MESSAGE_STATUS] = {on_status, ROLE_CLIENT},
    [MESSAGE_FINISH] = {on_finish, ROLE_CLIENT},   [MESSAGE_CANCEL] = {on_cancel, ROLE_CLIENT},
    [MESSAGE_EXTEND] = {on_extend, ROLE_CLIENT},   [MESSAGE_FORGET] = {on_forget, ROLE_CLIENT},
    [MESSAGE_RESULT] = {on_result, ROLE_CLIENT},   [MESSAGE_JOBS] = {on_jobs, ROLE_CLIENT},
    [MESSAGE_WORKERS] = {on_workers, ROLE_CLIENT}, [MESSAGE_FETCH] = {on_fetch, ROLE_ANY},
    [MESSAGE_HELLO] = {on_hello, ROLE_WORKER},     [MESSAGE_REPORT] = {on_report, ROLE_WORKER},
    [MESSAGE_REFUSE] = {on_refuse, ROLE_WORKER},   [MESSAGE_GOODBYE] = {on_goodbye, ROLE_WORKER},
};

Coordinator *coordinator_new(Outlet outlet, Store *store, uint64_t epoch, double now, Error *error) {
    Coordinator *coordinator = allocate(1, sizeof *coordinator);
    *coordinator = (Coordinator){outlet, store, now, USUAL_MOST_JOBS, .last_number = (int64_t)(scramble(epoch) >> 12)};
    if (persistence_recover(coordinator, error))
        return coordinator;
    coordinator_free(coordinator);
    return NULL;
}

bool coordinator_save(Coordinator *coordinator, Error *error) {
    persistence_save_all(coordinator);
    return !*coordinator->trouble.text || FAIL(error, "the newest plans are lost: %s", coordinator->trouble.text);
}

void coordinator_free(Coordinator *coordinator) {
    if (!coordinator)
        return;
    for (int j = 0; j < coordinator->job_count; j++)
        job_free(coordinator->jobs[j]);
    for (int w = 0; w < coordinator->worker_count; w++)
        free(coordinator->workers[w]);
    free(coordinator->jobs);
    free(coordinator->awake);
    free(coordinator->workers);
    free(coordinator);
}

void coordinator_limit_jobs(Coordinator *coordinator, int most) { coordinator->most_jobs = most; }

/* A job's time counts only while its islands search. Nobody is blamed for a silence that the coordinator caused. */
static void pass_time(Coordinator *coordinator, double now) {
    double gap = now - coordinator->now, excused = gap > HELD_UP_SECONDS ? gap : 0;
    for (int j = 0; j < coordinator->awake_count; j++) {
        Job *job = coordinator->awake[j];
        job->record.seconds += job->record.state == JOB_RUNNING && !job->halted ? gap : 0;
        job->halted_at += excused;
    }
    for (int w = 0; excused > 0 && w < coordinator->worker_count; w++)
        coordinator->workers[w]->heard_at += excused;
    coordinator->recovered_by += excused;
    coordinator->now = now;
}

static void deny(Coordinator *coordinator, const Peer *peer, const Message *request) {
    PoolWorker *worker = workers_find(coordinator, peer);
    if (worker && !(peer->role & ROLE_WORKER))
        workers_remove(coordinator, worker, "had its key revoked", false);
    coordinator->counters.denied_messages++;
    reply_error(coordinator, peer, request, ERROR_DENIED,
                peer->role == ROLE_NONE
                    ? "this key is revoked; make a new one on the coordinator with: ampelago keys add"
                    : phrase("a %s's key does not allow \"%s\"; use one that was added with --role %s",
                             ROLE_NAMES[peer->role], message_name(request->type), ROLE_NAMES[ROLE_ANY ^ peer->role])
                          .text);
}

void coordinator_receive(Coordinator *coordinator, const Peer *peer, Message *message, double now) {
    pass_time(coordinator, now);
    coordinator->counters.messages++;
    if (REQUESTS[message->type].roles & peer->role)
        REQUESTS[message->type].handle(coordinator, peer, message);
    else if (REQUESTS[message->type].handle)
        deny(coordinator, peer, message);
    else if (message->type != MESSAGE_ERROR) /* answering an error with an error could go on for ever */
        reply_error(coordinator, peer, message, ERROR_MALFORMED,
                    phrase("a coordinator takes no \"%s\" message", message_name(message->type)).text);
}

void coordinator_refuse(Coordinator *coordinator, const Peer *peer, const Message *message, const Error *error) {
    coordinator->counters.malformed_messages++;
    reply_error(coordinator, peer, message, message->version == PROTOCOL_VERSION ? ERROR_MALFORMED : ERROR_VERSION,
                error->text);
}

void coordinator_merged(Coordinator *coordinator, int64_t job, MergeAnswer answer, double now) {
    pass_time(coordinator, now);
    merges_answer(coordinator, job, answer);
}

static double advance_jobs(Coordinator *coordinator) {
    double wait = HELLO_SECONDS;
    for (int j = 0; j < coordinator->awake_count; j++)
        wait = min(wait, lifecycle_advance(coordinator, coordinator->awake[j]));
    return wait;
}

double coordinator_tick(Coordinator *coordinator, double now) {
    pass_time(coordinator, now);
    workers_expire(coordinator);
    advance_jobs(coordinator);
    allocation_run(coordinator);
    double wait = advance_jobs(coordinator);
    return now + min(wait, persistence_run(coordinator));
}
