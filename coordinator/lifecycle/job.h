/* A job: its record, and while it is awake, its problem, its islands' tasks and what they have built. */
#pragma once

#include "common/model/problem_cache.h"
#include "coordinator/cooperation/cooperation.h"

/* One island's stay on a worker. */
typedef struct {
    int64_t number;            /* 0 while no worker has the island */
    struct PoolWorker *worker; /* NULL after a restart, until a worker claims it */
    double assigned_at, began; /* when the worker was last told, by the coordinator's clock and the job's */
    int serial;                /* how many tasks the island has had */
    int round;                 /* of the last report that was taken in */
    bool finished;             /* the island has had the job's budget */
    bool in_last_crash;        /* it was running at the job's last crash */
    bool proven;               /* it has sent a valid plan */
    int faults;                /* the plans of it that were rejected */
    Message waiting;           /* in lockstep, a report that waits for the other islands; its `task` is 0 if none */
} IslandTask;

/* What has happened since the job was saved, from the least pressing. */
typedef enum { NEWS_NONE, NEWS_COUNTS, NEWS_PLAN, NEWS_END } News;

/* What the store has of a job that is awake. */
typedef struct {
    long best, population;           /* the best plan's serial, and the population's changes */
    double population_at, routes_at; /* by the job's clock */
} Saved;

/* A job that is shelved has only the first four; the rest is zero until it is woken from the store. */
typedef struct Job {
    Record record;
    Log log;
    ProblemCache *cache;
    int share; /* the islands that it should have */

    const Problem *problem; /* borrowed from the cache */
    Cooperation cooperation;
    IslandTask *tasks; /* one for each of its islands */

    double confirmed;     /* by the job's clock: up to here, reports show that the time was spent searching */
    bool too_new;         /* for every worker that is connected */
    bool halted, hurried; /* its islands have been told to stop; at a client's wish */
    double halted_at;     /* by the coordinator's clock */
    int64_t merge_turn;   /* how many merges the coordinator had begun at this job's last */
    int64_t *refusers;    /* the serials of the workers that cannot run it */
    int refuser_count;

    News news;
    Saved saved;
} Job;

/* Takes over the caller's reference to the cached problem. The job must then stay where it is. */
void job_wake(Job *job, const Problem *problem);
/* No merge of it may be running. */
void job_shelve(Job *job);
void job_free(Job *job);

static inline bool job_is_awake(const Job *job) { return job->problem != NULL; }
static inline bool job_has_plan(const Job *job) { return best_exists(&job->cooperation.best); }
static inline bool job_is_over(const Job *job) { return job->record.state >= JOB_DONE; }
static inline bool job_in_lockstep(const Job *job) {
    return budget_is_lockstep(job->record.settings.budget) && !job->halted;
}
static inline Log job_log(const Job *job) { return log_about(job->log, job->record.id, NULL); }
bool job_is_refused_by(const Job *job, int64_t serial);

void job_note(Job *job, News news);
/* What has been noted, or a best plan that is not saved. */
News job_news(const Job *job);
/* The seconds that are known to have been spent searching. */
double job_confirmed(const Job *job);

/* Until there are `count`. */
void job_add_islands(Job *job, int count);
/* The first so many are in use, or were when it last ran. */
static inline int job_width(const Job *job) { return job->cooperation.width; }
static inline int job_island_count(const Job *job) { return job->cooperation.island_count; }
static inline int job_island_of(const Job *job, const IslandTask *task) { return (int)(task - job->tasks); }

/* Among the islands in use. */
int job_count_tasks(const Job *job, bool (*test)(const IslandTask *));
static inline bool task_is_assigned(const IslandTask *task) { return task->number != 0; }
static inline bool task_has_worker(const IslandTask *task) { return task->worker != NULL; }
static inline bool task_is_unclaimed(const IslandTask *task) { return task->number && !task->worker; }
static inline bool task_is_unfinished(const IslandTask *task) { return !task->finished; }

/* A job has not ended for clients until that is on disk. */
JobState job_saved_state(const Job *job);
/* `trouble` is why not everything could be saved, or "". */
JobStatus job_status(const Job *job, const char *trouble);
