#include "common/evaluate/route.h"

#include <stdlib.h>
#include <string.h>

#include "common/evaluate/leg_block.h"

static size_t blocks_size(int stops) { return (size_t)block_count(stops - 1) * sizeof(LegBlock); }

static void make_room(Route *route, int size) {
    Labels *labels = &route->labels;
    size_t before = route->room ? blocks_size(route->room) : 0;
    route->room = size + size / 2 + 8;
    route->visits = reallocate(route->visits, (size_t)route->room, sizeof *route->visits);
    labels->blocks = reallocate(labels->blocks, 1, blocks_size(route->room));
    memset((char *)labels->blocks + before, 0, blocks_size(route->room) - before);
}

static inline void fit(StopArray *array, const Route *route) {
    if ((size_t)route->size * array->each > array->room) {
        array->room = (size_t)route->room * array->each;
        array->bytes = reallocate(array->bytes, 1, array->room);
    }
}

static inline void resize(Route *route, int size) {
    if (size > route->room)
        make_room(route, size);
    route->size = size;
    fit(&route->labels.stops, route);
    fit(&route->labels.segments, route);
}

void route_reset(Route *route, int size, size_t label_size, size_t segments_size) {
    route->labels.stops.each = label_size;
    route->labels.segments.each = segments_size;
    resize(route, size);
}

static inline void move_items(const StopArray *array, int first, int target, size_t count) {
    char *bytes = array->bytes;
    if (array->each)
        memmove(bytes + (size_t)target * array->each, bytes + (size_t)first * array->each, count * array->each);
}

void route_move_tail(Route *route, int first, int target) {
    size_t count = (size_t)(route->size - first);
    resize(route, target + (int)count);
    memmove(&route->visits[target], &route->visits[first], count * sizeof *route->visits);
    move_items(&route->labels.stops, first, target, count);
    move_items(&route->labels.segments, first, target, count);
}

static inline StopArray copy_items(StopArray to, const StopArray *from, size_t count) {
    if (to.each)
        memcpy(to.bytes, from->bytes, count * to.each);
    return to;
}

void route_copy(Route *to, const Route *from) {
    size_t stops = (size_t)from->size;
    route_reset(to, from->size, from->labels.stops.each, from->labels.segments.each);
    Route copy = *from;
    copy.room = to->room;
    copy.visits = memcpy(to->visits, from->visits, stops * sizeof *from->visits);
    copy.labels.stops = copy_items(to->labels.stops, &from->labels.stops, stops);
    copy.labels.segments = copy_items(to->labels.segments, &from->labels.segments, stops);
    copy.labels.blocks = memcpy(to->labels.blocks, from->labels.blocks, blocks_size(from->size));
    *to = copy;
}

void route_free(Route *route) {
    free(route->visits);
    free(route->labels.stops.bytes);
    free(route->labels.segments.bytes);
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
