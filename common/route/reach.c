#include "common/route/reach.h"

#include <stdlib.h>

enum { MOST_LEGS = 30 * 1000 * 1000 };

typedef struct {
    const Problem *problem;
    const VehicleType *type;
    bool *charges; /* by location: a station stands there */
} Map;

/* Carries a label, of which less is better, over a leg in the direction of the search. */
typedef double Extend(const Map *map, double label, int from, int to);

static double extent(const Map *map, int from, int to) {
    double distance = travel_distance(map->problem, from, to);
    return isinf(distance) ? INFINITY : travel_extent(map->problem, from, to, distance);
}

static double least_energy(const Map *map, int from, int to) {
    const Vehicle *vehicle = map->type->vehicle;
    const Consumption *use = &vehicle->consumption;
    double distance = travel_distance(map->problem, from, to);
    double rise = map->problem->locations[to].elevation - map->problem->locations[from].elevation;
    double per_load = distance * use->load + rise * use->climb_load; /* downhill, a load can help */
    if (isinf(distance))
        return INFINITY;
    return max(0, distance * map->type->consumption + rise * use->climb +
                      (per_load < 0 ? per_load * vehicle->capacity[0] : 0));
}

static double extend_outward(const Map *map, double label, int from, int to) { return label + extent(map, from, to); }

static double extend_homeward(const Map *map, double label, int later, int earlier) {
    return label + extent(map, earlier, later);
}

/* The label is the battery's level, negated. */
static double extend_battery(const Map *map, double label, int from, int to) {
    const Battery *battery = &map->type->vehicle->battery;
    double level = (map->charges[from] ? battery->capacity : -label) - least_energy(map, from, to);
    return energy_shortfall(map->type->vehicle, SITE_DELIVERY, level) <= TOLERANCE ? -level : INFINITY;
}

static double extend_need(const Map *map, double label, int later, int earlier) {
    const Battery *battery = &map->type->vehicle->battery;
    double need = (map->charges[later] ? battery->reserve : label) + least_energy(map, earlier, later);
    return need <= battery->capacity + TOLERANCE ? need : INFINITY;
}

/* Dijkstra's method on the complete graph, reopening a location whose label improves. Where the direct leg
 * is always shortest, only stations are worth passing through. `source` is NONE for all locations. */
static double *spread(const Map *map, int source, double first_label, Extend *extend) {
    int count = map->problem->location_count;
    bool shortcuts = travel_has_shortcuts(map->problem);
    double *labels = allocate((size_t)count, sizeof *labels);
    bool *open = allocate((size_t)count, sizeof *open);
    for (int l = 0; l < count; l++) {
        labels[l] = source == NONE || l == source ? first_label : INFINITY;
        open[l] = l == source || (source == NONE && map->charges[l]);
    }
    for (;;) {
        int next = NONE;
        for (int l = 0; l < count; l++)
            if (open[l] && (next == NONE || labels[l] < labels[next]))
                next = l;
        if (next == NONE)
            break;
        open[next] = false;
        for (int l = 0; l < count; l++) {
            double label = extend(map, labels[next], next, l);
            if (label < labels[l]) {
                /* A station passes on the same label however it is reached. */
                open[l] = map->charges[l] ? open[l] || isinf(labels[l]) : shortcuts;
                labels[l] = label;
            }
        }
    }
    free(open);
    return labels;
}

bool reach_compute(const Network *network, const VehicleType *type, Reach *reach) {
    const Problem *problem = network->problem;
    const Vehicle *vehicle = type->vehicle;
    double waypoints = travel_has_shortcuts(problem) ? problem->location_count : problem->station_count + 1;
    if (waypoints * problem->location_count > MOST_LEGS)
        return false;
    Map map = {problem, type, allocate((size_t)problem->location_count, sizeof(bool))};
    int end = vehicle->open ? NONE : vehicle->end;
    *reach =
        (Reach){spread(&map, vehicle->start, 0, extend_outward), spread(&map, end, 0, extend_homeward), NULL, NULL};
    if (vehicle->electric) {
        const Battery *battery = &vehicle->battery;
        for (const Station *station = problem->stations; station < problem->stations + problem->station_count;
             station++)
            map.charges[station->location] |= station->kind == STATION_SWAP || vehicle->max_charges > 0;
        reach->most_battery = spread(&map, vehicle->start, -battery->initial, extend_battery);
        reach->least_battery = spread(&map, end, energy_floor(vehicle, SITE_END), extend_need);
        for (int l = 0; l < problem->location_count; l++) {
            bool refills = map.charges[l] && isfinite(reach->most_battery[l]);
            reach->most_battery[l] = refills ? battery->capacity : -reach->most_battery[l];
        }
    }
    free(map.charges);
    return true;
}

void reach_free(Reach *reach) {
    free(reach->outward);
    free(reach->homeward);
    free(reach->most_battery);
    free(reach->least_battery);
}
