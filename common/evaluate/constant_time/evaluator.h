/* The constant-time evaluator. It prices a change from the labels on either side of it, however long the route is.
 * vehicle_type.c decides which types it suits. */
#pragma once

#include "common/evaluate/bounds.h"
#include "common/evaluate/evaluator.h"

/* Without a battery, the bounds are exact, and are the whole label. */
extern const Evaluator FUEL_EVALUATOR;
extern const Evaluator BATTERY_EVALUATOR;

/* The rest is for this folder alone. */

typedef struct {
    Bounds bounds;
    ForwardLabel forward;
    BackwardLabel backward;
    double full_at, full_by; /* as in a LegBlock */
} BatteryLabel;

static inline BatteryLabel *battery_labels(const Route *route) { return route->labels.stops.bytes; }

/* For battery_label_for. The first is false if a limit is broken on the way. */
bool battery_label_head(Route *route, int last);
void battery_label_tail(Route *route, int first);

/* Changes cluster, so forward and backward labels are worked out only as far as they are asked for. This asks for the
 * forward ones up to `last`, and the backward ones from `first` on. */
static inline void battery_label_for(Route *head, int last, Route *tail, int first) {
    if (last > head->labels.head)
        battery_label_head(head, last);
    if (tail->size - 1 - first > tail->labels.tail)
        battery_label_tail(tail, first);
}
