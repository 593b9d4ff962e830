/* The rule of energy: a battery stays between its floor and its capacity, and a station takes time to fill it. What a
 * leg uses is in common/model/travel.h. battery_labels.h sums up whole stretches of a route under this rule. */
#pragma once

#include "common/base/numeric.h"
#include "common/rules/site.h"

/* The least that the battery may hold on arrival at a site of that kind. */
static inline double energy_floor(const Vehicle *vehicle, SiteKind kind) {
    return kind == SITE_END ? max(vehicle->battery.reserve, vehicle->battery.final) : vehicle->battery.reserve;
}

/* What a battery at `level` lacks on arrival there. It is negative if there is energy to spare. */
static inline double energy_shortfall(const Vehicle *vehicle, SiteKind kind, double level) {
    return energy_floor(vehicle, kind) - level;
}

/* The time that a unit of energy takes at a station, beyond the station's fixed duration. */
static inline double energy_charging_time(const Problem *problem, const Vehicle *vehicle, const Site *station) {
    if (station->kind == SITE_SWAP)
        return 0;
    return problem_hour(problem) / min(problem->stations[station->facility].power, vehicle->battery.max_power);
}

/* Whether a vehicle always leaves the station with a full battery. */
static inline bool energy_is_filled_at(Recharge policy, const Site *station) {
    return station->kind == SITE_SWAP || policy == RECHARGE_FULL;
}
