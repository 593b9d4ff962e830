/* The price of breaking a rule, for strategies that search among infeasible plans. */
#pragma once

#include "common/rules/violation.h"

/* While they are on, a route may break its limits on load, time and energy, and pays for that in its value. */
typedef struct {
    bool on;
    Violation weights;
} Penalties;

static inline double penalty_for(const Penalties *penalties, Violation violation) {
    return penalties->weights.load * violation.load + penalties->weights.time * violation.time +
           penalties->weights.energy * violation.energy;
}

/* What a violation that is only rounding could cost. */
static inline double penalty_noise(const Penalties *penalties) {
    return penalties->on ? penalty_for(penalties, (Violation){ROUNDING_SLACK, ROUNDING_SLACK, ROUNDING_SLACK}) : 0;
}
