/* A problem that is ready to be searched. Islands share it, and only read it. */
#pragma once

#include "common/model/problem_cache.h"
#include "proto/message.h"

typedef struct {
    const Problem *problem;
    ProblemCache *cache; /* that the problem goes back to */
    /* NULL for a problem that is too large to be searched whole. */
    Network *network;
    bool *impossible; /* by site of a customer */
} Instance;

/* Takes over the caller's reference to the cached problem. NULL for NULL. */
Instance *instance_new(const Problem *problem, ProblemCache *cache, bool divided);
void instance_free(Instance *instance);

/* Whether tours from outside make a plan that a search can take over. */
bool instance_admits(const Instance *instance, const Tours *tours);
