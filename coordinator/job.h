/* A job: a problem, the islands that search it, and what they have found. */
#pragma once

#include "common/base/process.h"
#include "common/model/check.h"
#include "coordinator/elite.h"
#include "coordinator/merge/merge.h"
#include "coordinator/portfolio.h"
#include "proto/message.h"

/* The coordinator's side of an island. It outlives the tasks in which workers run it. */
typedef struct {
    int contender, first_contender; /* in the job's portfolio */
    double contribution;            /* since the portfolio's last review */
    int64_t task;                   /* 0 while no worker has it */
    struct Member *worker;          /* who has the task */
    double assigned_at;             /* when the worker was last told */
    int deals;                      /* how many tasks it has had */
    bool finished;
    int round;       /* of the last report that was taken in */
    Message waiting; /* in lockstep, a report that waits for the other islands; its `task` is 0 if none */
    Tours answer;    /* the migrant that went with the answer to `round`, should that have to be repeated */
    uint64_t plan_hash;
    bool has_score;
    Score score;       /* of its best plan */
    long last_migrant; /* its serial */
    /* What it has contributed. A report counts from the start of its task; `earlier_` is from tasks before. */
    char worker_name[128];
    int64_t iterations, earlier_iterations, adoptions, earlier_adoptions;
    Tally *tallies, *earlier_tallies; /* by index in OPERATORS */
    long best_plans, rejected_plans, migrants, routes, merged_routes;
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
} Milestone;

enum { MOST_MILESTONES = 400, MOST_MERGE_RECORDS = 200 };

typedef struct {
    char id[24];
    const char *token;
    JobState state;
    Buffer content;
    int64_t digest;
    Problem *problem;
    Network *network;
    Reason *reasons;
    Settings settings;
    Arena texts;
    Log log;

    Seat *seats; /* none until the job first runs */
    int seat_count;
    double seconds;     /* for which it has had islands */
    double improved_at; /* in those seconds */
    double halted_at;   /* in those seconds; negative until its islands are told to stop */
    int round;          /* in lockstep, the last that all islands have done */

    Portfolio portfolio;
    int reports; /* since its last review */
    Elite elite;
    Plan best; /* checked; valid once the elite is not empty */
    Pool pool;

    MergeState merge_state;
    Merge merge;
    Tours merged; /* the answer, until it is applied */
    double next_merge;
    long merged_changes; /* the pool's, at the last merge */
    MergeRecord merge_record, *merges;
    int merge_count, merge_total, merge_improvements;

    Milestone *milestones;
    int milestone_count;
} Job;

/* Reads the problem and checks the settings. NULL after adding to `error`. */
Job *job_new(long number, const Message *submit, Log log, Error *error);
void job_free(Job *job);

void job_seat_islands(Job *job, int count);
static inline bool job_has_plan(const Job *job) { return job->elite.count > 0; }
static inline bool job_is_over(const Job *job) { return job->state >= JOB_DONE; }
int64_t job_iterations(const Job *job);

/* Checks a plan from `origin`, and keeps it if it is among the best. False if it breaks a rule. */
bool job_take_plan(Job *job, const Tours *tours, int origin, Score *score);
/* Takes in an island's plan, routes and counts. */
void job_take_report(Job *job, Seat *seat, const Message *report);

/* Makes sure that there is a plan, if only an empty one, and frees what only the search needs. */
void job_end(Job *job, JobState state);

JobStatus job_status(const Job *job);
/* The best plan as a plan file. There must be one. */
void job_write_plan(const Job *job, Buffer *out);
