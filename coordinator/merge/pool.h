/* The routes that a job's merge chooses from: for each set of customers, the cheapest route seen. */
#pragma once

#include "common/route/tour.h"

typedef struct {
    Tour tour;
    uint64_t signature;
    double value;
    double worth; /* the value of the best plan that it was seen in */
    int origin;   /* the island that found it */
} PooledRoute;

/* A zeroed pool is empty. */
typedef struct {
    PooledRoute *routes;
    int count;
    long stops;
    int *slots; /* a hash table of indices, plus 1 */
    long changes;
} Pool;

/* Checks the tour, and returns false if it cannot be driven. A full pool drops the routes of its worst plans. */
bool pool_offer(Pool *pool, const Network *network, const Tour *tour, double worth, int origin);
/* The pooled route that could stand in for the tour, or NULL. */
const PooledRoute *pool_find(const Pool *pool, const Network *network, const Tour *tour);
void pool_free(Pool *pool);
