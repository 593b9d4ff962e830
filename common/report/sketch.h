/* Where a problem's locations go on a map. */
#pragma once

#include "common/model/problem.h"

/* The longer side of every map. */
enum { SKETCH_SIZE = 1000 };

typedef struct {
    double x, y; /* from the top left */
} Spot;

typedef struct {
    Spot *spots; /* by location; to be freed */
    double width, height;
    double scale;   /* the distance for one unit of the map */
    bool schematic; /* coordinates are lacking, and it is drawn from distances */
} Sketch;

Sketch sketch_new(const Problem *problem);
