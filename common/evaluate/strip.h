/* A route's legs once more, in single precision and in the layout that vector instructions want. */
#pragma once

#include "common/evaluate/labels.h"

enum { LANES = 8 };

/* Lanes past the route's end hold valid sites, and no more is known of them. */
typedef struct {
    int to[LANES];
    float value[LANES];
    float early[LANES], late[LANES]; /* of the departure, and, lenient, of the arrival */
    /* The same, of the time at which the battery could be full. Under penalties, `topped` is the present arrival. */
    float topped[LANES], topped_by[LANES];
} Strip;

/* A deadline, with room for the rounding of a few additions of which none is negative. */
static inline float lenient(double deadline) { return (float)(deadline * (1 + 1e-6) + 2 * LABEL_SLACK); }

static inline int strip_count(int legs) { return (int)(((unsigned)legs + LANES - 1) / LANES); }
