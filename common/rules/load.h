/* The rule of load: what is aboard must fit the vehicle all through a trip. A trip runs from the start or a reload to
 * the next reload or the end. */
#pragma once

#include "common/base/numeric.h"
#include "common/rules/site.h"
#include "common/rules/violation.h"

/* Sums up the deliveries of the first load at some consecutive stops of one trip. That is the whole rule for most
 * problems, and a quick bound for those that need Cargo. A zeroed segment has no stops. */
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

/* What is aboard when a trip begins, and after a stop. This is the load of the energy formula. */
static inline double load_aboard(LoadSegment trip) { return trip.delivery; }
static inline double load_after_stop(double aboard, const Site *site) { return aboard - site->demand + site->pickup; }

/* What could still be added to a trip, and whether `added` is within such room. */
static inline LoadSegment load_room(LoadSegment trip, const Vehicle *vehicle) {
    return (LoadSegment){vehicle->capacity[0] - trip.delivery + ROUNDING_SLACK};
}

static inline bool load_fits_in(LoadSegment room, LoadSegment added) { return added.delivery <= room.delivery; }

#define LOAD_ANY_ROOM ((LoadSegment){INFINITY})
#define LOAD_NO_ROOM ((LoadSegment){-1})

/* By how much a trip is over the capacity. It is negative while there is room. */
static inline double load_overload(LoadSegment trip, const Vehicle *vehicle) {
    return trip.delivery - vehicle->capacity[0];
}

/* Sums up one load at consecutive stops of one trip, with its pickups. The peak is the most that is aboard on account
 * of these stops (Vidal, Crainic, Gendreau and Prins 2014). A zeroed one has no stops. */
typedef struct {
    double delivery, pickup, peak;
} Cargo;

static inline Cargo cargo_of(double delivery, double pickup) {
    return (Cargo){delivery, pickup, max(delivery, pickup)};
}

static inline Cargo cargo_join(Cargo first, Cargo second) {
    return (Cargo){first.delivery + second.delivery, first.pickup + second.pickup,
                   max(first.peak + second.delivery, second.peak + first.pickup)};
}

/* A bound, for stops that may go anywhere among the others. */
static inline Cargo cargo_join_at_best(Cargo first, Cargo second) {
    return cargo_of(first.delivery + second.delivery, first.pickup + second.pickup);
}

static inline double cargo_overload(Cargo trip, double capacity) { return trip.peak - capacity; }
