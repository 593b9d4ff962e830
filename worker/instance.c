#include "worker/instance.h"

#include <stdlib.h>

#include "common/route/diagnose.h"
#include "common/route/drive.h"
#include "common/route/shared_limits.h"

Instance *instance_new(const Problem *problem, ProblemCache *cache, bool divided) {
    if (!problem)
        return NULL;
    Instance *instance = allocate(1, sizeof *instance);
    *instance = (Instance){problem, cache};
    if (divided && problem->customer_count > LARGEST_WHOLE_SUBPROBLEM)
        return instance;
    instance->network = network_new(problem, DISTANCES_IN_TABLE);
    instance->impossible = allocate((size_t)problem->option_count, sizeof(bool));
    Reason *reasons = diagnose_sites(instance->network);
    for (int site = 0; site < problem->option_count; site++)
        instance->impossible[site] = reasons[site] != REASON_NO_ROOM;
    free(reasons);
    return instance;
}

void instance_free(Instance *instance) {
    if (!instance)
        return;
    network_free(instance->network);
    problem_cache_give_back(instance->cache, instance->problem);
    free(instance->impossible);
    free(instance);
}

bool instance_admits(const Instance *instance, const Tours *tours) {
    const Network *network = instance->network;
    if (!network)
        return false;
    bool *taken = allocate((size_t)instance->problem->customer_count, sizeof *taken), ok = true;
    for (int t = 0; ok && t < tours->count; t++) {
        const Tour *tour = &tours->items[t];
        ok = tour_is_drivable(network, tour, NULL);
        for (int i = 0; ok && i < tour->size; i++) {
            int customer = network->sites[tour->sites[i]].customer;
            if (customer != NONE) {
                ok = !taken[customer] && !(instance->impossible && instance->impossible[tour->sites[i]]);
                taken[customer] = true;
            }
        }
    }
    free(taken);
    return ok && limits_hold_for(network, tours);
}
