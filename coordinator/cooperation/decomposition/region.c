#include "coordinator/cooperation/decomposition/region.h"

#include <stdlib.h>

#include "common/base/ranking.h"
#include "common/model/features.h"

/* USUAL_ROUTES and the fall of a customer's weight with its distance were settled in trial runs on large problems, of
 * which no figures are on record. The other constants were set by judgement. */

enum { CENTRE_SAMPLES = 24, STEPS_A_CUSTOMER = 20, LEAST_ROUTES = 2 };

/* Long routes make a region grow past its size, up to where its distances still fit in a table. */
enum { USUAL_ROUTES = 8, MOST_SITES = 2000, MOST_GROWTH = 3 };

/* A customer's weight has fallen to a quarter when this share of a region lies nearer to the centre. */
#define WEIGHT_REACH 0.3

/* So few stations all go with every region. */
enum { FEW_STATIONS = 40, STATIONS_A_PLACE = 2, STOPS_TO_DEPOT = 8, MOST_DOUBLINGS = 7 };

/* In customers. Savings take little time, and leave a half-empty route in each cell, so their cells are larger. */
enum { USUAL_CELL = 900, SAVINGS_CELL = 16000 };

enum { MOST_STEPS_TO_SUITABLE = 50000 };

void region_finder_init(RegionFinder *finder, const Network *network, uint64_t seed) {
    int size = problem_is_about_load_alone(network->problem) ? SAVINGS_CELL : USUAL_CELL;
    *finder = (RegionFinder){.spatial = spatial_index_new(network), .random = {scramble(seed)}};
    finder->weights = allocate((size_t)network->problem->customer_count, sizeof(double));
    while (network->problem->customer_count >> finder->depth > size)
        finder->depth++;
}

void region_finder_free(RegionFinder *finder) {
    spatial_index_free(&finder->spatial);
    kd_walk_free(&finder->walk);
    free(finder->weights);
}

void region_free(Region *region) {
    free(region->routes.items);
    free(region->absent.items);
    free(region->stations.items);
}

static const Customer *customer_of(const RegionFinder *finder, int customer) {
    return &finder->plan->network->problem->customers[customer];
}

/* The site that stands for a customer: where it is served, or else its first. */
static int place_of(const RegionFinder *finder, int customer) {
    int site = finder->plan->customers[customer].site;
    return site == NONE ? customer_of(finder, customer)->first_option : site;
}

/* The customer that the site stands for, if that is available; else NONE. */
static int available_at(const RegionFinder *finder, int site) {
    int customer = finder->plan->network->sites[site].customer;
    return working_plan_is_available(finder->plan, customer) && place_of(finder, customer) == site ? customer : NONE;
}

static void add_stations_near(RegionFinder *finder, Point point, int count, Region *region) {
    kd_walk_begin(&finder->walk, &finder->spatial.stations, point);
    for (int station; count-- > 0 && (station = kd_walk_next(&finder->walk)) >= 0;)
        list_append(&region->stations, station);
}

static void add_stations_on_the_way(RegionFinder *finder, int site, int count, Region *region) {
    const Network *network = finder->plan->network;
    const Point *points = finder->spatial.points;
    for (int t = 0; t < network->usable_count; t++) {
        const VehicleType *type = network->ranked_types[t];
        for (int stop = 0; type->vehicle->electric && stop < STOPS_TO_DEPOT; stop++) {
            double share = (double)stop / STOPS_TO_DEPOT;
            add_stations_near(finder, point_between(points[type->start], points[site], share), count, region);
            if (type->vehicle->end != type->vehicle->start)
                add_stations_near(finder, point_between(points[type->end], points[site], share), count, region);
        }
    }
}

/* Each time that a centre has found no place, its region gets twice the stations on the way to it. */
static void add_stations(RegionFinder *finder, int centre, Region *region) {
    const WorkingPlan *plan = finder->plan;
    int count = plan->network->problem->station_count;
    if (count <= FEW_STATIONS) {
        for (int s = 0; s < count; s++)
            list_append(&region->stations, s);
        return;
    }
    add_stations_on_the_way(finder, place_of(finder, centre),
                            STATIONS_A_PLACE << imin(plan->customers[centre].tries, MOST_DOUBLINGS), region);
    for (int a = 0; a < region->absent.count; a++) {
        const Customer *customer = customer_of(finder, region->absent.items[a]);
        for (int o = 0; o < customer->option_count; o++)
            add_stations_near(finder, finder->spatial.points[customer->first_option + o], STATIONS_A_PLACE, region);
    }
    for (int r = 0; r < region->routes.count; r++) {
        const Tour *tour = &plan->routes[region->routes.items[r]].tour;
        for (int i = random_between(&finder->random, 1, 2); i < tour->size; i += 2)
            add_stations_near(finder, finder->spatial.points[tour->sites[i]], STATIONS_A_PLACE, region);
    }
}

Region region_of_cell(RegionFinder *finder, const WorkingPlan *plan, int cell) {
    finder->plan = plan;
    const KdTree *tree = &finder->spatial.customers;
    Region region = {0};
    for (int n = kd_tree_cell(tree, finder->depth, cell), end = kd_tree_cell(tree, finder->depth, cell + 1); n < end;
         n++) {
        int customer = available_at(finder, tree->nodes[n].item);
        if (customer != NONE && finder->plan->customers[customer].route == NONE)
            list_append(&region.absent, customer);
    }
    if (region.absent.count)
        add_stations(finder, region.absent.items[region.absent.count / 2], &region);
    return region;
}

int region_pick_centre(RegionFinder *finder, const WorkingPlan *plan) {
    int centre = NONE;
    for (int i = 0; i < CENTRE_SAMPLES || (centre == NONE && i < plan->network->problem->customer_count); i++) {
        int customer = random_below(&finder->random, plan->network->problem->customer_count);
        if (working_plan_is_available(plan, customer) &&
            (centre == NONE || plan->customers[customer].out_at < plan->customers[centre].out_at))
            centre = customer;
    }
    return centre;
}

static void add_weight(RegionFinder *finder, int customer, double weight, int size, Region *region) {
    int route = finder->plan->customers[customer].route;
    if (route == NONE) {
        if (region->absent.count < size / 2)
            list_append(&region->absent, customer);
        return;
    }
    if (finder->weights[route] == 0)
        list_append(&region->routes, route);
    finder->weights[route] += weight;
}

/* Each customer near the centre adds a weight to its route, the more the nearer it is. */
static void gather(RegionFinder *finder, int centre, int size, Region *region) {
    add_weight(finder, centre, INFINITY, size, region);
    kd_walk_begin(&finder->walk, &finder->spatial.customers, finder->spatial.points[place_of(finder, centre)]);
    for (int step = 0, met = 0, site;
         step < STEPS_A_CUSTOMER * size && (met < 2 * size || region->routes.count < USUAL_ROUTES) &&
         (site = kd_walk_next(&finder->walk)) >= 0;
         step++) {
        int customer = available_at(finder, site);
        if (customer != NONE && customer != centre)
            add_weight(finder, customer, pow(1 + met++ / (WEIGHT_REACH * size), -2), size, region);
    }
}

/* A centre that is left out may need a vehicle that has no route near it, so the nearest such route comes too. */
static void add_suitable_route(RegionFinder *finder, int centre, int size, Region *region) {
    const WorkingPlan *plan = finder->plan;
    kd_walk_begin(&finder->walk, &finder->spatial.customers, finder->spatial.points[place_of(finder, centre)]);
    for (int step = 0, site; step < MOST_STEPS_TO_SUITABLE && (site = kd_walk_next(&finder->walk)) >= 0; step++) {
        int customer = available_at(finder, site), route = customer == NONE ? NONE : plan->customers[customer].route;
        if (route != NONE &&
            vehicle_type_may_serve(tour_type(plan->network, &plan->routes[route].tour), customer_of(finder, centre))) {
            add_weight(finder, customer, INFINITY, size, region);
            return;
        }
    }
}

static int count_sites(const RegionFinder *finder, const Tour *tour) {
    int count = 0;
    for (int i = 0; i < tour->size; i++) {
        int customer = finder->plan->network->sites[tour->sites[i]].customer;
        count += customer == NONE ? 0 : customer_of(finder, customer)->option_count;
    }
    return count;
}

static void keep_closest_routes(RegionFinder *finder, int size, Region *region) {
    const WorkingPlan *plan = finder->plan;
    int count = region->routes.count, customers = region->absent.count, sites = customers;
    Ranked *ranked = allocate((size_t)count, sizeof *ranked);
    for (int r = 0; r < count; r++) {
        int route = region->routes.items[r];
        /* Up to a factor of two, so that the same centre gives different regions. */
        double noise = 1 + random_unit(&finder->random);
        ranked[r] = (Ranked){-noise * finder->weights[route] / plan->routes[route].customers, route};
        finder->weights[route] = 0;
    }
    ranked_sort(ranked, count);
    region->routes.count = 0;
    for (int r = 0; r < count && (customers < size || r < USUAL_ROUTES); r++) {
        const WorkingRoute *route = &plan->routes[ranked[r].item];
        customers += route->customers;
        sites += count_sites(finder, &route->tour);
        if (r >= LEAST_ROUTES && (sites > MOST_SITES || customers > MOST_GROWTH * size))
            break;
        list_push(&region->routes, ranked[r].item);
    }
    free(ranked);
}

Region region_around(RegionFinder *finder, const WorkingPlan *plan, int centre, int size) {
    Region region = {0};
    finder->plan = plan;
    gather(finder, centre, size, &region);
    if (plan->network->order_rules & RULE_RESTRICTIONS && working_plan_is_absent(&plan->customers[centre]))
        add_suitable_route(finder, centre, size, &region);
    keep_closest_routes(finder, size, &region);
    add_stations(finder, centre, &region);
    return region;
}

Region region_whole(const WorkingPlan *plan) {
    const Problem *problem = plan->network->problem;
    Region region = {0};
    for (int r = 0; r < plan->route_count; r++)
        if (plan->routes[r].customers)
            list_append(&region.routes, r);
    for (int c = 0; c < problem->customer_count; c++)
        if (plan->customers[c].route == NONE)
            list_append(&region.absent, c);
    for (int s = 0; s < problem->station_count; s++)
        list_append(&region.stations, s);
    return region;
}
