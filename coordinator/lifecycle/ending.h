/* Stops a job's work: for now, for the present budget, or for good. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* What its islands did after their last reports is lost, and so does not count against its time. */
void ending_return_to_queue(Coordinator *coordinator, Job *job);
/* Its extension becomes its budget. */
void ending_renew(Coordinator *coordinator, Job *job);
/* A job that is done has a plan, if only an empty one. `reason` may be NULL. */
void ending_end(Coordinator *coordinator, Job *job, JobState state, const char *reason);
