/* Runs the merge program beside the event loop. CBC is not thread-safe, prints, takes over SIGINT and overruns
 * its time limit, so it gets a process of its own, which is killed at the deadline. */
#pragma once

#include <sys/types.h>

#include "common/base/buffer.h"
#include "common/base/error.h"
#include "coordinator/cooperation/merge/partition.h"

typedef struct {
    pid_t pid; /* 0 while none runs */
    int output;
    double deadline;
    Buffer answers; /* lines of the work so far, and the best columns */
} MergeChild;

/* The program is found relative to the running one, as it is installed. */
bool child_start(MergeChild *child, const Partition *partition, double now, Error *error);

/* Reads what there is to read. True once the child has ended, or has been killed for its deadline. */
bool child_poll(MergeChild *child, double now);

/* Ends the child if need be, and returns its last answer, whose columns are to be freed. */
MergeAnswer child_finish(MergeChild *child);
