#include "coordinator/merge/pool.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/ranking.h"
#include "common/route/drive.h"

enum { MOST_ROUTES = 20000, MOST_STOPS = 500000, SLOTS = 1 << 16 };

static int *slot_for(const Pool *pool, uint64_t signature) {
    size_t at = signature % SLOTS;
    while (pool->slots[at] && pool->routes[pool->slots[at] - 1].signature != signature)
        at = (at + 1) % SLOTS;
    return &pool->slots[at];
}

static void thin_out(Pool *pool) {
    Ranked *ranked = allocate((size_t)pool->count, sizeof *ranked);
    PooledRoute *old = duplicate(pool->routes, (size_t)pool->count, sizeof *old);
    int count = pool->count;
    for (int i = 0; i < count; i++)
        ranked[i] = (Ranked){old[i].worth, i};
    ranked_sort(ranked, count);
    memset(pool->slots, 0, SLOTS * sizeof *pool->slots);
    pool->count = 0;
    for (int i = 0; i < count; i++) {
        PooledRoute *route = &old[ranked[i].item];
        if (i < count * 3 / 4) {
            pool->routes[pool->count++] = *route;
            *slot_for(pool, route->signature) = pool->count;
        } else {
            pool->stops -= route->tour.size;
            free(route->tour.sites);
        }
    }
    free(old);
    free(ranked);
}

bool pool_offer(Pool *pool, const Network *network, const Tour *tour, double worth, int origin) {
    double value;
    if (!tour_is_drivable(network, tour, &value))
        return false;
    if (!pool->slots) {
        pool->slots = allocate(SLOTS, sizeof *pool->slots);
        pool->routes = allocate(MOST_ROUTES, sizeof *pool->routes);
    }
    if (pool->count == MOST_ROUTES || pool->stops > MOST_STOPS)
        thin_out(pool);
    uint64_t signature = tour_signature(network, tour);
    int *slot = slot_for(pool, signature);
    if (!*slot) {
        pool->routes[pool->count++] = (PooledRoute){.signature = signature, .value = INFINITY, .worth = INFINITY};
        *slot = pool->count;
    }
    PooledRoute *route = &pool->routes[*slot - 1];
    route->worth = min(route->worth, worth);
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

const PooledRoute *pool_find(const Pool *pool, const Network *network, const Tour *tour) {
    int slot = pool->slots ? *slot_for(pool, tour_signature(network, tour)) : 0;
    return slot ? &pool->routes[slot - 1] : NULL;
}

void pool_free(Pool *pool) {
    for (int i = 0; i < pool->count; i++)
        free(pool->routes[i].tour.sites);
    free(pool->routes);
    free(pool->slots);
    *pool = (Pool){0};
}
