/* Gets a problem ready: from the cache, or else piece by piece from the coordinator. It is read on a thread of its own,
 * since the worker must keep its lease meanwhile. */
#pragma once

#include "proto/transport/link.h"
#include "worker/instance.h"

typedef struct Loader Loader;

/* Raises the event `wake` when it is done, which it is at once if the problem would not fit in memory. */
Loader *loader_start(const Message *assign, Link *link, ProblemCache *cache, int wake);
/* Whether it is at work on this assignment's problem. */
bool loader_serves(const Loader *loader, const Assignment *assignment);

/* Passes over a piece that is not its next. */
void loader_take(Loader *loader, const Message *problem);
/* Asks for the next piece again if that is overdue, as a piece of that job. */
void loader_remind(Loader *loader, const char *job);

bool loader_is_fetching(const Loader *loader);
bool loader_is_reading(const Loader *loader);
bool loader_is_done(const Loader *loader);

/* Waits for the reading, if that has begun, and frees the loader. NULL after a failure, or if pieces are missing. */
Instance *loader_finish(Loader *loader, Error *error);
