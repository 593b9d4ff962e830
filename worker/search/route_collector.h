/* Collects routes of good plans for the coordinator's merge, each set of customers once unless it gets cheaper. */
#pragma once

#include "common/evaluate/route.h"

typedef struct {
    Tours tours;
    double *worths; /* by tour: the value of the plan that it was part of */
} RouteBatch;

typedef struct {
    RouteBatch batch;
    struct SeenRoute *seen;
    int oldest;  /* the tour that the next one replaces, once the batch is full */
    bool closed; /* there is no merge to collect for */
} RouteCollector;

void route_collector_init(RouteCollector *collector);
void route_collector_free(RouteCollector *collector);
/* Passes over a route that is empty or breaks a limit. */
void route_collector_offer(RouteCollector *collector, Workspace *workspace, const Route *route, double worth);
/* What was collected since the last call. The caller frees it. */
RouteBatch route_collector_take(RouteCollector *collector);
void route_batch_free(RouteBatch *batch);
