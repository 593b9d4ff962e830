#include "common/route/network.h"

#include <stdlib.h>

enum { MOST_TABLE_SITES = 2500 };

/* The value ranks plans as the objective does, with these weights standing in for "first" and "in a tie". */
#define OVERRIDING 1e4
#define TIE_BREAK 1e-7

static Site make_site(const Problem *problem, SiteKind kind, int location, Window window, int facility) {
    return (Site){
        .opens = window.opens,
        .closes = window.closes,
        .due = window.closes,
        .elevation = location == NONE ? 0 : problem->locations[location].elevation,
        .kind = kind,
        .location = location,
        .customer = NONE,
        .facility = facility,
    };
}

static Site option_site(const Problem *problem, const Option *option) {
    if (option->locker != NONE) {
        const Locker *locker = &problem->lockers[option->locker];
        return make_site(problem, SITE_LOCKER, locker->location, locker->window, option->locker);
    }
    Site site = make_site(problem, SITE_DELIVERY, option->location, option->window, NONE);
    site.service = option->service;
    if (problem->windows == WINDOWS_SOFT)
        site.closes = INFINITY;
    return site;
}

static void lay_out_sites(Network *network) {
    const Problem *problem = network->problem;
    Site *site = network->sites;
    for (int c = 0; c < problem->customer_count; c++) {
        const Customer *customer = &problem->customers[c];
        for (int i = 0; i < customer->option_count; i++, site++) {
            *site = option_site(problem, &problem->options[customer->first_option + i]);
            site->customer = c;
            site->demand = customer->demand;
        }
    }
    for (int s = 0; s < problem->station_count; s++, site++) {
        const Station *station = &problem->stations[s];
        *site = make_site(problem, station->kind == STATION_SWAP ? SITE_SWAP : SITE_CHARGER, station->location,
                          station->window, s);
        site->service = station->duration;
    }
    for (int v = 0; v < problem->vehicle_count; v++, site++) {
        const Vehicle *vehicle = &problem->vehicles[v];
        int first = (int)(site - network->sites);
        network->types[v] = (VehicleType){.vehicle = vehicle, .start = first, .end = first + 1, .reload = first + 2};
        *site++ = make_site(problem, SITE_START, vehicle->start, vehicle->shift, v);
        *site++ =
            make_site(problem, SITE_END, vehicle->open ? NONE : vehicle->end, (Window){0, vehicle->shift.closes}, v);
        *site = make_site(problem, SITE_RELOAD, vehicle->start, ALWAYS, v);
        site->service = vehicle->reload;
    }
}

double network_measure(const Network *network, int from, int to) {
    int a = network->sites[from].location, b = network->sites[to].location;
    return a == NONE || b == NONE ? 0 : travel_distance(network->problem, a, b);
}

static void tabulate(Network *network) {
    size_t size = (size_t)network->site_count;
    bool symmetric = !network->problem->travel.distances && !network->problem->travel.durations;
    double *outbound = allocate(size * size, sizeof *outbound);
    double *inbound = symmetric ? outbound : allocate(size * size, sizeof *inbound);
    for (size_t a = 0; a < size; a++)
        for (size_t b = symmetric ? a : 0; b < size; b++)
            outbound[a * size + b] = inbound[b * size + a] = network_measure(network, (int)a, (int)b);
    network->outbound = outbound;
    network->inbound = inbound;
}

static bool suits_rough_legs(const Network *network) {
    const Problem *problem = network->problem;
    for (const VehicleType *type = network->types; type < network->types + problem->vehicle_count; type++)
        if (type->per_service > 0 || (type->per_driving > 0 && problem->travel.durations && problem->locker_count))
            return false;
    return network->constant;
}

static RoughLegs roughen(const Network *network, bool inbound) {
    size_t size = (size_t)network->site_count;
    const double *distances = inbound ? network->inbound : network->outbound;
    RoughLegs legs = {allocate(size * size, sizeof(float)),
                      network->plain ? NULL : allocate(size * size, sizeof(float))};
    for (size_t i = 0; i < size * size; i++)
        legs.distances[i] = (float)distances[i];
    for (int a = 0; legs.times && a < network->site_count; a++)
        for (int b = 0; b < network->site_count; b++)
            legs.times[(size_t)a * size + (size_t)b] =
                (float)network_leg(network, network->types, inbound ? b : a, inbound ? a : b).time;
    return legs;
}

static void tabulate_roughly(Network *network) {
    network->rough_outbound = roughen(network, false);
    network->rough_inbound =
        network->plain && network->inbound == network->outbound ? network->rough_outbound : roughen(network, true);
}

/* The longest distance and usual duration in the matrices, which also shows whether roads are missing. */
static Leg survey_roads(Network *network) {
    const Problem *problem = network->problem;
    const Travel *travel = &problem->travel;
    Leg longest = {0};
    for (int a = 0; (travel->distances || travel->durations) && a < problem->location_count; a++) {
        for (int b = 0; b < problem->location_count; b++) {
            double distance = travel_distance(problem, a, b);
            if (isinf(distance)) {
                network->has_gaps = true;
                continue;
            }
            longest.distance = max(longest.distance, distance);
            longest.time = max(longest.time, travel_extent(problem, a, b, distance) * problem_hour(problem) /
                                                 travel_lowest_speed(problem));
        }
    }
    return longest;
}

static void choose_weights(Network *network, Leg longest) {
    const Problem *problem = network->problem;
    double speed = longest.time > 0 && longest.distance > 0 ? longest.distance / longest.time : 1 / network->pace;
    bool priced = problem->objective == OBJECTIVE_COST && problem_has_costs(problem);
    network->per_cost = priced;
    network->per_distance = priced ? TIE_BREAK : 1;
    bool tardiness_first = problem->objective == OBJECTIVE_TARDINESS || problem->objective == OBJECTIVE_COST;
    network->per_tardiness = network->per_distance * speed * (tardiness_first ? OVERRIDING : TIE_BREAK);
    if (priced)
        network->per_tardiness /= 100; /* a tie-break itself, it must stay well under any real price */
}

/* The power that every charger gives this vehicle, 1 if there are none, or NaN if they differ. */
static double common_power(const Network *network, const VehicleType *type) {
    double power = 0;
    for (int s = 0; s < network->problem->station_count; s++) {
        const Site *site = &network->sites[network->first_station + s];
        if (site->kind == SITE_CHARGER && power != 0 && power != network_power(network, type, site))
            return NAN;
        if (site->kind == SITE_CHARGER)
            power = network_power(network, type, site);
    }
    return power == 0 ? 1 : power;
}

static bool has_swaps(const Problem *problem) {
    for (int s = 0; s < problem->station_count; s++)
        if (problem->stations[s].kind == STATION_SWAP)
            return true;
    return false;
}

static void derive_type(const Network *network, VehicleType *type) {
    const Problem *problem = network->problem;
    const Vehicle *vehicle = type->vehicle;
    const VehicleCosts *costs = &vehicle->costs;
    double hour = problem_hour(problem), priced = network->per_cost;
    double slowest = problem->travel.durations ? 0 : travel_lowest_speed(problem);
    type->latest_departure = min(vehicle->latest_departure, vehicle->shift.closes);
    type->consumption = vehicle->consumption.base + vehicle->consumption.speed_squared * slowest * slowest;
    type->fixed = priced * costs->fixed;
    type->per_driving = priced * costs->driving / hour;
    type->per_service = priced * costs->service / hour;
    type->per_tardiness = network->per_tardiness + priced * costs->tardiness / hour;
    type->rate = network->per_distance + priced * (costs->distance + costs->energy * type->consumption) +
                 (problem->travel.durations ? 0 : type->per_driving * network->pace);
    double scale = hour / common_power(network, type);
    const Battery *battery = &vehicle->battery;
    type->drain = type->consumption * scale;
    type->full = (battery->capacity - battery->reserve) * scale;
    type->initial = (battery->initial - battery->reserve) * scale;
    type->final = max(0, battery->final - battery->reserve) * scale;
    type->least_drain = vehicle->electric && !has_swaps(problem) ? type->drain : 0;
}

static bool type_is_constant(const Network *network, const VehicleType *type) {
    const Problem *problem = network->problem;
    const Vehicle *vehicle = type->vehicle;
    const Consumption *use = &vehicle->consumption;
    bool hilly = false, tolled = false;
    for (int l = 1; l < problem->location_count; l++)
        hilly = hilly || problem->locations[l].elevation != problem->locations[0].elevation;
    for (const Station *station = problem->stations; station < problem->stations + problem->station_count; station++)
        tolled = tolled || station->costs.visit + station->costs.energy + station->costs.time > 0;
    bool energy_varies = use->load > 0 || (hilly && use->climb + use->climb_load > 0) ||
                         (use->speed_squared > 0 && problem->travel.durations);
    if (vehicle->reloads || (energy_varies && (vehicle->electric || network->per_cost * vehicle->costs.energy > 0)))
        return false;
    return !vehicle->electric ||
           (vehicle->max_charges == UNLIMITED && !isnan(type->drain) && !(tolled && network->per_cost > 0));
}

/* More than any route could gain by using a missing road. */
static double gap_penalty(const Network *network, Leg longest) {
    double dearest = 0;
    for (const VehicleType *type = network->types; type < network->types + network->problem->vehicle_count; type++)
        dearest = max(dearest, type->fixed + type->rate * longest.distance +
                                   (type->per_driving + type->per_tardiness) * longest.time);
    return 100 * (dearest + 1);
}

Network *network_new(const Problem *problem, DistanceStorage storage) {
    Network *network = allocate(1, sizeof *network);
    network->problem = problem;
    network->first_station = problem->option_count;
    network->site_count = problem->option_count + problem->station_count + 3 * problem->vehicle_count;
    network->most_stops = 4 * (problem->customer_count + problem->station_count) + 32;
    network->sites = allocate((size_t)network->site_count, sizeof *network->sites);
    network->types = allocate((size_t)problem->vehicle_count, sizeof *network->types);
    network->pace = (problem->travel.durations ? 1 : problem_hour(problem)) / travel_highest_speed(problem);
    lay_out_sites(network);
    Leg longest = survey_roads(network);
    choose_weights(network, longest);
    network->constant = problem->windows == WINDOWS_HARD && !network->has_gaps &&
                        travel_lowest_speed(problem) == travel_highest_speed(problem);
    network->plain = !problem->travel.durations && !network->has_gaps && problem->locker_count == 0;
    for (VehicleType *type = network->types; type < network->types + problem->vehicle_count; type++) {
        derive_type(network, type);
        network->constant = network->constant && type_is_constant(network, type);
        network->plain = network->plain && type->per_service == 0;
    }
    network->gap_penalty = gap_penalty(network, longest);
    if (storage == DISTANCES_IN_TABLE && network->site_count <= MOST_TABLE_SITES)
        tabulate(network);
    if (network->outbound && suits_rough_legs(network))
        tabulate_roughly(network);
    return network;
}

bool network_fleet_matters(const Network *network) {
    const Problem *problem = network->problem;
    bool fixed_costs = false;
    for (int v = 0; v < problem->vehicle_count; v++)
        fixed_costs = fixed_costs || network->types[v].fixed > 0;
    return problem->objective == OBJECTIVE_VEHICLES_DISTANCE || (fixed_costs && problem->windows == WINDOWS_HARD);
}

void network_free(Network *network) {
    if (!network)
        return;
    if (network->rough_inbound.distances != network->rough_outbound.distances) {
        free(network->rough_inbound.distances);
        free(network->rough_inbound.times);
    }
    free(network->rough_outbound.distances);
    free(network->rough_outbound.times);
    if (network->inbound != network->outbound)
        free(network->inbound);
    free(network->outbound);
    free(network->sites);
    free(network->types);
    free(network);
}
