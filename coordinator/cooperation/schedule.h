/* The one schedule that all plans of a divided job follow: how many there are, how they are cut, how hot they are, and
 * how long an island works on each subproblem. */
#pragma once

#include "proto/message.h"

/* Where a job stands in its present budget. */
typedef struct {
    Budget budget;
    double seconds, iterations; /* used; the iterations are the mean of an island */
    double earlier_seconds;     /* of budgets before this one */
    double rate;                /* iterations a second, of one island */
    int customers, islands;
    bool fleet_matters;
    bool has_population; /* else there is only one plan */
} Pace;

typedef struct {
    int plans;                 /* that the population should have */
    int size;                  /* of a subproblem, in customers; all of them for a whole plan */
    Instructions instructions; /* without a seed. `shrink` is whether it is still the time for that */
    bool fleet_first;          /* every subproblem is a long attempt at a smaller fleet */
    bool crosses;              /* a subproblem comes with parents */
} Schedule;

Schedule schedule_at(const Pace *pace);
