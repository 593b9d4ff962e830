/* A problem as the evaluators see it: numbered sites, the legs between them, and one number, the value,
 * that stands for the objective. Read-only once built, so threads may share it.
 *
 * Sites are numbered: the options of all customers, then the stations, then a start, an end and a reload
 * for each vehicle type. Messages carry routes as these numbers. */
#pragma once

#include "common/model/score.h"
#include "common/model/travel.h"

typedef enum { SITE_DELIVERY, SITE_LOCKER, SITE_CHARGER, SITE_SWAP, SITE_START, SITE_END, SITE_RELOAD } SiteKind;

typedef struct {
    double opens, closes; /* hard */
    double service;       /* or a station's fixed duration; a locker's is part of the leg that leaves it */
    double demand;
    double due; /* later than this is tardiness, or is past `closes` */
    double elevation;
    SiteKind kind;
    int location; /* NONE for the end of an open route */
    int customer; /* or NONE */
    int facility; /* the locker, station or vehicle type; else NONE */
} Site;

/* What the evaluators derive from a vehicle type. */
typedef struct {
    const Vehicle *vehicle;
    int start, end, reload; /* sites */
    double latest_departure;
    double fixed;       /* the value of using a vehicle */
    double rate;        /* the least value of a unit of distance */
    double per_driving; /* the value of driving, service and tardiness, per unit of time */
    double per_service, per_tardiness;
    double consumption; /* the least energy for a unit of distance on the flat */
    /* For the constant-time evaluator: energy above the reserve, scaled to the time it takes to charge. */
    double drain, full, initial, final;
    double least_drain; /* the same, but 0 where energy can be had in no time, or is not needed */
} VehicleType;

/* A table of legs in single precision, for the insertion filter. */
typedef struct {
    float *distances; /* NULL unless the network is constant, and a leg's value follows from its distance and time */
    float *times;     /* NULL if they are multiples of the distances */
} RoughLegs;

typedef struct {
    const Problem *problem;
    Site *sites;
    VehicleType *types; /* by vehicle type */
    int site_count, first_station;
    int most_stops; /* in one route */
    bool constant;  /* fits the constant-time evaluator */
    bool plain;     /* a leg's time and value are multiples of its distance */
    bool has_gaps;  /* some roads are missing */
    double pace;    /* the least time for a unit of distance, or for a unit of usual duration */
    double per_distance, per_tardiness, per_cost; /* the weights in the value */
    double gap_penalty;                           /* the value of driving a road that is missing */
    double *outbound, *inbound;                   /* distances [from][to] and [to][from], or NULL */
    RoughLegs rough_outbound, rough_inbound;
} Network;

typedef enum { DISTANCES_ON_DEMAND, DISTANCES_IN_TABLE } DistanceStorage;

/* A table is built only up to a few thousand sites. The problem must outlive the network. */
Network *network_new(const Problem *problem, DistanceStorage storage);
void network_free(Network *network);

static inline bool site_is_station(const Site *site) { return site->kind == SITE_CHARGER || site->kind == SITE_SWAP; }

/* A station or a reload: a stop that is there only to make the deliveries possible. */
static inline bool site_is_support(const Site *site) { return site_is_station(site) || site->kind == SITE_RELOAD; }

static inline double network_value(const Network *network, const Score *score) {
    return network->per_distance * score->distance + network->per_tardiness * score->tardiness +
           network->per_cost * score->cost;
}

/* Whether a smaller fleet is worth a search that disregards the value. */
bool network_fleet_matters(const Network *network);

double network_measure(const Network *network, int from, int to);

/* INFINITY if there is no road. */
static inline double network_distance(const Network *network, int from, int to) {
    return network->outbound ? network->outbound[from * network->site_count + to] : network_measure(network, from, to);
}

/* The service at a locker falls due when the vehicle leaves it, so parcels in a row share one visit. */
static inline double network_dwell(const Network *network, const Site *from, const Site *to) {
    if (from->kind != SITE_LOCKER || (to->kind == SITE_LOCKER && to->facility == from->facility))
        return 0;
    return network->problem->lockers[from->facility].service;
}

/* Exact on a constant network. On any other, `time` and `value` are lower bounds. */
typedef struct {
    double distance, time, value;
} Leg;

static inline Leg network_plain_leg(const Network *network, const VehicleType *type, double distance) {
    return (Leg){distance, distance * network->pace, distance * type->rate};
}

static inline Leg network_leg(const Network *network, const VehicleType *type, int from, int to) {
    double distance = network_distance(network, from, to);
    if (network->plain)
        return network_plain_leg(network, type, distance);
    const Problem *problem = network->problem;
    const Site *a = &network->sites[from], *b = &network->sites[to];
    bool driven = distance < INFINITY && a->location != NONE && b->location != NONE;
    Leg leg = network_plain_leg(network, type, driven ? distance : 0);
    if (driven && problem->travel.durations) {
        leg.time = network->pace * problem->travel.durations[a->location * problem->location_count + b->location];
        leg.value += leg.time * type->per_driving;
    }
    double dwell = network_dwell(network, a, b);
    leg.time += dwell;
    leg.value += (dwell + (site_is_station(b) ? 0 : b->service)) * type->per_service;
    return leg;
}

/* Of a charger, for this type of vehicle. */
static inline double network_power(const Network *network, const VehicleType *type, const Site *charger) {
    return min(network->problem->stations[charger->facility].power, type->vehicle->battery.max_power);
}
