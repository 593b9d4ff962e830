/* The general evaluator: drives a tour from its departure and decides the amounts to charge. It handles
 * every feature of the model, and gives every finished plan its amounts, whichever evaluator found it. */
#pragma once

#include "common/route/tour.h"

typedef enum { FEASIBLE, OVERLOADED, TOO_MANY_CHARGES, LACKS_ENERGY, TOO_LATE } Verdict;

/* By how much a route breaks its limits. Energy is given as the distance that it would drive. */
typedef struct {
    double load, time, energy;
} Violation;

static inline bool is_violated(Violation violation) { return violation.load + violation.time + violation.energy > 0; }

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

/* One leg, driven at `clock` with `load` aboard. */
typedef struct {
    double distance, duration, energy;
    bool gap;
} DrivenLeg;

/* `step` is as for travel_pass. */
static inline DrivenLeg drive_leg(const Network *network, const Vehicle *vehicle, int from, int to, double clock,
                                  double load, int *step) {
    const Site *a = &network->sites[from], *b = &network->sites[to];
    if (a->location == b->location || b->location == NONE)
        return (DrivenLeg){0};
    double distance = network_distance(network, from, to);
    if (distance == INFINITY)
        return (DrivenLeg){.gap = true};
    const Problem *problem = network->problem;
    Passage passage =
        travel_pass(problem, distance, travel_extent(problem, a->location, b->location, distance), clock, step);
    double energy = travel_energy(&vehicle->consumption, distance, passage.drag, b->elevation - a->elevation, load);
    return (DrivenLeg){distance, passage.duration, energy, false};
}

/* The demand that is delivered after stop `from` and before the next reload. */
double drive_trip_load(const Network *network, const Tour *tour, int from);

/* Whether a tour from outside is well formed and feasible, on roads that exist. `value` may be NULL. */
bool tour_is_drivable(const Network *network, const Tour *tour, double *value);
