/* A coordinator and a worker as threads of this process, with a client connected to them. */
#pragma once

#include <pthread.h>

#include "cli/client.h"
#include "coordinator/front/server.h"
#include "worker/worker.h"

typedef struct {
    Client client;
    Server server;
    Link *link;
    Worker *worker;
    pthread_t threads[2];
    int thread_count, stop;
} LocalPool;

/* The coordinator and the worker share the cache. To be closed even after a failure. The pool must stay where it is
 * until then. */
bool local_open(LocalPool *pool, ProblemCache *cache, int islands, Error *error);
void local_close(LocalPool *pool);
