/* When a job that is awake halts, waits and ends. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* Does what has fallen due, and returns in how many seconds the next thing does. */
double lifecycle_advance(Coordinator *coordinator, Job *job);
