/* A type of vehicle as the evaluators see it: its sites, its roads, and what its legs are worth. */
#pragma once

#include "common/route/roads.h"
#include "common/rules/battery_labels.h"
#include "common/rules/cost.h"
#include "common/rules/load.h"

typedef struct VehicleType {
    const Vehicle *vehicle;
    const Roads *roads;
    int index;              /* in the problem */
    int rank;               /* among the network's ranked types */
    int start, end, reload; /* sites */
    bool constant_time;     /* it suits the constant-time evaluator */
    bool proportional;      /* a leg's time and value are multiples of its distance */
    bool has_segments;      /* its routes have rules beyond windows, the battery and one load of deliveries */
    bool plans_day;         /* it has breaks, or the length of its day counts, and so a drive chooses when it leaves */
    bool climbs;            /* its energy depends on elevation */
    bool linear_energy;     /* every leg uses `consumption` times its distance */
    /* Types that are alike are searched as the first of them, and have its rank. */
    const struct VehicleType *representative, *next_alike;
    double latest_departure;
    double pace;        /* as that of its roads, at its own speed */
    double fixed;       /* the value of using a vehicle */
    double rate;        /* the least value of a unit of distance */
    double per_driving; /* the value of driving, service and tardiness, per unit of time */
    double per_service, per_tardiness;
    double per_duration, per_overtime; /* the first is part of those for driving and service too */
    double consumption;                /* the least energy for a unit of distance on the flat */
    LinearBattery battery;             /* zeroed unless it is electric and suits the constant-time evaluator */
    double least_drain;                /* the battery's drain, but 0 where a swap gives energy in no time */
} VehicleType;

/* Fills in one for each type of the problem. Their sites are in that order, from `first_site` on. */
void vehicle_types_init(VehicleType *types, const Roads *roads, const ValueWeights *weights, unsigned order_rules,
                        int first_site);

enum { SITES_A_TYPE = 3 };

/* Whether the vehicle is under way without the customer's goods, and so must reload first. */
static inline bool vehicle_type_must_fetch(const VehicleType *type, const Customer *customer) {
    if (!type->vehicle->under_way || customer->terms->carrier != NONE)
        return false;
    double demand = 0, pickup = 0;
    for (int load = 0; load < type->roads->problem->load_count; load++) {
        demand += customer->demand[load];
        pickup += customer->terms->pickup[load];
    }
    return demand > 0 || pickup == 0;
}

/* Whether it has the skills, and the goods are aboard no other vehicle. */
static inline bool vehicle_type_is_eligible(const VehicleType *type, const Customer *customer) {
    const List *needs = &customer->terms->needs, *skills = &type->vehicle->skills;
    if (customer->terms->carrier != NONE && customer->terms->carrier != type->index)
        return false;
    for (int need = 0, skill = 0; need < needs->count; need++) {
        while (skill < skills->count && skills->items[skill] < needs->items[need])
            skill++;
        if (skill == skills->count || skills->items[skill] != needs->items[need])
            return false;
    }
    return true;
}

static inline bool vehicle_type_may_serve(const VehicleType *type, const Customer *customer) {
    return vehicle_type_is_eligible(type, customer) &&
           (type->vehicle->reloads || !vehicle_type_must_fetch(type, customer));
}

/* Whether a vehicle of the type may stop at the site between its start and its end. */
static inline bool vehicle_type_may_visit(const VehicleType *type, int index) {
    const Site *site = &type->roads->sites[index];
    if (site->customer != NONE)
        return !type->has_segments || vehicle_type_may_serve(type, &type->roads->problem->customers[site->customer]);
    return site_is_station(site) ? type->vehicle->electric : index == type->reload && type->vehicle->reloads;
}

/* It is exact on the constant-time evaluator. On the general one, `time` and `value` are lower bounds. */
typedef struct {
    double distance, time, value;
} Leg;

/* For leg_between, whose usual case must stay small enough to be inlined everywhere. */
Leg leg_in_full(const VehicleType *type, int from, int to);

/* The value includes the service at the leg's end, and the time includes the dwell at its start. */
ALWAYS_INLINE Leg leg_between(const VehicleType *type, int from, int to) {
    if (!type->proportional)
        return leg_in_full(type, from, to);
    double distance = roads_distance(type->roads, from, to);
    return (Leg){distance, distance * type->pace, distance * type->rate};
}
