#include "common/route/vehicle_type.h"

#include "common/model/features.h"

/* What is the same for all types. */
typedef struct {
    bool steady; /* windows are hard, there is one speed, and no road is missing */
    bool one_speed, hilly, has_swaps, has_fees;
    double lowest_speed;
    int first_station;
} Conditions;

static Conditions conditions_of(const Roads *roads, const ValueWeights *weights) {
    const Problem *problem = roads->problem;
    Conditions conditions = {.lowest_speed = travel_lowest_speed(problem), .first_station = problem->option_count};
    conditions.one_speed = conditions.lowest_speed == travel_highest_speed(problem);
    conditions.steady = problem->windows == WINDOWS_HARD && !roads->has_gaps && conditions.one_speed;
    for (int l = 1; l < problem->location_count; l++)
        conditions.hilly |= problem->locations[l].elevation != problem->locations[0].elevation;
    for (const Station *station = problem->stations; station < problem->stations + problem->station_count; station++) {
        conditions.has_swaps |= station->kind == STATION_SWAP;
        conditions.has_fees |= weights->cost * cost_of_station(problem, station, 1, 1, 1) > 0;
    }
    return conditions;
}

/* The time for a unit of energy at every charger, or NaN if they differ. Without chargers any time will do. */
static double common_charging_time(const VehicleType *type, const Conditions *conditions) {
    const Problem *problem = type->roads->problem;
    const Site *stations = type->roads->sites + conditions->first_station;
    double common = 0;
    for (const Site *site = stations; site < stations + problem->station_count; site++) {
        if (site->kind != SITE_CHARGER)
            continue;
        double time = energy_charging_time(problem, type->vehicle, site);
        if (common != 0 && time != common)
            return NAN;
        common = time;
    }
    return common == 0 ? problem_hour(problem) : common;
}

static void set_rates(VehicleType *type, const ValueWeights *weights, const Conditions *conditions) {
    const Problem *problem = type->roads->problem;
    const Vehicle *vehicle = type->vehicle;
    const VehicleCosts *costs = &vehicle->costs;
    double hour = problem_hour(problem),
           slowest = problem->travel.durations ? 0 : conditions->lowest_speed * vehicle->speed_factor;
    type->consumption = vehicle->consumption.base + vehicle->consumption.speed_squared * slowest * slowest;
    type->fixed = weights->cost * costs->fixed;
    type->pace = type->roads->pace / vehicle->speed_factor;
    type->per_duration = weights->cost * costs->duration / hour;
    type->per_overtime = isfinite(vehicle->regular_duration) ? weights->cost * costs->overtime / hour : 0;
    type->per_driving = weights->cost * costs->driving / hour + type->per_duration;
    type->per_service = weights->cost * costs->service / hour + type->per_duration;
    type->per_tardiness = weights->tardiness + weights->cost * costs->tardiness / hour;
    type->rate = weights->distance + weights->cost * (costs->distance + costs->energy * type->consumption) +
                 (problem->travel.durations ? 0 : type->per_driving * type->pace);
    type->proportional = type->roads->proportional && type->per_service == 0;
}

static void note_rules(VehicleType *type, const Conditions *conditions, unsigned order_rules) {
    const Vehicle *vehicle = type->vehicle;
    type->climbs = conditions->hilly && vehicle->consumption.climb + vehicle->consumption.climb_load > 0;
    const Consumption *use = &vehicle->consumption;
    type->linear_energy =
        use->load == 0 && !type->climbs &&
        (use->speed_squared == 0 || (conditions->one_speed && !type->roads->problem->travel.durations));
    type->plans_day =
        vehicle->break_count || isfinite(vehicle->max_duration) || type->per_duration + type->per_overtime > 0;
    type->has_segments = type->plans_day || order_rules & (RULE_SEVERAL_LOADS | RULE_PICKUPS | RULE_RESTRICTIONS) ||
                         vehicle->collected[0] > 0 || isfinite(vehicle->max_distance) ||
                         vehicle->max_orders != UNLIMITED;
}

static bool suits_constant_time(const VehicleType *type, const ValueWeights *weights, const Conditions *conditions) {
    const Vehicle *vehicle = type->vehicle;
    bool energy_counts = vehicle->electric || weights->cost * vehicle->costs.energy > 0;
    if (!conditions->steady || vehicle->reloads || vehicle->break_count || (vehicle->electric && type->plans_day) ||
        (!type->linear_energy && energy_counts))
        return false;
    return !vehicle->electric || (vehicle->max_charges == UNLIMITED && !conditions->has_fees &&
                                  !isnan(common_charging_time(type, conditions)));
}

static void set_battery(VehicleType *type, const Conditions *conditions) {
    const Vehicle *vehicle = type->vehicle;
    double scale = common_charging_time(type, conditions), reserve = vehicle->battery.reserve;
    type->battery = (LinearBattery){
        .drain = type->consumption * scale,
        .full = (vehicle->battery.capacity - reserve) * scale,
        .initial = (vehicle->battery.initial - reserve) * scale,
        .final = (energy_floor(vehicle, SITE_END) - reserve) * scale,
        .policy = type->roads->problem->recharge,
    };
    type->least_drain = conditions->has_swaps ? 0 : type->battery.drain;
}

void vehicle_types_init(VehicleType *types, const Roads *roads, const ValueWeights *weights, unsigned order_rules,
                        int first_site) {
    const Problem *problem = roads->problem;
    Conditions conditions = conditions_of(roads, weights);
    for (int v = 0; v < problem->vehicle_count; v++) {
        const Vehicle *vehicle = &problem->vehicles[v];
        int start = first_site + SITES_A_TYPE * v;
        VehicleType *type = &types[v];
        *type = (VehicleType){vehicle, roads, v, .start = start, .end = start + 1, .reload = start + 2};
        type->latest_departure = min(vehicle->latest_departure, vehicle->shift.closes);
        set_rates(type, weights, &conditions);
        note_rules(type, &conditions, order_rules);
        type->constant_time = suits_constant_time(type, weights, &conditions);
        if (type->constant_time && vehicle->electric)
            set_battery(type, &conditions);
    }
}

Leg leg_in_full(const VehicleType *type, int from, int to) {
    const Roads *roads = type->roads;
    if (roads->proportional) {
        double distance = roads_distance(roads, from, to);
        return (Leg){distance, distance * type->pace,
                     distance * type->rate + priced_service(&roads->sites[to]) * type->per_service};
    }
    QuickestLeg leg = roads_quickest_leg(roads, from, to);
    if (type->pace != roads->pace)
        leg.driving /= type->vehicle->speed_factor;
    double value = leg.distance * type->rate;
    if (roads->problem->travel.durations)
        value += leg.driving * type->per_driving;
    value += (leg.dwell + priced_service(&roads->sites[to])) * type->per_service;
    return (Leg){leg.distance, leg.driving + leg.dwell, value};
}
