/* A running job's progress on standard error: one live line on a terminal, plain occasional lines in a pipe. */
#pragma once

#include "common/base/text.h"
#include "proto/status.h"

typedef struct {
    const Problem *problem;
    bool live, shown;
    double began, next_line;
    /* The last count of iterations that was seen, when, and the rate since the one before. */
    int64_t iterations;
    double counted_at, rate;
} Progress;

/* `problem` gives the units, and may be NULL. */
Progress progress_begin(const Problem *problem);
/* Of a Progress. Clears the live line once the job has ended. */
void progress_show(void *context, const JobStatus *status);

/* A job's state and best plan, in a few words. */
Phrase progress_news(const JobStatus *status);
