/* A route's legs once more, in single precision and in the layout that vector instructions want. */
#pragma once

#include "common/rules/violation.h"

enum { LANES = 8 };

/* Lanes past the route's end hold valid sites, and no more is known of them. */
typedef struct LegBlock {
    int to[LANES];
    float value[LANES];
    float early[LANES], late[LANES]; /* of the departure, and, lenient, of the arrival */
    union {
        /* As `early` and `late`, of the time at which the battery could be full if it could charge anywhere. */
        struct {
            float full_at[LANES], full_by[LANES];
        };
        float arrival[LANES]; /* under penalties: the present one */
    };
} LegBlock;

/* A deadline, with room for the rounding of a few additions of which none is negative. */
static inline float lenient(double deadline) { return (float)(deadline * (1 + 1e-6) + 2 * ROUNDING_SLACK); }

static inline int block_count(int legs) { return (int)(((unsigned)legs + LANES - 1) / LANES); }
