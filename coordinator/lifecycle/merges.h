/* Runs the jobs' merges through the outlet, several at once. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* Starts the job's merge if one is prepared, and it is the job's turn. */
void merges_start(Coordinator *coordinator, Job *job);
/* Takes over the answer for the job of that number. */
void merges_answer(Coordinator *coordinator, int64_t job, MergeAnswer answer);
/* Cuts the job's merge short, if it has one running, and takes the answer that it has so far. */
void merges_stop(Coordinator *coordinator, Job *job);
