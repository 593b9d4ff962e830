#include "coordinator/parts/cutter.h"

#include <stdlib.h>

#include "common/base/ranking.h"

enum { SEED_SAMPLES = 24, STEPS_A_CUSTOMER = 20, LEAST_ROUTES = 2 };

/* Long routes make a part grow past its size, up to where its distances still fit in a table. */
enum { USUAL_ROUTES = 8, MOST_SITES = 2000 };

/* A customer's pull has fallen to a quarter when this share of a part lies nearer to the seed. */
#define PULL_REACH 0.3

/* So few stations all go with every part. */
enum { FEW_STATIONS = 40, STATIONS_A_PLACE = 2, STOPS_TO_DEPOT = 8, MOST_DOUBLINGS = 7 };

void cutter_init(Cutter *cutter, const Ledger *ledger, int size, uint64_t seed) {
    const Network *network = ledger->network;
    *cutter = (Cutter){ledger, atlas_new(network), {scramble(seed)}};
    cutter->pulls = allocate((size_t)network->problem->customer_count, sizeof(double));
    while (network->problem->customer_count >> cutter->depth > size)
        cutter->depth++;
}

void cutter_free(Cutter *cutter) {
    atlas_free(&cutter->atlas);
    kd_walk_free(&cutter->walk);
    free(cutter->pulls);
}

void cut_free(Cut *cut) {
    free(cut->routes.items);
    free(cut->absent.items);
    free(cut->stations.items);
}

static const Customer *customer_of(const Cutter *cutter, int customer) {
    return &cutter->ledger->network->problem->customers[customer];
}

/* The site that stands for a customer: where it is served, or else its first. */
static int place_of(const Cutter *cutter, int customer) {
    int site = cutter->ledger->customers[customer].site;
    return site == NONE ? customer_of(cutter, customer)->first_option : site;
}

/* The customer that the site stands for, if that can be lent; else NONE. */
static int lendable_at(const Cutter *cutter, int site) {
    int customer = cutter->ledger->network->sites[site].customer;
    return ledger_can_lend(cutter->ledger, customer) && place_of(cutter, customer) == site ? customer : NONE;
}

static void add_stations_near(Cutter *cutter, Point point, int count, Cut *cut) {
    kd_walk_begin(&cutter->walk, &cutter->atlas.stations, point);
    for (int station; count-- > 0 && (station = kd_walk_next(&cutter->walk)) >= 0;)
        list_append(&cut->stations, station);
}

static void add_stations_on_the_way(Cutter *cutter, int site, int count, Cut *cut) {
    const Network *network = cutter->ledger->network;
    const Point *points = cutter->atlas.points;
    for (const Fleet *fleet = network->fleets; fleet < network->fleets + network->problem->vehicle_count; fleet++) {
        for (int stop = 0; fleet->vehicle->electric && stop < STOPS_TO_DEPOT; stop++) {
            double share = (double)stop / STOPS_TO_DEPOT;
            add_stations_near(cutter, point_between(points[fleet->start], points[site], share), count, cut);
            if (fleet->vehicle->end != fleet->vehicle->start)
                add_stations_near(cutter, point_between(points[fleet->end], points[site], share), count, cut);
        }
    }
}

/* Each time that a seed has found no place, its part gets twice the stations on the way to it. */
static void add_stations(Cutter *cutter, int seed, Cut *cut) {
    const Ledger *ledger = cutter->ledger;
    int count = ledger->network->problem->station_count;
    if (count <= FEW_STATIONS) {
        for (int s = 0; s < count; s++)
            list_append(&cut->stations, s);
        return;
    }
    add_stations_on_the_way(cutter, place_of(cutter, seed),
                            STATIONS_A_PLACE << imin(ledger->customers[seed].tries, MOST_DOUBLINGS), cut);
    for (int a = 0; a < cut->absent.count; a++) {
        const Customer *customer = customer_of(cutter, cut->absent.items[a]);
        for (int o = 0; o < customer->option_count; o++)
            add_stations_near(cutter, cutter->atlas.points[customer->first_option + o], STATIONS_A_PLACE, cut);
    }
    for (int r = 0; r < cut->routes.count; r++) {
        const Tour *tour = &ledger->routes[cut->routes.items[r]].tour;
        for (int i = random_between(&cutter->random, 1, 2); i < tour->size; i += 2)
            add_stations_near(cutter, cutter->atlas.points[tour->sites[i]], STATIONS_A_PLACE, cut);
    }
}

Cut cutter_cut_cell(Cutter *cutter, int cell) {
    const KdTree *tree = &cutter->atlas.customers;
    Cut cut = {0};
    for (int n = kd_tree_cell(tree, cutter->depth, cell), end = kd_tree_cell(tree, cutter->depth, cell + 1); n < end;
         n++) {
        int customer = lendable_at(cutter, tree->nodes[n].item);
        if (customer != NONE && cutter->ledger->customers[customer].route == NONE)
            list_append(&cut.absent, customer);
    }
    if (cut.absent.count)
        add_stations(cutter, cut.absent.items[cut.absent.count / 2], &cut);
    return cut;
}

int cutter_pick_seed(Cutter *cutter) {
    const Ledger *ledger = cutter->ledger;
    int seed = NONE;
    for (int i = 0; i < SEED_SAMPLES || (seed == NONE && i < ledger->network->problem->customer_count); i++) {
        int customer = random_below(&cutter->random, ledger->network->problem->customer_count);
        if (ledger_can_lend(ledger, customer) &&
            (seed == NONE || ledger->customers[customer].lent_at < ledger->customers[seed].lent_at))
            seed = customer;
    }
    return seed;
}

static void pull(Cutter *cutter, int customer, double strength, int size, Cut *cut) {
    int route = cutter->ledger->customers[customer].route;
    if (route == NONE) {
        if (cut->absent.count < size / 2)
            list_append(&cut->absent, customer);
        return;
    }
    if (cutter->pulls[route] == 0)
        list_append(&cut->routes, route);
    cutter->pulls[route] += strength;
}

/* Each customer near the seed pulls its route in, the more the nearer it is. */
static void gather(Cutter *cutter, int seed, int size, Cut *cut) {
    pull(cutter, seed, INFINITY, size, cut);
    kd_walk_begin(&cutter->walk, &cutter->atlas.customers, cutter->atlas.points[place_of(cutter, seed)]);
    for (int step = 0, met = 0, site;
         step < STEPS_A_CUSTOMER * size && (met < 2 * size || cut->routes.count < USUAL_ROUTES) &&
         (site = kd_walk_next(&cutter->walk)) >= 0;
         step++) {
        int customer = lendable_at(cutter, site);
        if (customer != NONE && customer != seed)
            pull(cutter, customer, pow(1 + met++ / (PULL_REACH * size), -2), size, cut);
    }
}

static int count_sites(const Cutter *cutter, const Tour *tour) {
    int count = 0;
    for (int i = 0; i < tour->size; i++) {
        int customer = cutter->ledger->network->sites[tour->sites[i]].customer;
        count += customer == NONE ? 0 : customer_of(cutter, customer)->option_count;
    }
    return count;
}

static void keep_closest_routes(Cutter *cutter, int size, Cut *cut) {
    const Ledger *ledger = cutter->ledger;
    int count = cut->routes.count, customers = cut->absent.count, sites = customers;
    Ranked *ranked = allocate((size_t)count, sizeof *ranked);
    for (int r = 0; r < count; r++) {
        int route = cut->routes.items[r];
        double noise = 1 + random_unit(&cutter->random);
        ranked[r] = (Ranked){-noise * cutter->pulls[route] / ledger->routes[route].customers, route};
        cutter->pulls[route] = 0;
    }
    ranked_sort(ranked, count);
    cut->routes.count = 0;
    for (int r = 0; r < count && (customers < size || r < USUAL_ROUTES); r++) {
        const LedgerRoute *route = &ledger->routes[ranked[r].item];
        customers += route->customers;
        sites += count_sites(cutter, &route->tour);
        if (r >= LEAST_ROUTES && (sites > MOST_SITES || customers > 3 * size))
            break;
        list_push(&cut->routes, ranked[r].item);
    }
    free(ranked);
}

Cut cutter_cut_around(Cutter *cutter, int seed, int size) {
    Cut cut = {0};
    gather(cutter, seed, size, &cut);
    keep_closest_routes(cutter, size, &cut);
    add_stations(cutter, seed, &cut);
    return cut;
}
