/* A worker: runs the islands that a coordinator deals it, and carries their messages. */
#pragma once

#include "common/base/text.h"
#include "common/model/problem_cache.h"
#include "proto/transport/link.h"

typedef struct Worker Worker;

/* The link and the cache are the caller's. */
Worker *worker_new(Link *link, ProblemCache *cache, const char *name, int islands, Log log);
/* Hands its work back first: each island's best plan, and then goodbye. */
void worker_free(Worker *worker);

/* Sets how many islands it offers to run at once. */
void worker_offer(Worker *worker, int islands);

/* Does what there is to do, after waiting for at most `seconds`. Returns whether `interrupt` is readable. */
bool worker_turn(Worker *worker, int interrupt, double seconds);

/* Whether one of its islands has not taken a step for that long. */
bool worker_is_stuck(Worker *worker, double seconds);
Phrase worker_status(const Worker *worker);
