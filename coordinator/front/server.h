/* The coordinator's event loop: connects its rules to a listener, the clock and the merge program. */
#pragma once

#include "coordinator/cooperation/merge/child.h"
#include "coordinator/front/coordinator.h"
#include "proto/transport/listener.h"

enum { MOST_MERGES = 8 };

/* Must stay where it is while it is open. */
typedef struct {
    Listener *listener; /* the caller's, which may replace it between turns; NULL while there is none */
    Store *store;
    Coordinator *coordinator;
    Log log;
    struct {
        int64_t job;
        MergeChild child;
    } merges[MOST_MERGES];
    bool warned;
} Server;

/* `state` is a folder, or NULL for a store in memory. The cache is the caller's. To be closed even after a failure. */
bool server_open(Server *server, const char *state, ProblemCache *cache, Log log, Error *error);
void server_close(Server *server);

/* Does what there is to do, after waiting for at most `seconds`, or until one of the descriptors is readable.
 * Returns whether `interrupt` is. `other` may be negative. */
bool server_turn(Server *server, int interrupt, int other, double seconds);
