/* The jobs and the workers, as clients and operators see them. */
#pragma once

#include "coordinator/outlet.h"

typedef struct Coordinator Coordinator;

/* The items are to be freed. Their texts last until the coordinator is next called. */
JobStatuses coordinator_jobs(const Coordinator *coordinator);
WorkerStatuses coordinator_workers(const Coordinator *coordinator);

typedef struct {
    int jobs[JOB_STATES];
    int workers, islands, busy_islands;
    const char *trouble; /* why not everything could be saved, or "" */
    Counters counters;
} Overview;

Overview coordinator_overview(const Coordinator *coordinator);
