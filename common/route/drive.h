/* Drives a tour from its departure and decides the amounts to charge. It handles
 * every feature of the model, and gives every finished plan its amounts, whichever evaluator found it. */
#pragma once

#include "common/route/tour.h"
#include "common/rules/load.h"

typedef enum { FEASIBLE, OVERLOADED, TOO_MANY_CHARGES, LACKS_ENERGY, TOO_LATE } Verdict;

typedef struct {
    Verdict verdict;
    double value; /* with a penalty for each gap; INFINITY unless feasible */
    double finish;
    Score score;
    int gaps; /* legs without a road; they take no time or energy */
    /* Unless feasible: the stop that is reached too late, or that ends the stretch that lacks energy. */
    int failed_at;
    double needed, available; /* energy for that stretch */
    Violation violation;      /* of a forced drive */
} Outcome;

/* One stop of a drive. */
typedef struct {
    double arrival, start, departure;
    double battery; /* on arrival */
    double charged;
} StopState;

/* `trace` is NULL, or has room for each stop; it is filled as far as the drive gets. */
Outcome drive(const Network *network, const Tour *tour, StopState *trace);

/* Drives on past broken limits: a vehicle that is late travels back in time, and one that runs flat is given the
 * energy. The value leaves out the violation, and is INFINITY only with too many charges. If several limits are
 * broken, the verdict is about the energy. */
Outcome drive_forced(const Network *network, const Tour *tour, StopState *trace);

/* One leg, as a vehicle really drives it. */
typedef struct {
    double dwell; /* at the locker that it leaves */
    double distance, duration, energy;
    bool gap;
} DrivenLeg;

/* The vehicle is ready to leave at `clock`, and has `rest` of its trip ahead. `step` is as for travel_pass. */
static inline DrivenLeg drive_leg(const VehicleType *type, int from, int to, double clock, LoadSegment rest,
                                  int *step) {
    const Problem *problem = type->roads->problem;
    const Site *a = &type->roads->sites[from], *b = &type->roads->sites[to];
    double dwell = time_dwell(problem, a, b);
    if (a->location == b->location || b->location == NONE)
        return (DrivenLeg){dwell};
    double distance = roads_distance(type->roads, from, to);
    if (distance == INFINITY)
        return (DrivenLeg){dwell, .gap = true};
    Passage passage =
        travel_pass(problem, distance, travel_extent(problem, a->location, b->location, distance), clock + dwell, step);
    double energy = travel_energy(&type->vehicle->consumption, distance, passage.drag, b->elevation - a->elevation,
                                  load_aboard(rest));
    return (DrivenLeg){dwell, distance, passage.duration, energy, false};
}

static inline void usage_add_leg(Usage *usage, DrivenLeg leg) {
    usage->service += leg.dwell;
    usage->distance += leg.distance;
    usage->driving += leg.duration;
    usage->energy += leg.energy;
}

/* The load of the stops after `from` and before the next reload. */
LoadSegment drive_trip_load(const Network *network, const Tour *tour, int from);

/* What is ahead on leaving stop `at`, if `rest` was on the way to it. */
static inline LoadSegment drive_load_after(const Network *network, const Tour *tour, int at, LoadSegment rest) {
    const Site *site = &network->sites[tour->sites[at]];
    return site->kind == SITE_RELOAD ? drive_trip_load(network, tour, at) : load_after(rest, load_at(site));
}

/* Whether a tour from outside is well formed and feasible, on roads that exist. `value` may be NULL. */
bool tour_is_drivable(const Network *network, const Tour *tour, double *value);
