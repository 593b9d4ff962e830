/* The rule of time: service starts within a site's window, and a vehicle that comes early waits.
 *
 * The head of a route, from its start to some stop, is summed up by the earliest departure from that stop. The tail,
 * from some stop to the end, is summed up by the latest arrival there (Savelsbergh's forward and backward times). */
#pragma once

#include "common/base/numeric.h"
#include "common/rules/site.h"

static inline double time_service_start(double arrival, const Site *site) { return max(arrival, site->opens); }

/* By how much an arrival misses the hard window, and the soft one. Each is negative if there is time to spare. */
static inline double time_overrun(double arrival, const Site *site) { return arrival - site->closes; }
static inline double time_tardiness(double arrival, const Site *site) { return arrival - site->due; }

/* Extends a head over a leg and the stop at its end. Only one addition depends on `departure`, which keeps a sweep
 * along a route fast. */
static inline double time_extend(double departure, double travel, const Site *site) {
    return max(departure + (travel + site->service), site->opens + site->service);
}

static inline double time_departure(double arrival, const Site *site) { return time_extend(arrival, 0, site); }

/* Extends a tail back over a leg and the stop at its start. */
static inline double time_extend_back(double latest, double travel, const Site *site) {
    return min(site->closes, latest - (travel + site->service));
}

/* Joins a head and a tail by a leg. Returns by how much the vehicle is then too late, which is negative if it is not.
 */
static inline double time_join(double departure, double travel, double latest) { return departure + travel - latest; }

/* The same two extensions for a route that may be late. Such a vehicle is set back to the close of the window, so that
 * one late stop is not counted again at all that follow (the time warp of Nagata, Bräysy and Dullaert 2010). */
static inline double time_extend_warped(double departure, double travel, const Site *site) {
    return time_departure(min(departure + travel, site->closes), site);
}

static inline double time_extend_back_warped(double latest, double travel, const Site *site) {
    return max(site->opens, time_extend_back(latest - travel, 0, site));
}

/* The service at a locker falls due when the vehicle leaves it. */
static inline double time_dwell(const Problem *problem, const Site *from, const Site *to) {
    return from->kind != SITE_LOCKER || site_joins_visit(from, to) ? 0 : problem->lockers[from->facility].service;
}

/* A vehicle parks when it comes from another location to serve or to reload. That may be before the window opens. */
static inline double time_parking(const Problem *problem, const Site *from, const Site *to) {
    bool parks = from->location != to->location && (to->customer != NONE || to->kind == SITE_RELOAD);
    return parks ? problem->locations[to->location].parking : 0;
}
