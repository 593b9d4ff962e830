/* The best route that serves one site and no other. Finding it can take a search over all stations, so it is cached. */
#pragma once

#include "common/evaluate/workspace.h"

typedef struct SingleRoute {
    int site;
    const VehicleType *type; /* NULL while the entry is unused */
    Tour tour;
    double value; /* INFINITY if there is none */
} SingleRoute;

/* A cache. */
SingleRoute *single_routes_new(void);
void single_routes_free(SingleRoute *cache);

/* The answer holds until the next call. */
const SingleRoute *single_route_for(SingleRoute *cache, Workspace *workspace, const VehicleType *type, int site);
