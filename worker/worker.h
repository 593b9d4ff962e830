/* A worker: runs the islands that a coordinator deals it, and carries their messages. */
#pragma once

#include "common/base/process.h"
#include "proto/channel.h"

typedef struct {
    const char *name;
    int islands; /* how many it offers to run at once */
    Log log;
} WorkerConfig;

/* Serves until the descriptor `stop` is readable, then hands its work back. */
void worker_run(Channel *channel, const WorkerConfig *config, int stop);
