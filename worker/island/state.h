/* What an island's thread shares with the worker's. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "common/base/clock.h"
#include "worker/island/island.h"
#include "worker/search/search.h"

typedef enum { RUNNING, FINISHING, LEAVING } Order;

struct Island {
    const Instance *instance;
    int64_t task;
    const char *job;
    Assignment assignment;
    double began;
    int wake;
    pthread_t thread;
    bool joined;
    long seen_steps;
    double seen_at;
    double waited; /* the seconds in which its thread had no work */

    /* Shared between the two threads. */
    pthread_mutex_t mutex;
    pthread_cond_t answered;
    _Atomic Order order;
    atomic_bool has_migrant, resting;
    atomic_long steps;
    Tours migrant;
    Parents parents;
    Message subproblem; /* its number is 0 if none has come */
    Strategy strategy;  /* the one to follow */
    int answered_round;
    Buffer report;
};

/* Fills in what every report has, and hands it to the worker's thread. */
void island_post(Island *island, Report report, const Tours *plan, const SearchCounts *counts);

/* Makes the search's start give way to the island's budget and orders. */
void island_limit_start(Island *island, Search *search);

/* Waits until `round` has been answered, or the island is halted. Returns with the mutex locked. */
void island_await(Island *island, int round);

/* Only the island writes this, so it needs no locked instruction. */
static inline void island_count_step(Island *island) {
    atomic_store_explicit(&island->steps, atomic_load_explicit(&island->steps, memory_order_relaxed) + 1,
                          memory_order_relaxed);
}

/* The thread's work, in whole.c and subproblems.c. */
void island_search_whole(Island *island);
void island_search_subproblems(Island *island);
