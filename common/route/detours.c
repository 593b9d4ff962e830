#include "common/route/detours.h"

#include <stdlib.h>

#include "common/base/ranking.h"

enum { MOST_ENTRIES = 1 << 17 };

void detours_init(Detours *detours, const Network *network) {
    size_t sites = (size_t)network->site_count, entries = 1;
    while (network->problem->station_count && entries < sites * sites && entries < MOST_ENTRIES)
        entries *= 2;
    /* While every pair has an entry of its own there are no collisions; past that, an odd stride spreads them. */
    unsigned stride = sites * sites <= entries ? (unsigned)sites : 0x9E3779B1U;
    *detours = (Detours){network, allocate(entries, sizeof(Via)), (unsigned)entries - 1, stride};
}

void detours_free(Detours *detours) { free(detours->cache); }

/* A station is of no use where the battery has just been filled, or need not be. */
static bool is_pointless(const Network *network, const Site *station, const Site *from, const Site *to) {
    if (station == from || station == to)
        return true;
    const Vehicle *vehicles = network->problem->vehicles;
    if (from->kind == SITE_START && from->location == station->location)
        return vehicles[from->facility].battery.initial == vehicles[from->facility].battery.capacity;
    if (to->kind == SITE_END && to->location == station->location)
        return vehicles[to->facility].battery.final <= vehicles[to->facility].battery.reserve;
    return false;
}

void detours_fill(const Network *network, Via *via, int from, int to) {
    Ranked nearest[VIA_STATIONS];
    int count = 0;
    for (int s = network->first_station; s < network->first_station + network->problem->station_count; s++) {
        double length = network_distance(network, from, s) + network_distance(network, s, to);
        if (length < (count == VIA_STATIONS ? nearest[count - 1].key : INFINITY) &&
            !is_pointless(network, &network->sites[s], &network->sites[from], &network->sites[to]))
            count = ranked_offer(nearest, count, VIA_STATIONS, (Ranked){length, s});
    }
    *via = (Via){.from = from, .to = to, .least = INFINITY};
    for (int i = 0; i < VIA_STATIONS; i++)
        via->stations[i] = i < count ? nearest[i].item : NONE;
    if (count)
        via->least = nextafterf((float)(nearest[0].key - network_distance(network, from, to)), -INFINITY);
}
