#include "common/route/network.h"

#include <stdlib.h>

#include "common/model/vehicle_order.h"

enum { MOST_TABLE_SITES = 2500, FEW_TYPES = 16 };

/* The value ranks plans as the objective does, with these weights standing in for "first" and "in a tie". They are
 * orders of magnitude, set by judgement: far from 1, yet near enough for a double to keep the lesser term. */
#define OVERRIDING 1e4
#define TIE_BREAK 1e-7

static Site make_site(SiteKind kind, int location, Window window, int facility) {
    return (Site){
        .opens = window.opens,
        .closes = window.closes,
        .due = window.closes,
        .kind = kind,
        .location = location,
        .customer = NONE,
        .facility = facility,
    };
}

static Site option_site(const Problem *problem, const Option *option) {
    if (option->locker != NONE) {
        const Locker *locker = &problem->lockers[option->locker];
        return make_site(SITE_LOCKER, locker->location, locker->window, option->locker);
    }
    Site site = make_site(SITE_DELIVERY, option->location, option->window, NONE);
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
            site->demand = customer->demand[0];
            site->pickup = customer->terms->pickup[0];
        }
    }
    for (int s = 0; s < problem->station_count; s++, site++) {
        const Station *station = &problem->stations[s];
        *site =
            make_site(station->kind == STATION_SWAP ? SITE_SWAP : SITE_CHARGER, station->location, station->window, s);
        site->service = station->duration;
    }
    for (int v = 0; v < problem->vehicle_count; v++, site++) {
        const Vehicle *vehicle = &problem->vehicles[v];
        *site++ = make_site(SITE_START, vehicle->start, vehicle->shift, v);
        *site++ = make_site(SITE_END, vehicle->open ? NONE : vehicle->end, (Window){0, vehicle->shift.closes}, v);
        *site = make_site(SITE_RELOAD, vehicle_depot(vehicle), ALWAYS, v);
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

/* The types without vehicles get the ranks that are left. */
static void rank_types(Network *network) {
    int all = network->problem->vehicle_count, count = 0;
    const VehicleType **ranked = network->ranked_types = allocate((size_t)all, sizeof *ranked);
    ranked[0] = network->types;
    for (int v = 0; v < all; v++) {
        network->types[v].representative = &network->types[v];
        network->types[v].rank = all - 1 - (v - count);
        if (network->types[v].vehicle->count)
            ranked[count++] = &network->types[v];
    }
    qsort(ranked, (size_t)count, sizeof *ranked, by_rank);
    VehicleType *before = NULL;
    for (int i = 0; i < count; i++) {
        VehicleType *type = &network->types[ranked[i]->index];
        if (before && vehicles_are_alike(before->vehicle, type->vehicle)) {
            before->next_alike = type;
            type->representative = before->representative;
        } else {
            ranked[network->usable_count++] = type;
        }
        type->rank = network->usable_count - 1;
        network->has_segments |= type->has_segments;
        before = type;
    }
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

/* Among many types, only the usable ones get rows for their depots, and alike ones share them. */
static void tabulate(Network *network) {
    bool few = network->problem->vehicle_count <= FEW_TYPES;
    int size = few ? network->site_count : network->first_depot + SITES_A_TYPE * network->usable_count;
    if (size > MOST_TABLE_SITES)
        return;
    int *rows = few ? NULL : allocate((size_t)network->site_count, sizeof *rows);
    for (int site = 0; rows && site < network->site_count; site++) {
        const VehicleType *type = site < network->first_depot ? NULL : &network->types[network->sites[site].facility];
        rows[site] = !type                  ? site
                     : type->vehicle->count ? network->first_depot + SITES_A_TYPE * type->rank + site - type->start
                                            : NONE;
    }
    roads_tabulate(&network->roads, size, few ? size : network->first_depot, rows);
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
    network->order_rules = problem_order_rules(problem);
    vehicle_types_init(network->types, &network->roads, &network->weights, network->order_rules, network->first_depot);
    rank_types(network);
    network->gap_penalty = gap_penalty(network);
    if (storage == DISTANCES_IN_TABLE)
        tabulate(network);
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
