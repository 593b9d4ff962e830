/* A job: a problem, the islands that search it, and what they have found. */
#pragma once

#include "common/base/log.h"
#include "common/model/check.h"
#include "common/model/problem_cache.h"
#include "common/route/diagnose.h"
#include "coordinator/elite.h"
#include "coordinator/merge/merge.h"
#include "coordinator/parts/division.h"
#include "coordinator/portfolio.h"
#include "coordinator/record.h"

/* The coordinator's side of an island. It outlives the tasks in which workers run it. */
typedef struct {
    int contender, first_contender; /* in the job's portfolio */
    double contribution;            /* since the portfolio's last review */
    int64_t task;                   /* 0 while no worker has it */
    struct Member *worker;          /* who has the task; NULL after a restart, until a worker claims it */
    double assigned_at, began;      /* when the worker was last told, by the coordinator's clock and the job's */
    int deals;                      /* how many tasks it has had */
    bool finished;
    /* Of the present task. */
    bool struck;     /* it was running at the job's last strike */
    bool proven;     /* it has sent a valid plan */
    int faults;      /* the plans of it that were rejected */
    int round;       /* of the last report that was taken in */
    Message waiting; /* in lockstep, a report that waits for the other islands; its `task` is 0 if none */
    Tours answer;    /* the migrant that went with the answer to `round`, should that have to be repeated */
    Loan *loan;      /* in a divided job, the part that it has */
    double lent_at;  /* by the job's clock */
    bool wants_part;
    uint64_t plan_hash;
    bool has_score;
    Score score;       /* of its best plan */
    long last_migrant; /* its serial */
    /* What it has contributed. A report counts from the start of its task; `earlier_` is from tasks before. */
    char worker_name[128];
    int64_t iterations, earlier_iterations, adoptions, earlier_adoptions;
    Tally *tallies, *earlier_tallies; /* by index in OPERATORS */
    int64_t best_plans, rejected_plans, migrants, routes, merged_routes;
    int newly_merged; /* by a merge that is still to be applied */
} Seat;

typedef enum { MERGE_IDLE, MERGE_WANTED, MERGE_RUNNING, MERGE_ANSWERED } MergeState;

typedef struct {
    double began, ended; /* in the job's seconds */
    int routes;
    bool improved;
    double gain; /* in the objective's value */
} MergeRecord;

/* A new best plan. */
typedef struct {
    double seconds;
    int origin;
    Score score;
    int64_t parts; /* that had come back by then */
} Milestone;

/* Of a divided job, while it has islands. */
typedef struct {
    Division *division;
    /* When the working plan was last offered as the best. */
    double offered_at;
    int64_t offered_customers;
    int offered_absent;
    double iterations, island_seconds; /* of its timed stints */
} Lending;

enum { MOST_MILESTONES = 400, MOST_MERGE_RECORDS = 200 };

/* What has happened since the job was saved, from the least pressing. */
typedef enum { NEWS_NONE, NEWS_COUNTS, NEWS_PLAN, NEWS_END } News;

/* A job that is shelved has only its record, its log and the cache; the rest is zero until it is woken from the store.
 */
typedef struct Job {
    Record record;
    Log log;
    ProblemCache *cache;
    int share; /* the islands that it should have */

    const Problem *problem; /* borrowed from the cache */
    Network *network;
    Diagnosis diagnosis;
    bool divided; /* its islands get parts of one plan, and not the whole problem */
    bool warm;    /* it has an initial plan */
    Lending lending;
    int64_t parts; /* that have come back */

    Seat *seats;
    int seat_count, width; /* the first `width` are in use, or were when it last ran */
    /* By the job's clock. */
    double confirmed; /* up to here, reports show that the time was spent searching */
    double improved_at;
    bool halted, hurried; /* its islands have been told to stop; at a client's wish */
    double halted_at;     /* by the coordinator's clock */
    int round;            /* in lockstep, the last that all islands have done */

    int64_t *refusers; /* the serials of the workers that cannot run it */
    int refuser_count;

    News news;
    long saved_elite;
    double pool_saved_at;

    Portfolio portfolio;
    int reports; /* since its last review */
    Elite elite;
    Plan best; /* checked; valid once the elite is not empty */
    Pool pool;

    MergeState merge_state;
    Merge merge;
    Tours merged; /* the answer, until it is applied */
    double next_merge;
    int64_t merge_turn;  /* how many merges the coordinator had begun at this job's last */
    long merged_changes; /* the pool's, at the last merge */
    MergeRecord merge_record, *merges;
    int merge_count, merge_total, merge_improvements;

    Milestone *milestones;
    int milestone_count;
} Job;

/* Takes over the loan of the problem. */
void job_wake(Job *job, const Problem *problem);
void job_shelve(Job *job);
void job_free(Job *job);

bool job_should_divide(const Job *job, int islands);
/* Only while none of its islands is dealt. */
void job_set_divided(Job *job, bool divided);

static inline bool job_is_awake(const Job *job) { return job->problem != NULL; }
static inline bool job_has_plan(const Job *job) { return job->elite.count > 0; }
static inline bool job_is_over(const Job *job) { return job->record.state >= JOB_DONE; }
static inline bool job_in_lockstep(const Job *job) {
    return budget_is_lockstep(job->record.settings.budget) && !job->halted;
}
static inline bool job_awaits_merge(const Job *job) {
    return job->merge_state == MERGE_WANTED || job->merge_state == MERGE_RUNNING;
}
static inline Log job_log(const Job *job) { return log_about(job->log, job->record.id, NULL); }
void job_note(Job *job, News news);
bool job_is_refused_by(const Job *job, int64_t serial);
int64_t job_iterations(const Job *job);

/* Until there are `count`. */
void job_add_seats(Job *job, int count);
/* Among those in use. */
int job_count_seats(const Job *job, bool (*test)(const Seat *));
static inline bool seat_is_dealt(const Seat *seat) { return seat->task != 0; }
static inline bool seat_has_worker(const Seat *seat) { return seat->worker != NULL; }
static inline bool seat_is_unclaimed(const Seat *seat) { return seat->task && !seat->worker; }
static inline bool seat_is_unfinished(const Seat *seat) { return !seat->finished; }
/* Ends its task, and keeps the counts. */
void job_vacate_seat(Job *job, Seat *seat);

/* Checks a plan from `origin`, and keeps it if it is among the best. False if it breaks a rule. */
bool job_take_plan(Job *job, const Tours *tours, int origin, Score *score);
/* Starts a job that has just woken from a valid and checked plan, which it may take over. */
void job_take_initial(Job *job, Plan *plan);
/* Takes in an island's plan, routes and counts. False if the plan was rejected. */
bool job_take_report(Job *job, Seat *seat, const Message *report);
/* The steps of that which a divided job shares. */
void job_log_rejection(const Job *job, int origin, const Violations *violations);
void job_confirm_time(Job *job, const Seat *seat, const Report *report);
void job_take_counts(Seat *seat, const Report *report, bool valid);

/* A job that is done has a plan, if only an empty one. Frees what only the search needs. */
void job_end(Job *job, JobState state, const char *reason);

/* A job has not ended for clients until that is on disk. */
JobState job_saved_state(const Job *job);
/* `trouble` is why not everything could be saved, or "". */
JobStatus job_status(const Job *job, const char *trouble);
/* The best plan as a plan file. There must be one. */
void job_write_plan(const Job *job, Buffer *out);
