#include "worker/search/neighbours.h"

#include <stdlib.h>

#include "common/base/ranking.h"

enum { MOST_NEIGHBOURS = 100 };

void neighbours_init(Neighbours *neighbours, const Network *network) {
    *neighbours = (Neighbours){network, allocate((size_t)network->site_count, sizeof(int *)),
                               imin(MOST_NEIGHBOURS, network->first_station)};
}

void neighbours_free(Neighbours *neighbours) {
    for (int site = 0; site < neighbours->network->site_count; site++)
        free(neighbours->lists[site]);
    free(neighbours->lists);
}

static int *find_nearest(const Network *network, int site, int length) {
    Ranked nearest[MOST_NEIGHBOURS] = {{0}};
    int count = 0;
    for (int other = 0; other < network->first_station; other++) {
        double distance = other == site ? -1 : network_distance(network, site, other);
        if (network->problem->travel.distances)
            distance = min(distance, network_distance(network, other, site));
        if (count < length || distance < nearest[count - 1].key)
            count = ranked_offer(nearest, count, length, (Ranked){distance, other});
    }
    int *list = allocate((size_t)length, sizeof *list);
    for (int i = 0; i < length; i++)
        list[i] = nearest[i].item;
    return list;
}

const int *neighbours_of(Neighbours *neighbours, int site) {
    if (!neighbours->lists[site])
        neighbours->lists[site] = find_nearest(neighbours->network, site, neighbours->length);
    return neighbours->lists[site];
}
