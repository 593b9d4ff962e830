/* The routes that a job's merge chooses from: for each set of customers, the cheapest route seen. */
#pragma once

#include "common/route/tour.h"
#include "coordinator/cooperation/rank.h"

enum { MOST_POOLED_ROUTES = 20000 };

typedef struct {
    Tour tour;
    uint64_t signature;
    double value;
    Rank rank;  /* of the best plan that it was seen in */
    int origin; /* the island that found it */
} PooledRoute;

/* A zeroed pool is empty. */
typedef struct {
    PooledRoute *routes;
    int count;
    long stops;
    int *slots; /* a hash table of indices, plus 1 */
    long changes;
} RoutePool;

/* Checks the tour, and returns false if it cannot be driven. A full pool drops the routes of its worst plans. */
bool route_pool_offer(RoutePool *pool, const Network *network, const Tour *tour, Rank rank, int origin);
void route_pool_free(RoutePool *pool);
