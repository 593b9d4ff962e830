/* Workers, their leases, and which tasks each has. */
#pragma once

#include "coordinator/lifecycle/registry.h"

enum { MOST_WORKERS = 4096 };

PoolWorker *workers_find(const Coordinator *coordinator, const Peer *peer);
/* The worker's task of that number, or NULL. */
IslandTask *workers_find_task(const Coordinator *coordinator, const PoolWorker *worker, int64_t number, Job **job);

/* Renews the lease of the worker that says this hello, which may be new. NULL if it is past a limit. */
PoolWorker *workers_enrol(Coordinator *coordinator, const Peer *peer, const Message *hello);
/* Any message may have been lost, so the worker's list of tasks is held against the coordinator's. A task that the
 * store remembers from before a restart goes on where it is. */
void workers_reconcile(Coordinator *coordinator, PoolWorker *worker, const Message *hello);

/* A worker that is `lost` has not left of its own accord. */
void workers_remove(Coordinator *coordinator, PoolWorker *worker, const char *why, bool lost);
/* Removes those whose lease has run out. */
void workers_expire(Coordinator *coordinator);
