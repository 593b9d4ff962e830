/* The limits that the routes of a plan share: the vehicles of each type, and the slots of each locker. A stop at a site
 * takes one unit of at most one limit, so whoever books every stop keeps them all, without knowing their kinds.
 *
 * The limits are numbered: the vehicle types by their rank, so that alike ones share a limit, and then the lockers. */
#pragma once

#include "common/route/tour.h"

static inline int limit_count(const Problem *problem) { return problem->vehicle_count + problem->locker_count; }
static inline int limit_of_locker(const Problem *problem, int locker) { return problem->vehicle_count + locker; }

/* The limit that a stop at the site takes a unit of, or NONE. A vehicle is taken at its start. */
static inline int limit_at(const Network *network, int index) {
    const Site *site = &network->sites[index];
    return site->kind == SITE_LOCKER  ? limit_of_locker(network->problem, site->facility)
           : site->kind == SITE_START ? network->types[site->facility].rank
                                      : NONE;
}

/* What is left of each limit. An amount is negative while its limit is overbooked. */
typedef struct {
    const Network *network;
    int *spare;
} SharedLimits;

/* With nothing booked. */
SharedLimits limits_new(const Network *network);
void limits_free(SharedLimits *limits);

/* Each books stops in with a `change` of 1, and out with -1. A larger one books as many. */
static inline void limits_book(const SharedLimits *limits, int site, int change) {
    int limit = limit_at(limits->network, site);
    if (limit != NONE)
        limits->spare[limit] -= change;
}

static inline void limits_book_vehicle(const SharedLimits *limits, const VehicleType *type, int change) {
    limits->spare[type->rank] -= change;
}

void limits_book_tour(const SharedLimits *limits, const Tour *tour, int change);

/* How many more stops at the site there may be. */
static inline int limits_room_at(const SharedLimits *limits, int site) {
    int limit = limit_at(limits->network, site);
    return limit == NONE ? UNLIMITED : limits->spare[limit];
}

static inline int limits_spare_vehicles(const SharedLimits *limits, const VehicleType *type) {
    return limits->spare[type->rank];
}

/* Whether none is overbooked. */
bool limits_hold(const SharedLimits *limits);
/* Whether they would hold for these tours alone. */
bool limits_hold_for(const Network *network, const Tours *tours);
