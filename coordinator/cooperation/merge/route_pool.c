#include "coordinator/cooperation/merge/route_pool.h"

#include <stdlib.h>
#include <string.h>

#include "common/route/drive.h"

enum { MOST_STOPS = 500000, SLOTS = 1 << 16 };

static int *slot_for(const RoutePool *pool, uint64_t signature) {
    size_t at = signature % SLOTS;
    while (pool->slots[at] && pool->routes[pool->slots[at] - 1].signature != signature)
        at = (at + 1) % SLOTS;
    return &pool->slots[at];
}

/* Ties go by the signature, so that the order does not depend on the sort. */
static int by_rank(const void *first, const void *second, void *network) {
    const PooledRoute *a = first, *b = second;
    int order = rank_compare(network, a->rank, b->rank);
    return order ? order : (a->signature > b->signature) - (a->signature < b->signature);
}

static void thin_out(RoutePool *pool, const Network *network) {
    qsort_r(pool->routes, (size_t)pool->count, sizeof *pool->routes, by_rank, (void *)network);
    for (int kept = pool->count * 3 / 4; pool->count > kept;) {
        Tour *dropped = &pool->routes[--pool->count].tour;
        pool->stops -= dropped->size;
        free(dropped->sites);
    }
    memset(pool->slots, 0, SLOTS * sizeof *pool->slots);
    for (int i = 0; i < pool->count; i++)
        *slot_for(pool, pool->routes[i].signature) = i + 1;
}

bool route_pool_offer(RoutePool *pool, const Network *network, const Tour *tour, Rank rank, int origin) {
    double value;
    if (!tour_is_drivable(network, tour, &value))
        return false;
    if (!pool->slots) {
        pool->slots = allocate(SLOTS, sizeof *pool->slots);
        pool->routes = allocate(MOST_POOLED_ROUTES, sizeof *pool->routes);
    }
    if (pool->count == MOST_POOLED_ROUTES || pool->stops > MOST_STOPS)
        thin_out(pool, network);
    uint64_t signature = tour_signature(network, tour);
    int *slot = slot_for(pool, signature);
    if (!*slot) {
        pool->routes[pool->count++] = (PooledRoute){.signature = signature, .value = INFINITY, .rank = rank};
        *slot = pool->count;
    }
    PooledRoute *route = &pool->routes[*slot - 1];
    route->rank = rank_compare(network, rank, route->rank) < 0 ? rank : route->rank;
    if (value < route->value * (1 - 1e-12)) {
        pool->stops += tour->size - route->tour.size;
        pool->changes++;
        free(route->tour.sites);
        route->tour = (Tour){duplicate(tour->sites, (size_t)tour->size, sizeof(int)), tour->size, tour->departure};
        route->value = value;
        route->origin = origin;
    }
    return true;
}

void route_pool_free(RoutePool *pool) {
    for (int i = 0; i < pool->count; i++)
        free(pool->routes[i].tour.sites);
    free(pool->routes);
    free(pool->slots);
    *pool = (RoutePool){0};
}
