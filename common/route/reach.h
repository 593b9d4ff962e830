/* Optimistic bounds, from shortest paths, on where a type of vehicle can get. What they rule out is
 * impossible in every plan. */
#pragma once

#include "common/route/network.h"

/* By location. */
typedef struct {
    double *outward, *homeward; /* the least extent (travel.h) from the start, and to the end */
    double *most_battery;       /* on arrival; -INFINITY where the vehicle cannot get */
    double *least_battery;      /* on leaving, to get to the end; INFINITY where it cannot */
} Reach;

/* False, with nothing to free, if the problem is too large for its shortest paths to be worth finding. */
bool reach_compute(const Network *network, const VehicleType *type, Reach *reach);
void reach_free(Reach *reach);
