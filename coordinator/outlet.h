/* All that the coordinator's rules do to the world, apart from the store. */
#pragma once

#include "common/base/log.h"
#include "common/model/problem_cache.h"
#include "coordinator/cooperation/merge/partition.h"
#include "proto/message.h"
#include "proto/transport/peer.h"

typedef struct {
    void *context;
    /* False if the peer is known to be gone. */
    bool (*send)(void *context, const Peer *peer, const Message *message);
    /* Starts a merge for the job of that number. Unless it is stopped, it is answered by coordinator_merged. */
    bool (*start_merge)(void *context, int64_t job, const Partition *partition);
    /* Ends it early, and returns what it has found so far. */
    MergeAnswer (*stop_merge)(void *context, int64_t job);
    int most_merges; /* at once, each of another job */
    Log log;
    ProblemCache *cache; /* may be NULL */
} Outlet;

/* Since the coordinator started. */
typedef struct {
    int64_t messages, malformed_messages, denied_messages, rejected_plans, lost_workers, merges, iterations;
} Counters;
