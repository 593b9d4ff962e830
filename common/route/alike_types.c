#include "common/route/alike_types.h"

#include <stdlib.h>

#include "common/base/ranking.h"

static bool may_have_alike_types(const Network *network) {
    return network->usable_count < network->problem->vehicle_count;
}

/* The tours claim their own types in this order, or in their own if it is NULL. */
static void spread(const Network *network, Tours *tours, const Ranked *order) {
    size_t types = (size_t)network->problem->vehicle_count;
    int *used = allocate(types, sizeof *used);
    const VehicleType **next = allocate(types, sizeof *next);
    List surplus = {0};
    for (int i = 0; i < tours->count; i++) {
        int t = order ? order[i].item : i;
        const VehicleType *type = tour_type(network, &tours->items[t]);
        next[type->rank] = type->representative;
        if (used[type->index] < type->vehicle->count)
            used[type->index]++;
        else
            list_append(&surplus, t);
    }
    for (int s = 0; s < surplus.count; s++) {
        Tour *tour = &tours->items[surplus.items[s]];
        const VehicleType **type = &next[tour_type(network, tour)->rank];
        while (*type && used[(*type)->index] == (*type)->vehicle->count)
            *type = (*type)->next_alike;
        if (*type) {
            used[(*type)->index]++;
            tour_set_type(network, tour, *type);
        }
    }
    free(surplus.items);
    free(next);
    free(used);
}

void tours_spread_over_types(const Network *network, Tours *tours) {
    if (may_have_alike_types(network))
        spread(network, tours, NULL);
}

/* Gives the tour to the alike type that has had most of its customers, and returns how many those are. `had` is by
 * customer. `counts` is by type, and is all zero before and after. */
static int inherit(const Network *network, Tour *tour, const VehicleType *const *had, int *counts) {
    const VehicleType *chosen = tour_type(network, tour);
    for (int i = 1; i < tour->size - 1; i++) {
        int customer = network->sites[tour->sites[i]].customer;
        const VehicleType *type = customer == NONE ? NULL : had[customer];
        if (type && type->rank == chosen->rank && ++counts[type->index] > counts[chosen->index])
            chosen = type;
    }
    int most = counts[chosen->index];
    for (int i = 1; i < tour->size - 1; i++) {
        int customer = network->sites[tour->sites[i]].customer;
        if (customer != NONE && had[customer])
            counts[had[customer]->index] = 0;
    }
    tour_set_type(network, tour, chosen);
    return most;
}

void tours_inherit_types(const Network *network, Tours *tours, const Tours *earlier) {
    if (!may_have_alike_types(network))
        return;
    const VehicleType **had = allocate((size_t)network->problem->customer_count, sizeof *had);
    int *counts = allocate((size_t)network->problem->vehicle_count, sizeof *counts);
    Ranked *order = allocate((size_t)tours->count, sizeof *order);
    for (const Tour *tour = earlier->items; tour < earlier->items + earlier->count; tour++)
        for (int i = 1; i < tour->size - 1; i++)
            if (network->sites[tour->sites[i]].customer != NONE)
                had[network->sites[tour->sites[i]].customer] = tour_type(network, tour);
    for (int t = 0; t < tours->count; t++)
        order[t] = (Ranked){-inherit(network, &tours->items[t], had, counts), t};
    ranked_sort(order, tours->count);
    spread(network, tours, order);
    free(order);
    free(counts);
    free(had);
}
