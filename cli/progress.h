/* A running job's progress on standard error: one live line on a terminal, plain occasional lines in a pipe. */
#pragma once

#include "proto/message.h"

typedef struct {
    const Problem *problem;
    Budget budget;
    bool live, shown;
    double began, next_line;
    /* The last count of iterations that was seen, when, and the rate since the one before. */
    int64_t iterations;
    double counted_at, rate;
} Progress;

Progress progress_begin(const Problem *problem, Budget budget);
void progress_show(Progress *progress, const JobStatus *status);
/* Clears the live line. */
void progress_end(Progress *progress);
