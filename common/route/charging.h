/* Follows a tour stop by stop on a given timetable, and decides the amounts to charge. drive.h is the way in. */
#pragma once

#include "common/route/outcome.h"

/* Absorbs rounding: more than the labels allow themselves, and less than the checker. */
#define DRIVE_SLACK 1e-7

/* A stretch runs from the start or a station to the next station or the end. A charger gives what its stretch
 * needs, and the policy says when it gives more, on behalf of later ones. */
typedef enum {
    QUICK,   /* while the vehicle would wait anyway, and where it is faster than the next */
    THRIFTY, /* where it is cheaper than the next */
} Policy;

typedef struct {
    const Network *network;
    const VehicleType *type;
    const Tour *tour;
    StopState *trace; /* may be NULL */
    bool forced;
    double load, overload; /* on leaving the start; of all trips */
    Policy policy;
    Timetable timetable;
    Pauses pauses; /* the result: when the timetable's breaks are taken, as far as they are */
} Run;

/* It judges the windows, the battery and the distance, but not the length of the day, nor a break that is left out. */
Outcome charging_drive(Run *run);
