/* One merge: the collected routes within a subproblem as a set partitioning problem, and its answer as routes. */
#pragma once

#include "coordinator/cooperation/decomposition/individual.h"
#include "coordinator/cooperation/merge/partition.h"
#include "coordinator/cooperation/merge/route_collection.h"

/* The collection changes while a merge runs, so the model keeps its own copy of the routes. A zeroed model is empty. */
typedef struct {
    Partition partition;
    Tours routes; /* by column; further columns stand for leaving a customer out */
    List origins;
} MergeModel;

/* Rows: each customer once, the count of each vehicle type, the slots of each locker, and, where the fleet ranks first,
 * no more vehicles than now. The subproblem's own routes are the known solution. */
void merge_model_build(MergeModel *model, const RouteCollection *collection, const Subproblem *subproblem);

/* The routes among the chosen columns, in the whole problem's numbers. False unless the columns solve the partition. */
bool merge_model_read(const MergeModel *model, const MergeAnswer *answer, Tours *tours);
/* Of a column that has been read: the island that found its route, or a negative number. */
int merge_model_origin(const MergeModel *model, int column);

void merge_model_free(MergeModel *model);
