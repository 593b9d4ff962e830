/* By how much a route breaks the rules. */
#pragma once

#include <stdbool.h>

/* A violation up to this is only rounding. It is far below the checker's TOLERANCE. */
#define ROUNDING_SLACK 1e-9

/* The energy is given as the distance that it would drive. */
typedef struct {
    double load, time, energy;
} Violation;

static inline bool is_violated(Violation violation) { return violation.load + violation.time + violation.energy > 0; }

static inline double beyond_rounding(double amount) { return amount > ROUNDING_SLACK ? amount : 0; }
