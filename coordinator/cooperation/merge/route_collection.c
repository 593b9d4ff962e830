#include "coordinator/cooperation/merge/route_collection.h"

#include <stdlib.h>
#include <string.h>

#include "common/route/drive.h"

enum { MOST_STOPS = 500000, SLOTS = 1 << 16 };

static int *slot_for(const RouteCollection *collection, uint64_t signature) {
    size_t at = signature % SLOTS;
    while (collection->slots[at] && collection->routes[collection->slots[at] - 1].signature != signature)
        at = (at + 1) % SLOTS;
    return &collection->slots[at];
}

/* Ties go by the signature, so that the order does not depend on the sort. */
static int by_rank(const void *first, const void *second, void *network) {
    const CollectedRoute *a = first, *b = second;
    int order = rank_compare(network, a->rank, b->rank);
    return order ? order : (a->signature > b->signature) - (a->signature < b->signature);
}

static void thin_out(RouteCollection *collection, const Network *network) {
    qsort_r(collection->routes, (size_t)collection->count, sizeof *collection->routes, by_rank, (void *)network);
    for (int kept = collection->count * 3 / 4; collection->count > kept;) {
        Tour *dropped = &collection->routes[--collection->count].tour;
        collection->stops -= dropped->size;
        free(dropped->sites);
    }
    memset(collection->slots, 0, SLOTS * sizeof *collection->slots);
    for (int i = 0; i < collection->count; i++)
        *slot_for(collection, collection->routes[i].signature) = i + 1;
}

bool route_collection_offer(RouteCollection *collection, const Network *network, const Tour *tour, Rank rank,
                            int origin) {
    double value;
    if (!tour_is_drivable(network, tour, &value) || !tour_type(network, tour)->vehicle->count)
        return false;
    if (!collection->slots) {
        collection->slots = allocate(SLOTS, sizeof *collection->slots);
        collection->routes = allocate(MOST_COLLECTED_ROUTES, sizeof *collection->routes);
    }
    if (collection->count == MOST_COLLECTED_ROUTES || collection->stops > MOST_STOPS)
        thin_out(collection, network);
    uint64_t signature = tour_signature(network, tour);
    int *slot = slot_for(collection, signature);
    if (!*slot) {
        collection->routes[collection->count++] =
            (CollectedRoute){.signature = signature, .value = INFINITY, .rank = rank};
        *slot = collection->count;
    }
    CollectedRoute *route = &collection->routes[*slot - 1];
    route->rank = rank_compare(network, rank, route->rank) < 0 ? rank : route->rank;
    if (value < route->value * (1 - 1e-12)) {
        collection->stops += tour->size - route->tour.size;
        collection->changes++;
        free(route->tour.sites);
        route->tour = (Tour){duplicate(tour->sites, (size_t)tour->size, sizeof(int)), tour->size, tour->departure};
        route->value = value;
        route->origin = origin;
    }
    return true;
}

void route_collection_free(RouteCollection *collection) {
    for (int i = 0; i < collection->count; i++)
        free(collection->routes[i].tour.sites);
    free(collection->routes);
    free(collection->slots);
    *collection = (RouteCollection){0};
}
