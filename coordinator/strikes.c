/* Tells a job that harms workers from one that only happened to run on them. */
#include "common/base/text.h"
#include "coordinator/state.h"

/* A suspect runs alone, so the strikes from then on are its own. */
enum { STRIKES_TO_SUSPECT = 3, STRIKES_TO_FAIL = 6 };

/* A strike is forgiven for this much search without a new one. */
#define FORGIVING_SECONDS 60.0

bool strikes_make_suspect(const Job *job) { return !job_is_over(job) && job->record.strikes >= STRIKES_TO_SUSPECT; }

void strikes_add(Coordinator *coordinator, Job *job, const Seat *seat) {
    /* A power cut or a broken switch takes many workers at once, and counts once. */
    if (seat->struck || job_is_over(job))
        return;
    for (int i = 0; i < job->width; i++)
        job->seats[i].struck = seat_is_dealt(&job->seats[i]);
    job->record.struck_at = job->confirmed;
    job_note(job, NEWS_PLAN);
    if (++job->record.strikes == STRIKES_TO_SUSPECT)
        log_line(job_log(job), LEVEL_WARNING, "lost a worker %d times, and now gets one to itself", STRIKES_TO_SUSPECT);
    if (job->record.strikes < STRIKES_TO_FAIL)
        return;
    course_end(
        coordinator, job, JOB_FAILED,
        phrase(
            "a worker was lost, or hung, %d times while it ran this job, the last %d with no other job; see the log of "
            "%.60s, and check its memory",
            STRIKES_TO_FAIL, STRIKES_TO_FAIL - STRIKES_TO_SUSPECT, seat->worker_name)
            .text);
}

void strikes_forgive(Coordinator *coordinator, Job *job) {
    if (!job->record.strikes || job->confirmed < job->record.struck_at + FORGIVING_SECONDS)
        return;
    job->record.strikes--;
    job->record.struck_at = job->confirmed;
    coordinator->unsettled = true;
}

void strikes_refuse(Coordinator *coordinator, Job *job, Seat *seat, const char *why) {
    const Member *refuser = seat->worker;
    log_line(log_about(job_log(job), NULL, refuser->name), LEVEL_WARNING, "worker %s cannot run it: %s", refuser->name,
             why);
    if (!job_is_refused_by(job, refuser->serial))
        *APPEND(job->refusers, job->refuser_count) = refuser->serial;
    members_revoke(coordinator, job, seat);
    members_release(coordinator, job);
    if (strikes_leave_no_worker(coordinator, job))
        course_end(coordinator, job, JOB_FAILED, phrase("no worker can run it: %.200s", why).text);
}

bool strikes_leave_no_worker(const Coordinator *coordinator, const Job *job) {
    for (int m = 0; job->refuser_count && m < coordinator->member_count; m++)
        if (coordinator->members[m]->islands && !job_is_refused_by(job, coordinator->members[m]->serial))
            return false;
    return job->refuser_count > 0;
}
