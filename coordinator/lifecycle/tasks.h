/* The beginning and the end of an island's stay on a worker. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* Gives the island a new task on that worker. */
void task_assign(Coordinator *coordinator, Job *job, IslandTask *task, PoolWorker *worker);
/* Lets a task that the store remembers go on where it is. */
void task_attach(Job *job, IslandTask *task, PoolWorker *worker);
/* Tells the worker of its task again. */
void task_send_assignment(Coordinator *coordinator, Job *job, IslandTask *task);
/* Takes the island from its worker, if it has one. */
void task_revoke(Coordinator *coordinator, Job *job, IslandTask *task);
