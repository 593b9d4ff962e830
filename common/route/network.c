#include "common/route/network.h"

#include <stdlib.h>

enum { MOST_TABLE_SITES = 2500 };

/* The value ranks plans as the objective does, with these weights standing in for "first" and "in a tie". They are
 * orders of magnitude, set by judgement: far from 1, yet near enough for a double to keep the lesser term. */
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
        *site++ = make_site(problem, SITE_START, vehicle->start, vehicle->shift, v);
        *site++ =
            make_site(problem, SITE_END, vehicle->open ? NONE : vehicle->end, (Window){0, vehicle->shift.closes}, v);
        *site = make_site(problem, SITE_RELOAD, vehicle->start, ALWAYS, v);
        site->service = vehicle->reload;
    }
}

static ValueWeights weights_for(const Roads *roads) {
    const Problem *problem = roads->problem;
    bool measured = roads->longest_time > 0 && roads->longest_distance > 0;
    double speed = measured ? roads->longest_distance / roads->longest_time : 1 / roads->pace;
    bool priced = problem->objective == OBJECTIVE_COST && problem_has_costs(problem);
    bool tardiness_first = problem->objective == OBJECTIVE_TARDINESS || problem->objective == OBJECTIVE_COST;
    ValueWeights weights = {.distance = priced ? TIE_BREAK : 1, .cost = priced};
    weights.tardiness = weights.distance * speed * (tardiness_first ? OVERRIDING : TIE_BREAK);
    if (priced)
        weights.tardiness /= 100; /* a tie-break itself, it must stay well under any real price */
    return weights;
}

static int by_rank(const void *first, const void *second) {
    return vehicle_compare((*(const VehicleType *const *)first)->vehicle,
                           (*(const VehicleType *const *)second)->vehicle);
}

static void rank_types(Network *network) {
    size_t count = (size_t)network->problem->vehicle_count;
    network->ranked_types = allocate(count, sizeof *network->ranked_types);
    for (size_t v = 0; v < count; v++) {
        network->ranked_types[v] = &network->types[v];
        network->usable_count += network->types[v].vehicle->count > 0;
    }
    qsort(network->ranked_types, count, sizeof *network->ranked_types, by_rank);
    for (size_t rank = 0; rank < count; rank++)
        network->types[network->ranked_types[rank]->index].rank = (int)rank;
}

/* More than any route could gain by using a missing road. The factor on the dearest leg is a wide margin, set by
 * judgement. */
static double gap_penalty(const Network *network) {
    double dearest = 0;
    for (int t = 0; t < network->usable_count; t++) {
        const VehicleType *type = network->ranked_types[t];
        dearest = max(dearest, type->fixed + type->rate * type->roads->longest_distance +
                                   (type->per_driving + type->per_tardiness) * type->roads->longest_time);
    }
    return 100 * (dearest + 1);
}

Network *network_new(const Problem *problem, DistanceStorage storage) {
    Network *network = allocate(1, sizeof *network);
    network->problem = problem;
    network->first_station = problem->option_count;
    network->first_depot = network->first_station + problem->station_count;
    network->site_count = network->first_depot + SITES_A_TYPE * problem->vehicle_count;
    /* A generous cap on the length of a tour, with room for repeated visits to stations and for reloads. */
    network->most_stops = 4 * (problem->customer_count + problem->station_count) + 32;
    network->sites = allocate((size_t)network->site_count, sizeof *network->sites);
    network->types = allocate((size_t)problem->vehicle_count, sizeof *network->types);
    lay_out_sites(network);
    roads_init(&network->roads, problem, network->sites, network->site_count);
    network->weights = weights_for(&network->roads);
    vehicle_types_init(network->types, &network->roads, &network->weights, network->first_depot);
    rank_types(network);
    network->gap_penalty = gap_penalty(network);
    if (storage == DISTANCES_IN_TABLE && network->site_count <= MOST_TABLE_SITES)
        roads_tabulate(&network->roads);
    return network;
}

bool network_is_constant_time(const Network *network) {
    for (int t = 0; t < network->usable_count; t++)
        if (!network->ranked_types[t]->constant_time)
            return false;
    return true;
}

bool network_fleet_matters(const Network *network) {
    const Problem *problem = network->problem;
    bool fixed_costs = false;
    for (int t = 0; t < network->usable_count; t++)
        fixed_costs = fixed_costs || network->ranked_types[t]->fixed > 0;
    return problem->objective == OBJECTIVE_VEHICLES_DISTANCE || (fixed_costs && problem->windows == WINDOWS_HARD);
}

void network_free(Network *network) {
    if (!network)
        return;
    roads_free(&network->roads);
    free(network->sites);
    free(network->types);
    free(network->ranked_types);
    free(network);
}
