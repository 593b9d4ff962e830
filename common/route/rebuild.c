#include "common/route/rebuild.h"

#include <stdlib.h>
#include <string.h>

#include "common/route/placement.h"

typedef struct {
    const Network *network;
    Placer *placer;
    int *vehicles_left;
    int *locker_room; /* after the parcels that can go nowhere else */
    bool *barred;     /* by site */
    int *sites;
} Rebuilder;

/* Each customer at its first option, with a reload wherever the next one would not fit aboard. */
static Tour bare_tour(const Rebuilder *rebuilder, const VehicleType *type, const Tour *order) {
    Tour tour = {rebuilder->sites, 0, type->vehicle->shift.opens};
    double load = 0;
    tour.sites[tour.size++] = type->start;
    for (int i = 0; i < order->size; i++) {
        const Customer *customer = &rebuilder->network->problem->customers[order->sites[i]];
        load += customer->demand;
        if (i && type->vehicle->reloads && load > type->vehicle->capacity + TOLERANCE) {
            tour.sites[tour.size++] = type->reload;
            load = customer->demand;
        }
        tour.sites[tour.size++] = customer->first_option;
    }
    tour.sites[tour.size++] = type->end;
    return tour;
}

/* Books or frees the slots of the tour's parcels that had a choice. Returns an overfull locker, or NONE. */
static int book_lockers(const Rebuilder *rebuilder, const Tour *tour, int change) {
    const Network *network = rebuilder->network;
    int overfull = NONE;
    for (int i = 0; i < tour->size; i++) {
        const Site *site = &network->sites[tour->sites[i]];
        if (site->kind == SITE_LOCKER && network->problem->customers[site->customer].option_count > 1 &&
            (rebuilder->locker_room[site->facility] -= change) < 0)
            overfull = site->facility;
    }
    return overfull;
}

/* Of the tour's parcels in that locker, the one whose next best place is nearest. */
static int easiest_to_move(const Rebuilder *rebuilder, const Tour *tour, int locker) {
    const Network *network = rebuilder->network;
    int easiest = NONE;
    double least = INFINITY;
    for (const int *parcel = tour->sites; parcel < tour->sites + tour->size; parcel++) {
        const Site *site = &network->sites[*parcel];
        if (site->kind != SITE_LOCKER || site->facility != locker)
            continue;
        const Customer *customer = &network->problem->customers[site->customer];
        for (int other = customer->first_option; other < customer->first_option + customer->option_count; other++) {
            if (other != *parcel && !rebuilder->barred[other] && network_distance(network, *parcel, other) <= least) {
                least = network_distance(network, *parcel, other);
                easiest = *parcel;
            }
        }
    }
    return easiest;
}

/* Labels do not count slots, so while the result overfills a locker, a parcel is barred from it. */
static double place(const Rebuilder *rebuilder, const Tour *bare, double limit, Tour *placed) {
    long work = 0;
    memset(rebuilder->barred, 0, (size_t)rebuilder->network->site_count);
    for (;;) {
        double value = place_stations(rebuilder->placer, bare,
                                      (PlacementOptions){ALL_STATIONS, limit, true, rebuilder->barred}, placed, &work);
        if (isinf(value))
            return value;
        int overfull = book_lockers(rebuilder, placed, 1);
        book_lockers(rebuilder, placed, -1);
        int parcel = overfull == NONE ? NONE : easiest_to_move(rebuilder, placed, overfull);
        if (parcel == NONE)
            return value;
        rebuilder->barred[parcel] = true;
    }
}

static void rebuild_tour(const Rebuilder *rebuilder, const Tour *order, Tours *tours) {
    const Network *network = rebuilder->network;
    Tours choices = {0};
    double best = INFINITY;
    tours_add(&choices, bare_tour(rebuilder, network->types, order));
    for (int v = 0; v < network->problem->vehicle_count; v++) {
        Tour bare = bare_tour(rebuilder, &network->types[v], order), placed = bare;
        double value = rebuilder->vehicles_left[v] > 0 ? place(rebuilder, &bare, best, &placed) : INFINITY;
        if (value < best) {
            best = value;
            tours_add(&choices, placed);
        }
    }
    const Tour *chosen = &choices.items[choices.count - 1];
    rebuilder->vehicles_left[tour_vehicle(network, chosen)]--;
    book_lockers(rebuilder, chosen, 1);
    tours_add(tours, *chosen);
    tours_free(&choices);
}

Tours rebuild_tours(const Network *network, const Tours *orders) {
    const Problem *problem = network->problem;
    Detours detours;
    detours_init(&detours, network);
    Rebuilder rebuilder = {
        .network = network,
        .placer = placer_new(network, &detours),
        .vehicles_left = allocate((size_t)problem->vehicle_count, sizeof(int)),
        .locker_room = allocate((size_t)problem->locker_count, sizeof(int)),
        .barred = allocate((size_t)network->site_count, sizeof(bool)),
        .sites = allocate((size_t)network->most_stops, sizeof(int)),
    };
    for (int v = 0; v < problem->vehicle_count; v++)
        rebuilder.vehicles_left[v] = problem->vehicles[v].count;
    for (int l = 0; l < problem->locker_count; l++)
        rebuilder.locker_room[l] = problem->lockers[l].capacity;
    for (const Customer *customer = problem->customers; customer < problem->customers + problem->customer_count;
         customer++)
        if (customer->option_count == 1 && problem->options[customer->first_option].locker != NONE)
            rebuilder.locker_room[problem->options[customer->first_option].locker]--;
    Tours tours = {0};
    for (int i = 0; i < orders->count; i++)
        rebuild_tour(&rebuilder, &orders->items[i], &tours);
    placer_free(rebuilder.placer);
    detours_free(&detours);
    free(rebuilder.vehicles_left);
    free(rebuilder.locker_room);
    free(rebuilder.barred);
    free(rebuilder.sites);
    return tours;
}
