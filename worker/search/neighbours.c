#include "worker/search/neighbours.h"

#include <stdlib.h>

#include "common/base/list.h"
#include "common/base/ranking.h"

enum { MOST_NEIGHBOURS = 100 };

void neighbours_init(Neighbours *neighbours, const Network *network) {
    *neighbours = (Neighbours){network, allocate((size_t)network->site_count, sizeof(int *)),
                               imin(MOST_NEIGHBOURS, network->first_station)};
    if (!network->outbound && network->problem->travel.metric != METRIC_MATRIX)
        neighbours->atlas = atlas_new(network);
}

void neighbours_free(Neighbours *neighbours) {
    for (int site = 0; site < neighbours->network->site_count; site++)
        free(neighbours->lists[site]);
    free(neighbours->lists);
    atlas_free(&neighbours->atlas);
    kd_walk_free(&neighbours->walk);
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

static int *walk_to_nearest(Neighbours *neighbours, int site) {
    List list = {allocate((size_t)neighbours->length, sizeof(int))};
    if (site < neighbours->network->first_station)
        list_push(&list, site);
    kd_walk_begin(&neighbours->walk, &neighbours->atlas.customers, neighbours->atlas.points[site]);
    while (list.count < neighbours->length) {
        int other = kd_walk_next(&neighbours->walk);
        if (other != site)
            list_push(&list, other);
    }
    return list.items;
}

const int *neighbours_of(Neighbours *neighbours, int site) {
    if (!neighbours->lists[site])
        neighbours->lists[site] = neighbours->atlas.points ? walk_to_nearest(neighbours, site)
                                                           : find_nearest(neighbours->network, site, neighbours->length);
    return neighbours->lists[site];
}
