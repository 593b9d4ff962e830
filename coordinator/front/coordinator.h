/* The coordinator's rules: who runs what, when a lease ends, how islands cooperate, and when to save. They are
 * functions of messages and of a clock that is passed in. All that they do goes through an Outlet and a Store. */
#pragma once

#include "coordinator/front/overview.h"
#include "coordinator/storage/store.h"

enum { USUAL_MOST_JOBS = 10000, MOST_JOBS = 100000 };

/* Goes on with the jobs in the store. `epoch` sets this coordinator's task numbers apart from those of any other. */
Coordinator *coordinator_new(Outlet outlet, Store *store, uint64_t epoch, double now, Error *error);
/* Saves what a crash would lose. False if the store cannot take it. */
bool coordinator_save(Coordinator *coordinator, Error *error);
void coordinator_free(Coordinator *coordinator);

void coordinator_limit_jobs(Coordinator *coordinator, int most);

/* May take over what the message points to; the caller frees the message all the same. */
void coordinator_receive(Coordinator *coordinator, const Peer *peer, Message *message, double now);
/* For a message that could not be decoded. */
void coordinator_refuse(Coordinator *coordinator, const Peer *peer, const Message *message, const Error *error);
/* Takes over the answer of that job's merge. */
void coordinator_merged(Coordinator *coordinator, int64_t job, MergeAnswer answer, double now);

/* Does what has fallen due. Returns the time by which it should be called again, at most a second away. */
double coordinator_tick(Coordinator *coordinator, double now);
