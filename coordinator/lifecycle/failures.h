/* Tells a job that harms workers from one that only happened to run on them. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* Whether it has lost so many workers that it should run on one alone. */
bool failures_make_suspect(const Job *job);
/* For an island whose worker is lost, or that hangs. May end the job. */
void failures_add_crash(Coordinator *coordinator, Job *job, const IslandTask *task);
/* Forgets a crash once the job has searched for a while without one. */
void failures_forgive(Coordinator *coordinator, Job *job);

/* The island's worker cannot run the job, and is not given it again. The job fails if that holds of all workers. */
void failures_refuse(Coordinator *coordinator, Job *job, IslandTask *task, const char *why);
bool failures_leave_no_worker(const Coordinator *coordinator, const Job *job);
