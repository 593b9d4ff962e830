/* The best plan of a problem with a handful of customers, by trying them all. */
#pragma once

#include "common/route/tour.h"

enum { MOST_ENUMERATED = 4 };

/* Tries every split into routes, vehicle type, order and option, with at most one station or reload between
 * two stops, leaving when the shift starts. The checker judges the routes, so it shares nothing with the search
 * or the evaluators. */
Score enumerate_best(const Network *network);
