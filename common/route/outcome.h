/* What driving a tour gives. */
#pragma once

#include "common/route/tour.h"

typedef enum { FEASIBLE, OVERLOADED, NOT_ALLOWED, LACKS_ENERGY, TOO_LATE, TOO_LONG } Verdict;

typedef struct {
    Verdict verdict;
    double value; /* with a penalty for each gap; INFINITY unless feasible */
    double departure, finish;
    double distance, tardiness, cost;
    int gaps; /* legs without a road; they take no time or energy */
    /* Unless feasible: the stop that is reached too late, or that ends the stretch that lacks energy. */
    int failed_at;
    double needed, available; /* energy for that stretch */
    Violation violation;      /* of a forced drive */
} Outcome;

/* One stop of a drive. */
typedef struct {
    double arrival; /* once it has parked */
    double start, departure;
    double battery; /* on arrival */
    double charged;
    double paused; /* on the way there */
} StopState;

/* Where a route takes its breaks, in their order. */
typedef struct {
    struct {
        int stop;        /* it is taken on leaving this stop, or as soon after that as its window opens */
        short index;     /* in the vehicle type's list */
        bool at_station; /* ... or already once the charge there starts */
    } items[MOST_BREAKS];
    int count;
} BreakPlaces;

/* When a route leaves and rests. */
typedef struct {
    double departure;
    BreakPlaces breaks;
} Timetable;
