/* What a route costs, and the one number, its value, that the search ranks it by. */
#pragma once

#include "common/model/score.h"
#include "common/rules/duration.h"

/* What a route, or a stretch of one, has used. */
typedef struct {
    int vehicles;
    double distance, energy, driving, service, tardiness, fees, duration;
} Usage;

/* The time at a site that is priced as service. A station has a price of its own for its time. */
static inline double priced_service(const Site *site) { return site_is_station(site) ? 0 : site->service; }

/* For so many visits, which together give `amount` and take `duration`. */
static inline double cost_of_station(const Problem *problem, const Station *station, int visits, double amount,
                                     double duration) {
    return visits * station->costs.visit + amount * station->costs.energy +
           duration * station->costs.time / problem_hour(problem);
}

static inline double cost_of_usage(const Problem *problem, const Vehicle *vehicle, const Usage *usage) {
    const VehicleCosts *costs = &vehicle->costs;
    double by_time = usage->driving * costs->driving + usage->service * costs->service +
                     usage->tardiness * costs->tardiness + usage->duration * costs->duration;
    if (costs->overtime > 0)
        by_time += duration_overtime(vehicle, usage->duration) * costs->overtime;
    return usage->vehicles * costs->fixed + usage->distance * costs->distance + usage->energy * costs->energy +
           usage->fees + by_time / problem_hour(problem);
}

/* What a unit of each counts for in the value. They are set so that the value ranks plans as the objective does. */
typedef struct {
    double distance, tardiness, cost;
} ValueWeights;

static inline double value_of(const ValueWeights *weights, double distance, double tardiness, double cost) {
    return weights->distance * distance + weights->tardiness * tardiness + weights->cost * cost;
}

/* The least that a change in value must be to count as one. */
static inline double value_noise(double value) { return 1e-10 + 1e-12 * fabs(value); }
