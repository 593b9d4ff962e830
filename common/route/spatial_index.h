/* Where a network's sites lie, for finding the near ones without looking at all. */
#pragma once

#include "common/base/kd_tree.h"
#include "common/route/network.h"

typedef struct {
    Point *points;    /* by site. With a road matrix they only approximate its distances */
    KdTree customers; /* their sites */
    KdTree stations;  /* by index among the stations */
} SpatialIndex;

SpatialIndex spatial_index_new(const Network *network);
void spatial_index_free(SpatialIndex *spatial);
