#include "common/route/shared_limits.h"

#include <stdlib.h>

SharedLimits limits_new(const Network *network) {
    const Problem *problem = network->problem;
    SharedLimits limits = {network, allocate((size_t)limit_count(problem), sizeof(int))};
    for (int v = 0; v < problem->vehicle_count; v++) {
        int *spare = &limits.spare[network->types[v].rank];
        *spare += imin(problem->vehicles[v].count, UNLIMITED - *spare);
    }
    for (int l = 0; l < problem->locker_count; l++)
        limits.spare[limit_of_locker(problem, l)] = problem->lockers[l].capacity;
    return limits;
}

void limits_free(SharedLimits *limits) {
    free(limits->spare);
    limits->spare = NULL;
}

void limits_book_tour(const SharedLimits *limits, const Tour *tour, int change) {
    for (int i = 0; i < tour->size; i++)
        limits_book(limits, tour->sites[i], change);
}

bool limits_hold(const SharedLimits *limits) {
    for (int limit = 0; limit < limit_count(limits->network->problem); limit++)
        if (limits->spare[limit] < 0)
            return false;
    return true;
}

bool limits_hold_for(const Network *network, const Tours *tours) {
    SharedLimits limits = limits_new(network);
    for (int t = 0; t < tours->count; t++)
        limits_book_tour(&limits, &tours->items[t], 1);
    bool hold = limits_hold(&limits);
    limits_free(&limits);
    return hold;
}
