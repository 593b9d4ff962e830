/* Which worker runs which island. */
#include <stdlib.h>
#include <string.h>

#include "coordinator/shares.h"
#include "coordinator/state.h"

/* While the disk is full, jobs that have ended stay in memory. Past this many, the queue waits. */
enum { MOST_UNSAVED_JOBS = 64 };

static bool is_elastic(const Job *job) { return job->record.settings.islands == 0; }

/* A repeatable run would not be repeated if it lost islands, and a halted one is about to free them. */
static bool is_pinned(const Job *job) {
    return job->record.state == JOB_RUNNING && (job->halted || budget_is_lockstep(job->record.settings.budget));
}

static int room_of(const Member *member) { return member->islands - member->tasks; }

static bool may_run(const Member *member, const Job *job) {
    return member->islands && member->reserved_for == (strikes_make_suspect(job) ? job : NULL) &&
           !job_is_refused_by(job, member->serial);
}

static Member *freest_member(const Coordinator *coordinator, const Job *job) {
    Member *freest = NULL;
    for (int m = 0; m < coordinator->member_count; m++) {
        Member *member = coordinator->members[m];
        if (may_run(member, job) && (!freest || room_of(member) > room_of(freest)))
            freest = member;
    }
    return freest;
}

/* A suspect gets a worker to itself, so that a further crash is its own, and harms no other job. */
static Member *isolate(Coordinator *coordinator, const Job *job) {
    Member *chosen = NULL;
    for (int m = 0; m < coordinator->member_count; m++) {
        Member *member = coordinator->members[m];
        if (member->reserved_for == job)
            return member;
        if (!member->reserved_for && member->islands && !job_is_refused_by(job, member->serial) &&
            (!chosen || member->tasks < chosen->tasks))
            chosen = member;
    }
    if (chosen)
        chosen->reserved_for = job;
    return chosen;
}

static bool has_claim(const Coordinator *coordinator, const Job *job) {
    bool held_back = *coordinator->trouble.text && !job_is_awake(job) && coordinator->awake_count >= MOST_UNSAVED_JOBS;
    return !job_is_over(job) && !strikes_make_suspect(job) && !strikes_leave_no_worker(coordinator, job) && !held_back;
}

static Claim claim_of(const Job *job) {
    const Settings *settings = &job->record.settings;
    Claim claim = {settings->priority, settings->islands, is_pinned(job), budget_is_lockstep(settings->budget)};
    if (claim.pinned)
        claim.islands = job_count_seats(job, job->halted ? seat_is_dealt : seat_is_unfinished);
    return claim;
}

static void divide(Coordinator *coordinator) {
    Claim *claims = allocate((size_t)coordinator->job_count, sizeof *claims);
    int count = 0, islands = 0;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        const Member *own = strikes_make_suspect(job) ? isolate(coordinator, job) : NULL;
        job->share = !own ? 0 : is_elastic(job) ? own->islands : job->record.settings.islands;
        if (has_claim(coordinator, job))
            claims[count++] = claim_of(job);
    }
    for (int m = 0; m < coordinator->member_count; m++)
        islands += coordinator->members[m]->reserved_for ? 0 : coordinator->members[m]->islands;
    shares_divide(claims, count, islands);
    for (int j = 0, next = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (!has_claim(coordinator, job))
            continue;
        job->share = claims[next].pinned ? job->width : claims[next].granted;
        next++;
    }
    free(claims);
}

static void take_back_excess(Coordinator *coordinator, Job *job) {
    for (int i = 0; i < job->seat_count; i++) {
        const Member *worker = job->seats[i].worker;
        if (worker && !job->halted && (i >= job->share || !may_run(worker, job)))
            members_revoke(coordinator, job, &job->seats[i]);
    }
}

/* Islands that share cores move once there is room, or a worker offers fewer. */
static void relieve(Coordinator *coordinator, Job *job, int *room) {
    for (Seat *seat = job->seats; job->seat_count && seat < job->seats + job->seat_count; seat++) {
        if (seat->worker && room_of(seat->worker) < 0 && !is_pinned(job) && *room > 0) {
            members_revoke(coordinator, job, seat);
            --*room;
        }
    }
}

/* A job's islands fill one worker before the next, so that few load its problem, and few jobs feel a crash. */
static void deal_job(Coordinator *coordinator, Job *job) {
    if (!job_count_seats(job, seat_is_dealt)) {
        lending_end(job);
        job_set_divided(job, job_should_divide(job, job->share));
    }
    job_add_seats(job, job->share);
    job->width = job->share;
    if (job->record.settings.budget.iterations)
        job->record.settings.islands = job->width; /* iterations are counted for each island */
    Member *member = NULL;
    for (Seat *seat = job->seats; seat < job->seats + job->width; seat++) {
        if (seat->task || seat->finished)
            continue;
        member = member && room_of(member) > 0 ? member : freest_member(coordinator, job);
        if (!member || (room_of(member) <= 0 && is_elastic(job) && job_count_seats(job, seat_is_dealt)))
            return;
        members_assign(coordinator, job, seat, member);
    }
}

/* After a restart the workers get a moment to say which tasks they still have. */
static bool awaits_workers(Coordinator *coordinator) {
    for (int j = 0; j < coordinator->awake_count; j++) {
        Job *job = coordinator->awake[j];
        for (int i = 0; i < job->seat_count; i++) {
            if (!seat_is_unclaimed(&job->seats[i]))
                continue;
            if (coordinator->now < coordinator->recovered_by)
                return true;
            members_revoke(coordinator, job, &job->seats[i]);
        }
    }
    return false;
}

void dealing_run(Coordinator *coordinator) {
    if (!coordinator->unsettled || awaits_workers(coordinator))
        return;
    int room = 0;
    for (int m = 0; m < coordinator->member_count; m++) {
        Member *member = coordinator->members[m];
        if (member->reserved_for && !strikes_make_suspect(member->reserved_for))
            member->reserved_for = NULL;
    }
    divide(coordinator);
    for (int j = 0; j < coordinator->awake_count; j++)
        take_back_excess(coordinator, coordinator->awake[j]);
    for (int m = 0; m < coordinator->member_count; m++)
        room += imax(0, room_of(coordinator->members[m]));
    for (int j = 0; j < coordinator->awake_count; j++)
        relieve(coordinator, coordinator->awake[j], &room);
    bool failed = false;
    for (int j = 0; j < coordinator->job_count; j++) {
        Job *job = coordinator->jobs[j];
        if (!job->share || job->halted)
            continue;
        if (keeping_wake(coordinator, job))
            deal_job(coordinator, job);
        else
            failed = true;
    }
    coordinator->unsettled = failed;
}
