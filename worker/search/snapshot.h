/* A copy of a solution's routes that is cheap to take again and again. A zeroed snapshot holds no plan. */
#pragma once

#include "worker/search/solution.h"

typedef struct {
    Tours tours; /* a view into `sites`: not for tours_add or tours_free */
    Standing standing;
    bool taken;
    int *sites;
    int site_room, tour_room;
} Snapshot;

void snapshot_take(Snapshot *snapshot, const Solution *solution);
void snapshot_copy(Snapshot *snapshot, const Tours *tours, Standing standing);
void snapshot_free(Snapshot *snapshot);
