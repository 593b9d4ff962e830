#include "worker/search/neighbours.h"

#include <stdlib.h>

#include "common/base/list.h"
#include "common/base/ranking.h"

enum { MOST_NEIGHBOURS = 100 };

void neighbours_init(Neighbours *neighbours, const Network *network) {
    *neighbours = (Neighbours){network, allocate((size_t)network->site_count, sizeof(int *)),
                               imin(MOST_NEIGHBOURS, network->first_station),
                               allocate((size_t)network->first_station, sizeof(double))};
    if (!network->roads.outbound && network->problem->travel.metric != METRIC_MATRIX)
        neighbours->spatial = spatial_index_new(network);
}

void neighbours_free(Neighbours *neighbours) {
    for (int site = 0; site < neighbours->network->site_count; site++)
        free(neighbours->lists[site]);
    free(neighbours->lists);
    free(neighbours->distances);
    spatial_index_free(&neighbours->spatial);
    kd_walk_free(&neighbours->walk);
}

static List begin_list(const Neighbours *neighbours, int site) {
    List list = {allocate((size_t)neighbours->length, sizeof(int))};
    if (site < neighbours->network->first_station)
        list_push(&list, site);
    return list;
}

static int *find_nearest(Neighbours *neighbours, int site) {
    const Network *network = neighbours->network;
    Ranked nearest[MOST_NEIGHBOURS];
    for (int other = 0; other < network->first_station; other++) {
        double distance = network_distance(network, site, other);
        neighbours->distances[other] =
            network->problem->travel.distances ? min(distance, network_distance(network, other, site)) : distance;
    }
    ranked_pick_least(neighbours->distances, network->first_station, neighbours->length, nearest);
    List list = begin_list(neighbours, site);
    for (int i = 0; list.count < neighbours->length; i++)
        if (nearest[i].item != site)
            list_push(&list, nearest[i].item);
    return list.items;
}

static int *walk_to_nearest(Neighbours *neighbours, int site) {
    List list = begin_list(neighbours, site);
    kd_walk_begin(&neighbours->walk, &neighbours->spatial.customers, neighbours->spatial.points[site]);
    while (list.count < neighbours->length) {
        int other = kd_walk_next(&neighbours->walk);
        if (other != site)
            list_push(&list, other);
    }
    return list.items;
}

const int *neighbours_of(Neighbours *neighbours, int site) {
    if (!neighbours->lists[site])
        neighbours->lists[site] =
            neighbours->spatial.points ? walk_to_nearest(neighbours, site) : find_nearest(neighbours, site);
    return neighbours->lists[site];
}
