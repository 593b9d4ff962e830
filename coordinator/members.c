#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "coordinator/state.h"

Member *members_find(const Coordinator *coordinator, const Peer *peer) {
    for (int m = 0; m < coordinator->member_count; m++)
        if (peer_equals(&coordinator->members[m]->peer, peer))
            return coordinator->members[m];
    return NULL;
}

/* Goes through the islands that one worker has. */
typedef struct {
    int job, seat;
} Cursor;

static Seat *next_seat(const Coordinator *coordinator, const Member *member, Cursor *cursor, Job **job) {
    for (; cursor->job < coordinator->job_count; cursor->job++, cursor->seat = 0) {
        *job = coordinator->jobs[cursor->job];
        while ((*job)->state == JOB_RUNNING && cursor->seat < (*job)->seat_count)
            if ((*job)->seats[cursor->seat++].worker == member)
                return &(*job)->seats[cursor->seat - 1];
    }
    return NULL;
}

Seat *members_find_task(const Coordinator *coordinator, const Member *member, int64_t task, Job **job) {
    Cursor cursor = {0};
    Seat *seat;
    while ((seat = next_seat(coordinator, member, &cursor, job)) && seat->task != task)
        continue;
    return seat;
}

static void send_assignment(Coordinator *coordinator, const Job *job, Seat *seat) {
    Message assign = {
        .type = MESSAGE_ASSIGN, .task = seat->task, .job = job->id, .assignment = rounds_assignment(job, seat)};
    if (job_has_plan(job))
        assign.plan = job->elite.plans[0].tours;
    seat->assigned_at = coordinator->now;
    coordinator_send(coordinator, &seat->worker->peer, &assign);
}

void members_revoke(Coordinator *coordinator, Seat *seat) {
    if (!seat->task)
        return;
    coordinator_send(coordinator, &seat->worker->peer, &(Message){.type = MESSAGE_REVOKE, .task = seat->task});
    seat->worker->tasks--;
    seat->worker = NULL;
    seat->task = 0;
    seat->earlier_iterations = seat->iterations;
    seat->earlier_adoptions = seat->adoptions;
    memcpy(seat->earlier_tallies, seat->tallies, (size_t)OPERATOR_COUNT * sizeof(Tally));
    message_free(&seat->waiting);
    seat->waiting.task = 0;
}

static void remove_member(Coordinator *coordinator, Member *member, Level level, const char *why) {
    Cursor cursor = {0};
    Job *job;
    log_line(coordinator->outlet.log, member->tasks ? level : LEVEL_INFO, "worker %s %s; %s to deal again",
             member->name, why, format_count(member->tasks, "island").text);
    for (Seat *seat; (seat = next_seat(coordinator, member, &cursor, &job));)
        members_revoke(coordinator, seat);
    for (int m = 0; m < coordinator->member_count; m++)
        if (coordinator->members[m] == member)
            coordinator->members[m] = coordinator->members[--coordinator->member_count];
    free(member);
}

static bool lists_task(const Message *hello, int64_t task) {
    for (int t = 0; t < hello->tasks.count; t++)
        if (hello->tasks.items[t] == task)
            return true;
    return false;
}

/* Any message may have been lost, so the worker's list of tasks is held against the coordinator's. */
static void reconcile(Coordinator *coordinator, const Member *member, const Message *hello) {
    Cursor cursor = {0};
    Job *job;
    for (int t = 0; t < hello->tasks.count; t++)
        if (!members_find_task(coordinator, member, hello->tasks.items[t], &job))
            coordinator_send(coordinator, &member->peer,
                             &(Message){.type = MESSAGE_REVOKE, .task = hello->tasks.items[t]});
    for (Seat *seat; (seat = next_seat(coordinator, member, &cursor, &job));)
        if (!lists_task(hello, seat->task) && coordinator->now > seat->assigned_at + HELLO_SECONDS / 2)
            send_assignment(coordinator, job, seat);
}

void on_hello(Coordinator *coordinator, const Peer *peer, Message *message) {
    Member *member = members_find(coordinator, peer);
    if (message->islands > MOST_ISLANDS || message->tasks.count > 2 * MOST_ISLANDS ||
        (!member && coordinator->member_count == MOST_WORKERS)) {
        reply_error(
            coordinator, peer, message, ERROR_LIMIT,
            phrase("a coordinator takes at most %d workers of %d islands each", MOST_WORKERS, MOST_ISLANDS).text);
        return;
    }
    if (!member) {
        member = *APPEND(coordinator->members, coordinator->member_count) = allocate(1, sizeof *member);
        member->peer = *peer;
        snprintf(member->name, sizeof member->name, "%s", message->name);
        text_make_printable(member->name);
        log_line(coordinator->outlet.log, LEVEL_INFO, "worker %s joined with %s", member->name,
                 format_count(message->islands, "island").text);
    }
    member->islands = message->islands;
    member->heard_at = coordinator->now;
    reconcile(coordinator, member, message);
}

void on_goodbye(Coordinator *coordinator, const Peer *peer, Message *message) {
    (void)message;
    Member *member = members_find(coordinator, peer);
    if (member)
        remove_member(coordinator, member, LEVEL_INFO, "left");
}

void members_expire(Coordinator *coordinator) {
    for (int m = coordinator->member_count - 1; m >= 0; m--)
        if (coordinator->now > coordinator->members[m]->heard_at + LEASE_SECONDS)
            remove_member(coordinator, coordinator->members[m], LEVEL_WARNING, "fell silent");
}

static Member *freest_member(const Coordinator *coordinator) {
    Member *freest = NULL;
    for (int m = 0; m < coordinator->member_count; m++) {
        Member *member = coordinator->members[m];
        if (member->islands && (!freest || member->islands - member->tasks > freest->islands - freest->tasks))
            freest = member;
    }
    return freest;
}

static void deal_seat(Coordinator *coordinator, Job *job, Seat *seat, Member *member) {
    seat->worker = member;
    seat->task = ++coordinator->last_task;
    seat->deals++;
    member->tasks++;
    memcpy(seat->worker_name, member->name, sizeof seat->worker_name);
    job->state = JOB_RUNNING;
    send_assignment(coordinator, job, seat);
}

/* A job gets all its islands at once, since in lockstep they wait for each other. One that wants more than
 * the pool has gets the whole pool, and its islands share cores. False if the job has to wait. */
static bool deal_job(Coordinator *coordinator, Job *job) {
    int room = 0, capacity = 0, held = 0, wanted = 0;
    for (int m = 0; m < coordinator->member_count; m++) {
        capacity += coordinator->members[m]->islands;
        room += imax(0, coordinator->members[m]->islands - coordinator->members[m]->tasks);
    }
    if (!job->seat_count && room > 0)
        job_seat_islands(job, job->settings.islands ? job->settings.islands : imin(room, MOST_ISLANDS));
    for (int i = 0; i < job->seat_count; i++) {
        held += job->seats[i].task != 0;
        wanted += !job->seats[i].task && !job->seats[i].finished;
    }
    if (!job->seat_count || capacity == 0 || (!held && room < imin(wanted, capacity)))
        return false;
    for (Seat *seat = job->seats; seat < job->seats + job->seat_count; seat++)
        if (!seat->task && !seat->finished)
            deal_seat(coordinator, job, seat, freest_member(coordinator));
    return true;
}

void members_deal(Coordinator *coordinator) {
    bool blocked = false;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (job->halted_at < 0 && (job->state == JOB_RUNNING || (job->state == JOB_QUEUED && !blocked)))
            blocked = !deal_job(coordinator, job) || blocked;
    }
}
