/* The stations that lie most nearly on the way between two sites. Answers are cached, so each thread needs
 * a cache of its own. */
#pragma once

#include "common/route/network.h"

enum { VIA_STATIONS = 3 };

typedef struct {
    int from, to;
    int stations[VIA_STATIONS]; /* sites, by rising detour; NONE when there are no more */
    float least;                /* no more than the first one's added distance */
} Via;

typedef struct {
    const Network *network;
    Via *cache;
    unsigned mask, stride;
} Detours;

void detours_init(Detours *detours, const Network *network);
void detours_free(Detours *detours);

void detours_fill(const Network *network, Via *via, int from, int to);

/* The answer holds until the next call. */
static inline const Via *detours_via(Detours *detours, int from, int to) {
    Via *via = &detours->cache[((unsigned)from * detours->stride + (unsigned)to) & detours->mask];
    if (via->from != from || via->to != to || from == to)
        detours_fill(detours->network, via, from, to);
    return via;
}
