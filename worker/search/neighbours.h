/* For each customer's site, the nearest other ones. A list is worked out when it is first asked for. */
#pragma once

#include "common/route/spatial_index.h"

typedef struct {
    const Network *network;
    int **lists;
    int length;           /* of each list */
    double *distances;    /* scratch */
    SpatialIndex spatial; /* only where there are too many sites to look at all */
    KdWalk walk;
} Neighbours;

void neighbours_init(Neighbours *neighbours, const Network *network);
void neighbours_free(Neighbours *neighbours);

/* Customers' sites by rising distance from `site`, which may be any site. A customer's own comes first. */
const int *neighbours_of(Neighbours *neighbours, int site);
