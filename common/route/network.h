/* A problem as the evaluators see it: numbered sites, the roads between them, the vehicle types, and one number, the
 * value, that stands for the objective. Read-only once built, so threads may share it.
 *
 * Sites are numbered: the options of all customers, then the stations, then a start, an end and a reload
 * for each vehicle type. Messages carry routes as these numbers. */
#pragma once

#include "common/model/features.h"
#include "common/route/vehicle_type.h"

typedef struct {
    const Problem *problem;
    Site *sites;
    VehicleType *types; /* in the problem's order */
    /* The types that are searched: those that have vehicles, and of alike ones the first. Their order is their own, the
     * largest first, so that the search does not depend on the file's. If there are none, the first is any type. */
    const VehicleType **ranked_types;
    int usable_count;
    int site_count, first_station, first_depot;
    int most_stops;       /* in one route */
    unsigned order_rules; /* see problem_order_rules */
    bool has_segments;    /* some usable type has */
    Roads roads;
    ValueWeights weights;
    double gap_penalty; /* the value of driving a road that is missing */
} Network;

typedef enum { DISTANCES_ON_DEMAND, DISTANCES_IN_TABLE } DistanceStorage;

/* A table is built only up to a few thousand sites. The problem must outlive the network. */
Network *network_new(const Problem *problem, DistanceStorage storage);
void network_free(Network *network);

/* The sites from `first` up to, but not including, `end`. */
typedef struct {
    int first, end;
} SiteRange;

/* The sites of which one serves the customer. */
static inline SiteRange network_sites_of(const Network *network, int customer) {
    const Customer *entry = &network->problem->customers[customer];
    return (SiteRange){entry->first_option, entry->first_option + entry->option_count};
}

static inline const OrderTerms *network_terms(const Network *network, int customer) {
    return network->problem->customers[customer].terms;
}

static inline double network_value(const Network *network, const Score *score) {
    return value_of(&network->weights, score->distance, score->tardiness, score->cost);
}

/* Whether a smaller fleet is worth a search that disregards the value. */
bool network_fleet_matters(const Network *network);

/* Whether no usable vehicle type needs the general evaluator. */
bool network_is_constant_time(const Network *network);

/* How near two sites are, in distance and in time, whoever drives. What decides a route's value or feasibility asks its
 * type's roads instead. */
static inline double network_distance(const Network *network, int from, int to) {
    return roads_distance(&network->roads, from, to);
}

static inline double network_time(const Network *network, int from, int to) {
    QuickestLeg leg = roads_quickest_leg(&network->roads, from, to);
    return leg.driving + leg.dwell;
}
