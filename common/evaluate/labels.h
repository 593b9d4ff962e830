/* The labels of the constant-time evaluator. A forward label sums up a route's beginning and a backward
 * label its remainder; labels_join tells exactly whether the two make a feasible route, under either
 * recharge policy. Energy is counted from the reserve and in units of charging time (see Fleet). */
#pragma once

#include "common/route/network.h"

/* Absorbs rounding; far below the problem's TOLERANCE. */
#define LABEL_SLACK 1e-9

/* On departure: the earliest time, the energy then, and the most energy that charging longer at earlier
 * stops could give. Each further unit of energy costs a unit of time. */
typedef struct {
    double time, energy, reach;
} Forward;

/* On arrival, the rest is feasible if time <= latest, energy >= need and time - energy <= mixed. */
typedef struct {
    double latest, need, mixed;
} Backward;

/* What the label steps need to know, gathered so that a loop keeps it in registers. */
typedef struct {
    double drain, full;
    bool fills; /* full recharge */
} Charging;

static inline Charging labels_charging(const Network *network, const VehicleType *type) {
    return (Charging){type->drain, type->full, network->problem->recharge == RECHARGE_FULL};
}

static inline Forward forward_start(const VehicleType *type) {
    return (Forward){type->vehicle->shift.opens, type->initial, type->initial};
}

static inline Backward backward_end(const VehicleType *type) {
    return (Backward){type->vehicle->shift.closes, type->final, INFINITY};
}

/* Extends the label over a leg and the stop at its end. False if that breaks a limit. */
static inline bool forward_extend(Forward *label, Charging charging, Leg leg, const Site *site) {
    double used = leg.distance * charging.drain;
    double lack = max(0, used - label->energy);
    double time = label->time + leg.time + lack, energy = label->energy - used + lack, reach = label->reach - used;
    bool feasible = reach >= -LABEL_SLACK && time <= site->closes + LABEL_SLACK;
    double start = max(time, site->opens);
    energy = min(reach, energy + (start - time));
    reach = min(reach, energy + (site->closes - start));
    time = start + site->service;
    if (site_is_station(site)) {
        reach = charging.full;
        if (site->kind == SITE_CHARGER && charging.fills)
            time += charging.full - energy;
        if (site->kind == SITE_SWAP || charging.fills)
            energy = charging.full;
    }
    *label = (Forward){time, energy, reach};
    return feasible;
}

/* Extends the label back over a leg and the stop at its start. False if no arrival there could work. */
static inline bool backward_extend(Backward *label, Charging charging, Leg leg, const Site *site) {
    double used = leg.distance * charging.drain;
    double latest = label->latest - leg.time, need = label->need + used, mixed = label->mixed - leg.time - used;
    bool feasible = need <= charging.full + LABEL_SLACK;
    if (site->kind == SITE_CHARGER) {
        mixed = min(mixed, latest - (charging.fills ? charging.full : need));
        need = 0;
    } else if (site->kind == SITE_SWAP) {
        latest = min(latest, mixed + charging.full);
        need = 0;
        mixed = INFINITY;
    }
    double ready = site->opens + site->service;
    *label = (Backward){min(site->closes, latest - site->service), max(need, ready - mixed), mixed - site->service};
    return feasible && ready <= latest + LABEL_SLACK;
}

static inline bool labels_join(Forward head, Charging charging, Leg leg, Backward tail) {
    double used = leg.distance * charging.drain, time = head.time + leg.time, energy = head.energy - used;
    return (head.reach - used >= tail.need - LABEL_SLACK) &
           (time + max(0, tail.need - energy) <= tail.latest + LABEL_SLACK) &
           (time - energy <= tail.mixed + LABEL_SLACK);
}
