/* Workers, their leases and their tasks. */
#include <stdlib.h>
#include <string.h>

#include "coordinator/state.h"

/* A worker whose connection has closed is most likely dead, and gets only this long to come back. */
#define SHORT_LEASE_SECONDS 3.0

Member *members_find(const Coordinator *coordinator, const Peer *peer) {
    for (int m = 0; m < coordinator->member_count; m++)
        if (peer_equals(&coordinator->members[m]->peer, peer))
            return coordinator->members[m];
    return NULL;
}

/* Goes through the islands that one worker has; with NULL, through those that none has. */
typedef struct {
    int job, seat;
} Cursor;

static Seat *next_seat(const Coordinator *coordinator, const Member *member, Cursor *cursor, Job **job) {
    for (; cursor->job < coordinator->awake_count; cursor->job++, cursor->seat = 0) {
        *job = coordinator->awake[cursor->job];
        while (cursor->seat < (*job)->seat_count)
            if ((*job)->seats[cursor->seat++].worker == member)
                return &(*job)->seats[cursor->seat - 1];
    }
    return NULL;
}

Seat *members_find_task(const Coordinator *coordinator, const Member *member, int64_t task, Job **job) {
    Cursor cursor = {0};
    Seat *seat;
    while ((seat = next_seat(coordinator, member, &cursor, job)) && (seat->task != task || !task))
        continue;
    return seat;
}

static void send_assignment(Coordinator *coordinator, const Job *job, Seat *seat) {
    seat->began = job->record.seconds;
    seat->assigned_at = coordinator->now;
    Message assign = {
        .type = MESSAGE_ASSIGN, .task = seat->task, .job = job->record.id, .assignment = rounds_assignment(job, seat)};
    if (job_has_plan(job) && !job->divided)
        assign.plan = job->elite.plans[0].tours;
    coordinator_send(coordinator, &seat->worker->peer, &assign);
}

static void attach(Job *job, Seat *seat, Member *member) {
    seat->worker = member;
    member->tasks++;
    memcpy(seat->worker_name, member->name, sizeof seat->worker_name);
    job->record.state = JOB_RUNNING;
    job_note(job, NEWS_PLAN);
}

void members_assign(Coordinator *coordinator, Job *job, Seat *seat, Member *member) {
    seat->task = ++coordinator->last_task;
    seat->deals++;
    seat->migrants += job_has_plan(job) && !job->divided;
    attach(job, seat, member);
    send_assignment(coordinator, job, seat);
}

void members_revoke(Coordinator *coordinator, Job *job, Seat *seat) {
    if (!seat->task)
        return;
    if (seat->worker) {
        coordinator_send(coordinator, &seat->worker->peer, &(Message){.type = MESSAGE_REVOKE, .task = seat->task});
        seat->worker->tasks--;
    }
    Score score;
    if (seat->waiting.task && job->divided)
        lending_take_report(job, seat, &seat->waiting);
    else if (seat->waiting.task && seat->waiting.plan.count)
        job_take_plan(job, &seat->waiting.plan, (int)(seat - job->seats), &score);
    job_vacate_seat(job, seat);
    job_note(job, NEWS_COUNTS);
    coordinator->unsettled = true;
}

void members_remove(Coordinator *coordinator, Member *member, const char *why, bool lost) {
    Cursor cursor = {0};
    Job *job;
    log_line(log_about(coordinator->outlet.log, NULL, member->name), lost ? LEVEL_WARNING : LEVEL_INFO,
             "worker %s %s; %s to deal again", member->name, why, format_count(member->tasks, "island").text);
    for (Seat *seat; (seat = next_seat(coordinator, member, &cursor, &job));) {
        if (lost)
            strikes_add(coordinator, job, seat);
        members_revoke(coordinator, job, seat);
    }
    for (int m = 0; m < coordinator->member_count; m++)
        if (coordinator->members[m] == member)
            coordinator->members[m] = coordinator->members[--coordinator->member_count];
    coordinator->counters.lost_workers += lost;
    coordinator->unsettled = true;
    free(member);
}

void members_release(Coordinator *coordinator, const Job *job) {
    for (int m = 0; m < coordinator->member_count; m++)
        if (coordinator->members[m]->reserved_for == job)
            coordinator->members[m]->reserved_for = NULL;
}

static bool lists_task(const Message *hello, int64_t task) {
    for (int t = 0; t < hello->tasks.count; t++)
        if (hello->tasks.items[t] == task)
            return true;
    return false;
}

/* Any message may have been lost, so the worker's list of tasks is held against the coordinator's. A task that the
 * store remembers from before a restart goes on where it is. */
static void reconcile(Coordinator *coordinator, Member *member, const Message *hello) {
    Cursor cursor = {0};
    Job *job;
    for (int t = 0; t < hello->tasks.count; t++) {
        int64_t task = hello->tasks.items[t];
        if (members_find_task(coordinator, member, task, &job))
            continue;
        Seat *orphan = members_find_task(coordinator, NULL, task, &job);
        if (orphan)
            attach(job, orphan, member);
        else
            coordinator_send(coordinator, &member->peer, &(Message){.type = MESSAGE_REVOKE, .task = task});
    }
    for (Seat *seat; (seat = next_seat(coordinator, member, &cursor, &job));)
        if (!lists_task(hello, seat->task) && coordinator->now > seat->assigned_at + HELLO_SECONDS / 2)
            send_assignment(coordinator, job, seat);
}

/* A worker that has connected anew is the same worker. */
static Member *recognise(const Coordinator *coordinator, const Peer *peer, int64_t session) {
    Member *known = members_find(coordinator, peer);
    for (int m = 0; !known && session && m < coordinator->member_count; m++)
        if (coordinator->members[m]->session == session && peer_has_same_key(&coordinator->members[m]->peer, peer))
            known = coordinator->members[m];
    return known;
}

static Member *enrol(Coordinator *coordinator, const Message *hello) {
    Member *member = *APPEND(coordinator->members, coordinator->member_count) = allocate(1, sizeof *member);
    member->session = hello->session;
    member->serial = ++coordinator->last_member;
    snprintf(member->name, sizeof member->name, "%s", hello->name);
    text_make_printable(member->name);
    log_line(log_about(coordinator->outlet.log, NULL, member->name), LEVEL_INFO, "worker %s joined with %s",
             member->name, format_count(hello->islands, "island").text);
    return member;
}

void on_hello(Coordinator *coordinator, const Peer *peer, Message *message) {
    Member *member = recognise(coordinator, peer, message->session);
    if (message->islands > MOST_ISLANDS || message->tasks.count > 2 * MOST_ISLANDS ||
        (!member && coordinator->member_count == MOST_WORKERS)) {
        reply_error(
            coordinator, peer, message, ERROR_LIMIT,
            phrase("a coordinator takes at most %d workers of %d islands each", MOST_WORKERS, MOST_ISLANDS).text);
        return;
    }
    member = member ? member : enrol(coordinator, message);
    coordinator->unsettled = coordinator->unsettled || member->islands != message->islands;
    member->peer = *peer;
    member->islands = message->islands;
    member->heard_at = coordinator->now;
    coordinator_send(coordinator, peer, &(Message){.type = MESSAGE_WELCOME, .request = message->request});
    reconcile(coordinator, member, message);
}

void on_refuse(Coordinator *coordinator, const Peer *peer, Message *message) {
    const Member *member = members_find(coordinator, peer);
    Job *job;
    Seat *seat = member ? members_find_task(coordinator, member, message->task, &job) : NULL;
    if (seat)
        strikes_refuse(coordinator, job, seat, message->text);
}

void on_goodbye(Coordinator *coordinator, const Peer *peer, Message *message) {
    (void)message;
    Member *member = members_find(coordinator, peer);
    if (member)
        members_remove(coordinator, member, "left", false);
}

static bool has_hung_up(Coordinator *coordinator, Member *member) {
    if (coordinator->now < member->heard_at + SHORT_LEASE_SECONDS ||
        coordinator->now < member->probed_at + HELLO_SECONDS)
        return false;
    member->probed_at = coordinator->now;
    return !coordinator_send(coordinator, &member->peer, &(Message){.type = MESSAGE_WELCOME});
}

void members_expire(Coordinator *coordinator) {
    for (int m = coordinator->member_count - 1; m >= 0; m--) {
        Member *member = coordinator->members[m];
        if (coordinator->now > member->heard_at + LEASE_SECONDS)
            members_remove(coordinator, member, "fell silent", true);
        else if (has_hung_up(coordinator, member))
            members_remove(coordinator, member, "is gone", true);
    }
}
