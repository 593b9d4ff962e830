/* Jobs and workers as clients see them, and as JSON. */
#pragma once

#include <stdint.h>

#include "common/json/writer.h"
#include "common/model/score.h"

typedef enum { JOB_QUEUED, JOB_RUNNING, JOB_DONE, JOB_CANCELLED, JOB_FAILED, JOB_STATES } JobState;

extern const char *const JOB_STATE_NAMES[];

typedef struct {
    const char *id, *name, *state;
    const char *reason; /* why it failed, or what holds it up; or NULL */
    int priority;
    int64_t submitted; /* in seconds since 1970 */
    bool has_plan;
    Score totals;
    double seconds, time; /* used, and its limit or 0 */
    int64_t iterations;
    int islands;
} JobStatus;

typedef struct {
    const char *name, *key; /* the name of its key, or NULL */
    int islands, busy;
    double silent; /* the seconds since it was last heard from */
} WorkerStatus;

typedef struct {
    JobStatus *items;
    int count;
} JobStatuses;

typedef struct {
    WorkerStatus *items;
    int count;
} WorkerStatuses;

/* A state that a later version has added counts as failed. */
JobState status_state(const JobStatus *status);

void status_write_job(const JobStatus *status, JsonWriter *json);
void status_write_jobs(JobStatuses jobs, JsonWriter *json);
void status_write_workers(WorkerStatuses workers, JsonWriter *json);
