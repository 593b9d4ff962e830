/* The exchange with a running job's islands: reports come in, and each gets its answer. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* May take over what the message points to. */
void rounds_take_report(Coordinator *coordinator, Job *job, IslandTask *task, Message *report);
/* Answers, selects and merges as is due. Returns in how many seconds the next thing is. */
double rounds_advance(Coordinator *coordinator, Job *job);

/* Tells the job's islands to report once more and stop. */
void rounds_halt(Coordinator *coordinator, Job *job);
/* The same before its time is up, and drops any extension. */
void rounds_finish(Coordinator *coordinator, Job *job);
