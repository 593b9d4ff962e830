/* One leg, as a vehicle really drives it. The drive and the placement of stations share this step. */
#pragma once

#include "common/route/tour.h"

typedef struct {
    double dwell, parking; /* at the locker that it leaves, and where it ends */
    double distance, duration, energy;
    double paused; /* on breaks, beside the duration */
    bool gap;
} DrivenLeg;

/* The vehicle is ready to leave at `clock`, with `load` aboard. `step` is as for travel_pass, and `pauses` may be NULL.
 */
ALWAYS_INLINE DrivenLeg drive_leg(const VehicleType *type, int from, int to, double clock, double load, int *step,
                                  const Pauses *pauses) {
    const Roads *roads = type->roads;
    const Problem *problem = roads->problem;
    const Site *a = &roads->sites[from], *b = &roads->sites[to];
    DrivenLeg leg = {time_dwell(problem, a, b)};
    if (a->location == b->location || b->location == NONE)
        return leg;
    leg.parking = roads->has_parking ? time_parking(problem, a, b) : 0;
    double distance = roads_distance(roads, from, to);
    if (distance == INFINITY)
        return (DrivenLeg){leg.dwell, leg.parking, .gap = true};
    double extent = travel_extent(problem, a->location, b->location, distance), factor = type->vehicle->speed_factor;
    Passage passage = pauses ? travel_pass_with_pauses(problem, distance, extent, factor, clock + leg.dwell, pauses)
                             : travel_pass(problem, distance, extent, factor, clock + leg.dwell, step);
    double rise =
        type->climbs ? problem->locations[b->location].elevation - problem->locations[a->location].elevation : 0;
    double energy = travel_energy(&type->vehicle->consumption, distance, passage.drag, rise, load);
    return (DrivenLeg){leg.dwell, leg.parking, distance, passage.duration, energy, passage.paused};
}

static inline void usage_add_leg(Usage *usage, DrivenLeg leg) {
    usage->service += leg.dwell + leg.parking;
    usage->distance += leg.distance;
    usage->driving += leg.duration;
    usage->energy += leg.energy;
}

/* What is aboard on leaving stop `from`, which is the start or a reload. */
static inline double drive_trip_load(const Network *network, const Tour *tour, int from) {
    LoadSegment trip = {0};
    for (int i = from + 1; i < tour->size && network->sites[tour->sites[i]].kind != SITE_RELOAD; i++)
        trip = load_join(trip, load_at(&network->sites[tour->sites[i]]));
    return load_aboard(trip) + (from ? 0 : tour_type(network, tour)->vehicle->collected[0]);
}

/* What is aboard on leaving stop `at`, if `load` was on the way to it. */
static inline double drive_load_after(const Network *network, const Tour *tour, int at, double load) {
    const Site *site = &network->sites[tour->sites[at]];
    return site->kind == SITE_RELOAD ? drive_trip_load(network, tour, at) : load_after_stop(load, site);
}
