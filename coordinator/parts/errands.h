/* How long and how hot an island works on a part. All parts together follow one schedule of cooling. */
#pragma once

#include "proto/message.h"

/* Where a divided job stands in its present budget. */
typedef struct {
    Budget budget; /* its iterations are of all islands together */
    double seconds, iterations;
    double earlier_seconds; /* of budgets before this one */
    double rate;            /* iterations a second, of all islands together */
    int customers, islands;
} Pace;

/* Sets all but the seed, for a part of that many customers. `would_shrink` is whether a vehicle less would help. */
void errand_plan(Errand *errand, const Pace *pace, int customers, bool would_shrink);
