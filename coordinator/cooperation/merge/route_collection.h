/* The routes that a job's merge chooses from: for each set of customers, the cheapest route seen. */
#pragma once

#include "common/route/tour.h"
#include "coordinator/cooperation/rank.h"

enum { MOST_COLLECTED_ROUTES = 20000 };

typedef struct {
    Tour tour;
    uint64_t signature;
    double value;
    Rank rank;  /* of the best plan that it was seen in */
    int origin; /* the island that found it */
} CollectedRoute;

/* A zeroed collection is empty. */
typedef struct {
    CollectedRoute *routes;
    int count;
    long stops;
    int *slots; /* a hash table of indices, plus 1 */
    long changes;
} RouteCollection;

/* Checks the tour, and returns false if it cannot be driven. A full collection drops the routes of its worst plans. */
bool route_collection_offer(RouteCollection *collection, const Network *network, const Tour *tour, Rank rank,
                            int origin);
void route_collection_free(RouteCollection *collection);
