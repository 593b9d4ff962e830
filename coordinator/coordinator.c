#include <stdlib.h>
#include <string.h>

#include "common/base/random.h"
#include "coordinator/state.h"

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
    *coordinator = (Coordinator){outlet, store, now, USUAL_MOST_JOBS, .last_task = (int64_t)(scramble(epoch) >> 12)};
    if (keeping_recover(coordinator, error))
        return coordinator;
    coordinator_free(coordinator);
    return NULL;
}

bool coordinator_save(Coordinator *coordinator, Error *error) {
    keeping_save_all(coordinator);
    return !*coordinator->trouble.text || FAIL(error, "the newest plans are lost: %s", coordinator->trouble.text);
}

void coordinator_free(Coordinator *coordinator) {
    if (!coordinator)
        return;
    for (int j = 0; j < coordinator->job_count; j++)
        job_free(coordinator->jobs[j]);
    for (int m = 0; m < coordinator->member_count; m++)
        free(coordinator->members[m]);
    free(coordinator->jobs);
    free(coordinator->awake);
    free(coordinator->members);
    free(coordinator);
}

void coordinator_limit_jobs(Coordinator *coordinator, int most) { coordinator->most_jobs = most; }

Job *jobs_find(const Coordinator *coordinator, const char *id) {
    for (int j = coordinator->job_count - 1; j >= 0; j--)
        if (strcmp(id, coordinator->jobs[j]->record.id) == 0 || strcmp(id, "last") == 0)
            return coordinator->jobs[j];
    return NULL;
}

void jobs_remove(Job **jobs, int *count, const Job *job) {
    int kept = 0;
    for (int j = 0; j < *count; j++)
        if (jobs[j] != job)
            jobs[kept++] = jobs[j];
    *count = kept;
}

/* A job's time counts only while its islands search. Nobody is blamed for a silence that the coordinator caused. */
static void pass_time(Coordinator *coordinator, double now) {
    double gap = now - coordinator->now, excused = gap > HELD_UP_SECONDS ? gap : 0;
    for (int j = 0; j < coordinator->awake_count; j++) {
        Job *job = coordinator->awake[j];
        job->record.seconds += job->record.state == JOB_RUNNING && !job->halted ? gap : 0;
        job->halted_at += excused;
    }
    for (int m = 0; excused > 0 && m < coordinator->member_count; m++)
        coordinator->members[m]->heard_at += excused;
    coordinator->recovered_by += excused;
    coordinator->now = now;
}

void reply_error(const Coordinator *coordinator, const Peer *peer, const Message *request, const char *code,
                 const char *text) {
    coordinator_send(coordinator, peer,
                     &(Message){.type = MESSAGE_ERROR, .request = request->request, .code = code, .text = text});
}

static void deny(Coordinator *coordinator, const Peer *peer, const Message *request) {
    Member *member = members_find(coordinator, peer);
    if (member && !(peer->role & ROLE_WORKER))
        members_remove(coordinator, member, "had its key revoked", false);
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

void coordinator_merged(Coordinator *coordinator, const int *columns, int count, double now) {
    pass_time(coordinator, now);
    merging_answer(coordinator, columns, count);
}

static double advance_jobs(Coordinator *coordinator) {
    double wait = HELLO_SECONDS;
    for (int j = 0; j < coordinator->awake_count; j++)
        wait = min(wait, course_advance(coordinator, coordinator->awake[j]));
    return wait;
}

double coordinator_tick(Coordinator *coordinator, double now) {
    pass_time(coordinator, now);
    members_expire(coordinator);
    advance_jobs(coordinator);
    dealing_run(coordinator);
    double wait = advance_jobs(coordinator);
    return now + min(wait, keeping_run(coordinator));
}

JobStatuses coordinator_jobs(const Coordinator *coordinator) {
    JobStatuses jobs = {allocate((size_t)coordinator->job_count, sizeof(JobStatus)), coordinator->job_count};
    for (int j = 0; j < jobs.count; j++)
        jobs.items[j] = job_status(coordinator->jobs[j], coordinator->trouble.text);
    return jobs;
}

static int by_name(const void *a, const void *b) {
    return strcmp(((const WorkerStatus *)a)->name, ((const WorkerStatus *)b)->name);
}

WorkerStatuses coordinator_workers(const Coordinator *coordinator) {
    WorkerStatuses workers = {allocate((size_t)coordinator->member_count, sizeof(WorkerStatus)),
                              coordinator->member_count};
    for (int m = 0; m < workers.count; m++) {
        const Member *member = coordinator->members[m];
        workers.items[m] = (WorkerStatus){member->name, *member->peer.key_name ? member->peer.key_name : NULL,
                                          member->islands, member->tasks, max(0, coordinator->now - member->heard_at)};
    }
    qsort(workers.items, (size_t)workers.count, sizeof *workers.items, by_name);
    return workers;
}

Overview coordinator_overview(const Coordinator *coordinator) {
    Overview overview = {
        .workers = coordinator->member_count, .trouble = coordinator->trouble.text, .counters = coordinator->counters};
    for (int j = 0; j < coordinator->job_count; j++)
        overview.jobs[job_saved_state(coordinator->jobs[j])]++;
    for (int m = 0; m < coordinator->member_count; m++) {
        overview.islands += coordinator->members[m]->islands;
        overview.busy_islands += coordinator->members[m]->tasks;
    }
    return overview;
}
