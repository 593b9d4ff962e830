/* A problem that is ready to be searched. Islands share it, and only read it. */
#pragma once

#include "proto/message.h"

typedef struct {
    int64_t digest;
    Problem *problem;
    Network *network;
    bool *impossible; /* by site of a customer */
} Instance;

Instance *instance_load(Bytes content, Error *error);
void instance_free(Instance *instance);

/* Whether tours from outside make a plan that a search can take over. */
bool instance_admits(const Instance *instance, const Tours *tours);
