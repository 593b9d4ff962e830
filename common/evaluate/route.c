#include "common/evaluate/route.h"

#include <stdlib.h>
#include <string.h>

#include "common/evaluate/leg_block.h"

static size_t blocks_size(int stops) { return (size_t)block_count(stops - 1) * sizeof(LegBlock); }

static void make_room(Route *route, int size) {
    Labels *labels = &route->labels;
    if (size > route->room) {
        size_t before = route->room ? blocks_size(route->room) : 0;
        route->room = size + size / 2 + 8;
        route->visits = reallocate(route->visits, (size_t)route->room, sizeof *route->visits);
        labels->blocks = reallocate(labels->blocks, 1, blocks_size(route->room));
        memset((char *)labels->blocks + before, 0, blocks_size(route->room) - before);
    }
    labels->room = (size_t)route->room * labels->stop_size;
    labels->stops = reallocate(labels->stops, 1, labels->room);
}

static inline void resize(Route *route, int size) {
    if (size > route->room || (size_t)size * route->labels.stop_size > route->labels.room)
        make_room(route, size);
    route->size = size;
}

void route_reset(Route *route, int size, size_t label_size) {
    route->labels.stop_size = label_size;
    resize(route, size);
}

void route_move_tail(Route *route, int first, int target) {
    size_t count = (size_t)(route->size - first), size = route->labels.stop_size;
    resize(route, target + (int)count);
    char *labels = route->labels.stops;
    memmove(&route->visits[target], &route->visits[first], count * sizeof *route->visits);
    memmove(labels + (size_t)target * size, labels + (size_t)first * size, count * size);
}

void route_copy(Route *to, const Route *from) {
    size_t stops = (size_t)from->size;
    route_reset(to, from->size, from->labels.stop_size);
    Route copy = *from;
    copy.room = to->room;
    copy.visits = memcpy(to->visits, from->visits, stops * sizeof *from->visits);
    copy.labels.room = to->labels.room;
    copy.labels.stops = memcpy(to->labels.stops, from->labels.stops, stops * from->labels.stop_size);
    copy.labels.blocks = memcpy(to->labels.blocks, from->labels.blocks, blocks_size(from->size));
    *to = copy;
}

void route_free(Route *route) {
    free(route->visits);
    free(route->labels.stops);
    free(route->labels.blocks);
    *route = (Route){0};
}

Tour route_joined_tour(const Route *head, Splice splice, const Route *tail, int *sites) {
    int size = 0;
    for (int i = 0; i <= splice.from; i++)
        sites[size++] = head->visits[i].site;
    for (int i = 0; i < splice.count; i++)
        sites[size++] = splice.sites[i];
    for (int i = splice.to; i < tail->size; i++)
        sites[size++] = tail->visits[i].site;
    return (Tour){sites, size, head->departure};
}

Tour route_tour(const Route *route, int *sites) {
    return route_joined_tour(route, (Splice){.from = 0, .to = 1}, route, sites);
}
