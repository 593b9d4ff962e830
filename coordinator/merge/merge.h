/* One merge: the pooled routes as a set partitioning problem, and its answer as a plan. */
#pragma once

#include "coordinator/merge/partition.h"
#include "coordinator/merge/pool.h"

/* The pool changes while a merge runs, so the merge keeps its own copy of the routes. */
typedef struct {
    Tours routes; /* by column; further columns stand for leaving a customer out */
    int *origins;
} Merge;

/* Rows: each customer once, the count of each vehicle type, the slots of each locker, and, where the fleet ranks
 * first, no more vehicles than `best`. That plan's routes join the pool, and are the known solution. */
void merge_prepare(Merge *merge, Partition *partition, Pool *pool, const Network *network, const Tours *best,
                   int origin);

/* The routes among the chosen columns. */
Tours merge_plan(const Merge *merge, const int *columns, int count);
void merge_free(Merge *merge);
