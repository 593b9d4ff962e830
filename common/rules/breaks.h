/* The rule of breaks. Driving stops for one (common/model/travel.h), while waiting and charging go on through it. */
#pragma once

#include "common/model/travel.h"

/* When the break may start, by the clock. */
static inline Window break_window(const Break *rule, double departure) {
    double offset = rule->elapsed ? departure : 0;
    return (Window){rule->window.opens + offset, rule->window.closes + offset};
}

/* A route that leaves this late or later need not take the break. */
static inline double break_waived_from(const Break *rule) {
    return rule->elapsed ? INFINITY : rule->window.opens + rule->duration;
}

/* Parking, service and reloading are never split. Returns when such work can start, if it is ready at `clock`. */
static inline double breaks_work_start(const Pauses *pauses, double clock, double length) {
    for (const Pause *pause = pauses->items; pause < pauses->items + pauses->count; pause++)
        clock = clock + length > pause->start + TOLERANCE && clock < pause->end ? pause->end : clock;
    return clock;
}
