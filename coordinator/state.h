/* What the parts of the coordinator share. */
#pragma once

#include "common/base/text.h"
#include "coordinator/coordinator.h"
#include "coordinator/job.h"

/* A worker, as the coordinator knows it. */
typedef struct Member {
    Peer peer;
    int64_t session; /* its own number for itself, which outlasts a connection */
    int64_t serial;
    char name[128];
    int islands, tasks;
    double heard_at, probed_at;
    const Job *reserved_for; /* a suspect */
} Member;

struct Coordinator {
    Outlet outlet;
    Store *store;
    double now;
    int most_jobs;
    Job **jobs; /* in the order of submission */
    int job_count;
    Job **awake;
    int awake_count;
    Member **members;
    int member_count;
    int64_t last_task, last_member;
    bool unsettled;      /* something has changed that the shares depend on */
    double recovered_by; /* until when tasks from before a restart are waited for */
    double saved_at;
    Phrase trouble; /* why not everything could be saved, or "" */
    Job *merging;
    Counters counters;
};

static inline bool coordinator_send(const Coordinator *coordinator, const Peer *peer, const Message *message) {
    return coordinator->outlet.send(coordinator->outlet.context, peer, message);
}

void reply_error(const Coordinator *coordinator, const Peer *peer, const Message *request, const char *code,
                 const char *text);

/* By its id, or the newest for "last". NULL if there is none. */
Job *jobs_find(const Coordinator *coordinator, const char *id);
/* Keeps the order of the rest. */
void jobs_remove(Job **jobs, int *count, const Job *job);

typedef void Handler(Coordinator *coordinator, const Peer *peer, Message *message);

/* requests.c: what clients ask. */
Handler on_submit, on_status, on_finish, on_cancel, on_extend, on_forget, on_result, on_fetch, on_jobs, on_workers;

/* members.c */
Handler on_hello, on_refuse, on_goodbye;
Member *members_find(const Coordinator *coordinator, const Peer *peer);
/* The island that the worker runs as `task`, or NULL. */
Seat *members_find_task(const Coordinator *coordinator, const Member *member, int64_t task, Job **job);
void members_assign(Coordinator *coordinator, Job *job, Seat *seat, Member *member);
/* Takes the island's task from its worker. */
void members_revoke(Coordinator *coordinator, Job *job, Seat *seat);
/* A worker that is `lost` has not left of its own accord. */
void members_remove(Coordinator *coordinator, Member *member, const char *why, bool lost);
/* Ends the reservation of a worker for the job. */
void members_release(Coordinator *coordinator, const Job *job);
void members_expire(Coordinator *coordinator);

/* dealing.c: divides the pool anew if it is unsettled, and deals and takes back islands to match. */
void dealing_run(Coordinator *coordinator);

/* strikes.c */
bool strikes_make_suspect(const Job *job);
/* For an island whose worker is lost, or that hangs. May end the job. */
void strikes_add(Coordinator *coordinator, Job *job, const Seat *seat);
void strikes_forgive(Coordinator *coordinator, Job *job);
/* The island's worker cannot run the job, and is not dealt it again. The job fails if that holds of all workers. */
void strikes_refuse(Coordinator *coordinator, Job *job, Seat *seat, const char *why);
bool strikes_leave_no_worker(const Coordinator *coordinator, const Job *job);

/* keeping.c */
bool keeping_recover(Coordinator *coordinator, Error *error);
/* Saves what has fallen due, and shelves idle jobs. Returns in how many seconds the next save does. */
double keeping_run(Coordinator *coordinator);
bool keeping_save(Coordinator *coordinator, Job *job, Error *error);
void keeping_save_all(Coordinator *coordinator);
/* A job that cannot be read fails. */
bool keeping_wake(Coordinator *coordinator, Job *job);
/* Drops whatever has not been saved. */
void keeping_shelve(Coordinator *coordinator, Job *job);
/* The best plan that is on disk, after saving a better one if that can be done. Adds nothing if there is none. */
bool keeping_read_plan(Coordinator *coordinator, Job *job, Buffer *plan, Error *error);

/* rounds.c: the exchange with a running job's islands. */
Handler on_report;
Assignment rounds_assignment(const Job *job, const Seat *seat);
/* Tells the job's islands to report once more and stop. */
void rounds_halt(Coordinator *coordinator, Job *job);
/* Migrates and merges as is due, and returns in how many seconds the next thing is. */
double rounds_advance(Coordinator *coordinator, Job *job);

/* lending.c: what takes the place of migration and merging in a divided job. */
/* False if the part was rejected. */
bool lending_take_report(Job *job, Seat *seat, const Message *report);
/* Lends the island a part, if it waits for one. False if it has to go on waiting. */
bool lending_answer(Coordinator *coordinator, Job *job, Seat *seat);
/* Repeats the island's part, if it has one. */
void lending_send(Coordinator *coordinator, const Seat *seat);
/* Answers the islands that wait, and offers the working plan if that is due. */
void lending_advance(Coordinator *coordinator, Job *job);
/* Offers the working plan now, if it has changed. Does nothing for a job that is not divided, as does the next. */
void lending_offer(Job *job);
/* Once no island has a part. */
void lending_end(Job *job);

/* course.c: when an awake job halts, waits and ends. */
/* Does what has fallen due, and returns in how many seconds the next thing does. */
double course_advance(Coordinator *coordinator, Job *job);
/* Ends the search as soon as its islands have reported, and drops any extension. */
void course_finish(Coordinator *coordinator, Job *job);
/* Ends it at once. `reason` may be NULL. */
void course_end(Coordinator *coordinator, Job *job, JobState state, const char *reason);

/* migration.c */
/* The plan that the island should be sent now, or NULL. Counts it as sent. */
const Tours *migration_choose(Job *job, Seat *seat);

/* merging.c: when to merge, and what becomes of the answer. */
/* Starts the job's merge if one is wanted and it is the job's turn. */
void merging_start(Coordinator *coordinator, Job *job);
/* Wants a merge when it is time for one. Returns in how many seconds that is. */
double merging_schedule(Job *job);
void merging_answer(Coordinator *coordinator, const int *columns, int count);
void merging_apply(Job *job);
/* Cuts the job's merge short, if it has one running, and takes the answer that it has so far. */
void merging_stop(Coordinator *coordinator, const Job *job);
