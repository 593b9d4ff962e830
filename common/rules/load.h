/* The rule of load: what a trip delivers must fit its vehicle. A trip runs from the start or a reload to the next
 * reload or the end. */
#pragma once

#include "common/rules/site.h"
#include "common/rules/violation.h"

/* Sums up some consecutive stops of one trip. A zeroed segment has no stops. */
typedef struct {
    double delivery;
} LoadSegment;

static inline LoadSegment load_at(const Site *site) { return (LoadSegment){site->demand}; }

static inline LoadSegment load_join(LoadSegment first, LoadSegment second) {
    return (LoadSegment){first.delivery + second.delivery};
}

/* A reload begins a new trip, and so a new segment. */
static inline LoadSegment load_extend(LoadSegment segment, const Site *site) {
    return site->kind == SITE_RELOAD ? (LoadSegment){0} : load_join(segment, load_at(site));
}

/* The stops of `whole` that follow its beginning, `head`. */
static inline LoadSegment load_after(LoadSegment whole, LoadSegment head) {
    return (LoadSegment){whole.delivery - head.delivery};
}

static inline bool load_is_empty(LoadSegment segment) { return segment.delivery <= 0; }

/* What is aboard on the way to `rest`, the remainder of the trip. This is the load of the energy formula. */
static inline double load_aboard(LoadSegment rest) { return rest.delivery; }

/* What could still be added to a trip, and whether `added` is within such room. */
static inline LoadSegment load_room(LoadSegment trip, const Vehicle *vehicle) {
    return (LoadSegment){vehicle->capacity - trip.delivery + ROUNDING_SLACK};
}

static inline bool load_fits_in(LoadSegment room, LoadSegment added) { return added.delivery <= room.delivery; }

#define LOAD_ANY_ROOM ((LoadSegment){INFINITY})
#define LOAD_NO_ROOM ((LoadSegment){-1})

/* By how much a trip is over the capacity. It is negative while there is room. */
static inline double load_overload(LoadSegment trip, const Vehicle *vehicle) {
    return trip.delivery - vehicle->capacity;
}
