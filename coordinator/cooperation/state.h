/* What a job's islands build together. The files of this folder share it; cooperation.h is the way in. */
#pragma once

#include "common/base/log.h"
#include "coordinator/cooperation/best.h"
#include "coordinator/cooperation/merge/model.h"
#include "coordinator/cooperation/population.h"
#include "coordinator/cooperation/portfolio.h"
#include "coordinator/record.h"

/* What an island reports of its work. */
typedef struct {
    int64_t iterations, adoptions, crossovers;
    double adoption_gain, crossover_gain;
    double seconds, waited;
    Tally tallies[MOST_OPERATORS]; /* by index in OPERATORS */
} IslandCounts;

/* An island, over all the tasks in which workers run it. */
typedef struct {
    char worker[128];
    int revision;                 /* of the protocol, that its worker understands */
    int strategy, first_strategy; /* in the portfolio */
    double credit, effort;        /* since the portfolio's last review */
    IslandCounts counts, earlier; /* in all, and in the tasks before the present one */
    int64_t best_plans, rejected_plans, migrants, collected_routes, merged_routes;
    bool has_score;
    Score score; /* of its best plan, where it keeps a plan of its own */

    /* The answer to its last report, which may have to be repeated. */
    Tours migrant;
    Parents parents;
    Subproblem *subproblem;
    bool wants_subproblem;
    double answered_at; /* by the job's clock */
    uint64_t plan_hash; /* of the plan that it last reported */
    long last_migrant;  /* the best plan's serial */
} IslandState;

typedef struct {
    double began, ended; /* by the job's clock */
    int routes;
    bool improved;
    double gain; /* in the objective's value */
} MergeRecord;

enum { MOST_MERGE_RECORDS = 200 };

typedef enum { MERGE_IDLE, MERGE_PREPARED, MERGE_RUNNING, MERGE_ANSWERED } MergeState;

/* A job has one merge at a time. Its times are in seconds, or in lockstep in the iterations of one island. */
typedef struct {
    MergeState state;
    Subproblem *subproblem;
    Individual *copy; /* of the best plan, if that is what the subproblem is of */
    MergeModel model;
    MergeAnswer answer;
    double allowance, due;   /* its time, and the end of that */
    double next;             /* the earliest time for another; 0 until that is set */
    double size;             /* of the next region, in customers; 0 at first */
    int failures;            /* merges in a row that gained nothing */
    bool closing;            /* the budget's last merge has begun */
    long collection_changes; /* at the last merge */
    MergeRecord record, *records;
    int record_count, total, improvements;
    double gain, seconds; /* of all; the seconds are the processor's */
} Merging;

/* Where islands get subproblems. */
typedef struct {
    double iterations, island_seconds; /* of the timed ones, for the islands' rate */
    int64_t returned_customers;
    double selection_due, drop_due; /* how many plans are still to be replaced, and to be dropped */
    /* When the population's leader was last offered as the best plan. */
    double offered_at;
    int64_t offered_customers;
} Distribution;

/* Must stay where it is. */
typedef struct {
    const Record *record;
    Log log;
    Network *network;
    bool divided; /* its islands get subproblems of the population's plans, and keep no plan of their own */
    bool warm;    /* it has an initial plan */
    BestPlan best;
    Population population;
    RouteCollection routes;
    Portfolio portfolio;
    double reviewed_at; /* the share of the budget that was used at the portfolio's last review */
    Merging merging;
    Distribution distribution;
    IslandState *islands;
    int island_count, width; /* the first `width` are in use, or were when the job last ran */
    int64_t subproblems;     /* subproblems that have come back */
    int64_t selections;      /* plans that the coordinator has replaced by better ones */
    double selection_gain;
    int64_t lockstep_iterations; /* for which each island has had time, whether it worked or waited */
} Cooperation;

static inline CooperationLevel cooperation_level(const Cooperation *cooperation) {
    return settings_cooperation(&cooperation->record->settings);
}

static inline bool cooperation_is_lockstep(const Cooperation *cooperation) {
    return budget_is_lockstep(cooperation->record->settings.budget);
}

static inline int64_t cooperation_iterations(const Cooperation *cooperation) {
    int64_t iterations = 0;
    for (int i = 0; i < cooperation->island_count; i++)
        iterations = count_sum(iterations, cooperation->islands[i].counts.iterations);
    return iterations;
}
