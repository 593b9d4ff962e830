/* The coordinator's rules: who runs what, when a lease ends, which plan migrates, and when to merge. They are
 * functions of messages and of a clock that is passed in; all that they do to the world goes through an Outlet. */
#pragma once

#include "common/base/process.h"
#include "coordinator/merge/partition.h"
#include "proto/channel.h"

enum { MOST_JOBS = 10000, MOST_WORKERS = 4096 };

typedef struct {
    void *context;
    void (*send)(void *context, const Peer *peer, const Message *message);
    /* One merge runs at a time. Unless it is stopped, it is answered by coordinator_merged. */
    bool (*start_merge)(void *context, const Partition *partition);
    /* Ends it early, and returns the columns that it has chosen so far, to be freed. */
    int *(*stop_merge)(void *context, int *count);
    Log log;
} Outlet;

typedef struct Coordinator Coordinator;

/* `epoch` sets this coordinator's task numbers apart from those of any before it. */
Coordinator *coordinator_new(Outlet outlet, uint64_t epoch);
void coordinator_free(Coordinator *coordinator);

/* May take over what the message points to; the caller frees the message all the same. */
void coordinator_receive(Coordinator *coordinator, const Peer *peer, Message *message, double now);
/* For a message that could not be decoded. */
void coordinator_refuse(Coordinator *coordinator, const Peer *peer, const Message *message, const Error *error);
void coordinator_merged(Coordinator *coordinator, const int *columns, int count, double now);

/* Does what has fallen due. Returns the time by which it should be called again. */
double coordinator_tick(Coordinator *coordinator, double now);
