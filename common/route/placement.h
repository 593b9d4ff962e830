/* The best stations, and optionally delivery places, for a fixed order of customers, by labelling: a label
 * is one way to get to a stop, and is dropped when another is as good in value, time and energy.
 *
 * With ALL_STATIONS the result is optimal for a vehicle type of the constant-time evaluator, up to the limits on
 * stations a leg and labels a stop. Elsewhere labels are estimates, and the best few are driven to choose among them.
 */
#pragma once

#include "common/route/detours.h"
#include "common/route/tour.h"

typedef enum {
    NEAR_STATIONS, /* one a leg, of the few that are most on its way */
    ALL_STATIONS,  /* any, also several in a row */
} Breadth;

typedef struct {
    Breadth breadth;
    double limit;       /* only a value under this is of interest */
    bool any_option;    /* customers may move to their other delivery places */
    const bool *barred; /* with any_option: by site; or NULL, to move no one into a locker */
} PlacementOptions;

/* The widest breadth that is cheap enough for this tour to be used often. The limit on stops times stations was set by
 * judgement, not tuned. */
static inline Breadth placement_breadth(const Network *network, const Tour *tour) {
    return (long)tour->size * network->problem->station_count <= 160 ? ALL_STATIONS : NEAR_STATIONS;
}

/* Working memory for one thread. */
typedef struct Placer Placer;

Placer *placer_new(const Network *network, Detours *detours);
void placer_free(Placer *placer);

/* Ignores the stations that `tour` has. Returns the value, or INFINITY if none is under the limit. `placed`
 * holds until the next call. Adds the number of label extensions to `work`. */
double place_stations(Placer *placer, const Tour *tour, PlacementOptions options, Tour *placed, long *work);
