#include "common/route/rebuild.h"

#include <stdlib.h>
#include <string.h>

#include "common/route/placement.h"
#include "common/route/shared_limits.h"
#include "common/rules/load.h"

typedef struct {
    const Network *network;
    Placer *placer;
    SharedLimits limits; /* the parcels that can go nowhere else are booked from the start */
    bool *barred;        /* by site */
    int *sites;
} Rebuilder;

/* Each customer at its first option, with a reload wherever the next one would not fit aboard. */
static Tour bare_tour(const Rebuilder *rebuilder, const VehicleType *type, const Tour *order) {
    Tour tour = {rebuilder->sites, 0, type->vehicle->shift.opens};
    LoadSegment load = {0};
    tour.sites[tour.size++] = type->start;
    for (int i = 0; i < order->size; i++) {
        int site = network_sites_of(rebuilder->network, order->sites[i]).first;
        LoadSegment own = load_at(&rebuilder->network->sites[site]);
        load = load_join(load, own);
        if (i && type->vehicle->reloads && load_overload(load, type->vehicle) > TOLERANCE) {
            tour.sites[tour.size++] = type->reload;
            load = own;
        }
        tour.sites[tour.size++] = site;
    }
    tour.sites[tour.size++] = type->end;
    return tour;
}

static bool has_no_choice(const Network *network, int site) {
    int customer = network->sites[site].customer;
    return customer != NONE && network->problem->customers[customer].option_count == 1;
}

/* Books the tour in or out. Returns a locker that is then overfull, or NONE. */
static int book(const Rebuilder *rebuilder, const Tour *tour, int change) {
    const Network *network = rebuilder->network;
    int overfull = NONE;
    for (const int *site = tour->sites; site < tour->sites + tour->size; site++) {
        if (has_no_choice(network, *site))
            continue;
        limits_book(&rebuilder->limits, *site, change);
        if (network->sites[*site].kind == SITE_LOCKER && limits_room_at(&rebuilder->limits, *site) < 0)
            overfull = network->sites[*site].facility;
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
        SiteRange sites = network_sites_of(network, site->customer);
        for (int other = sites.first; other < sites.end; other++) {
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
        int overfull = book(rebuilder, placed, 1);
        book(rebuilder, placed, -1);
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
    tours_add(&choices, bare_tour(rebuilder, network->ranked_types[0], order));
    for (int t = 0; t < network->usable_count; t++) {
        Tour bare = bare_tour(rebuilder, network->ranked_types[t], order), placed = bare;
        double value = limits_spare_vehicles(&rebuilder->limits, network->ranked_types[t]) > 0
                           ? place(rebuilder, &bare, best, &placed)
                           : INFINITY;
        if (value < best) {
            best = value;
            tours_add(&choices, placed);
        }
    }
    const Tour *chosen = &choices.items[choices.count - 1];
    book(rebuilder, chosen, 1);
    tours_add(tours, *chosen);
    tours_free(&choices);
}

Tours rebuild_tours(const Network *network, const Tours *orders) {
    Detours detours;
    detours_init(&detours, network);
    Rebuilder rebuilder = {
        .network = network,
        .placer = placer_new(network, &detours),
        .limits = limits_new(network),
        .barred = allocate((size_t)network->site_count, sizeof(bool)),
        .sites = allocate((size_t)network->most_stops, sizeof(int)),
    };
    for (int site = 0; site < network->first_station; site++)
        if (has_no_choice(network, site))
            limits_book(&rebuilder.limits, site, 1);
    Tours tours = {0};
    for (int i = 0; i < orders->count; i++)
        rebuild_tour(&rebuilder, &orders->items[i], &tours);
    placer_free(rebuilder.placer);
    detours_free(&detours);
    limits_free(&rebuilder.limits);
    free(rebuilder.barred);
    free(rebuilder.sites);
    return tours;
}
