/* The rule of the working day: how long a route lasts, if it may choose when to leave. */
#pragma once

#include "common/rules/time.h"

/* Sums up consecutive stops (after Vidal, Crainic, Gendreau and Prins 2013). A vehicle that gets to the first at a time
 * t, which must be no later than `latest`, is done with the last at max(t + busy, ready). */
typedef struct {
    double busy, ready, latest;
} DurationSegment;

static inline DurationSegment duration_in(Window window, double work) {
    return (DurationSegment){work, window.opens + work, window.closes};
}

static inline DurationSegment duration_at(const Site *site) {
    return duration_in((Window){site->opens, site->closes}, site->service);
}

/* The two can be joined only if time_join(first.ready, travel, second.latest) is not above 0. */
static inline DurationSegment duration_join(DurationSegment first, double travel, DurationSegment second) {
    return (DurationSegment){first.busy + travel + second.busy, max(first.ready + travel + second.busy, second.ready),
                             min(first.latest, second.latest - travel - first.busy)};
}

/* Of a whole route: the waiting that no departure avoids. */
static inline double duration_least_waiting(DurationSegment route) {
    return max(0, route.ready - route.busy - route.latest);
}

static inline double duration_overtime(const Vehicle *vehicle, double duration) {
    return max(0, duration - vehicle->regular_duration);
}
