/* A copy of a solution's routes that is cheap to take again and again. A zeroed snapshot holds no plan. */
#pragma once

#include "worker/search/solution.h"

typedef struct {
    Tours tours;    /* a view into `sites`: not for tours_add or tours_free */
    double *values; /* by tour */
    Standing standing;
    bool taken;
    int *sites;
    int site_room, tour_room;
} Snapshot;

void snapshot_take(Snapshot *snapshot, const Solution *solution);
/* Each is to be freed. The tours must be feasible, and are a plan for the solution's customers. */
Snapshot snapshot_of(const Solution *solution, const Tours *tours);
Snapshot snapshot_copy(const Snapshot *other);
void snapshot_free(Snapshot *snapshot);
