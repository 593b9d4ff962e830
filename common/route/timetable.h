/* Chooses the departure and the places of the breaks that make a route's day shortest. It takes the times of legs and
 * charges as a drive without breaks has found them. Without traffic and with one break, that is exact for those times.
 */
#pragma once

#include "common/route/outcome.h"
#include "common/rules/duration.h"

/* A stop of the route, with the leg to it. */
typedef struct {
    double travel, parking; /* the first includes the second */
    double work;
    double opens, closes;
    double punctual_until;         /* a later start adds tardiness */
    bool hosts_break, joins_visit; /* it is a station; it is a further parcel for the locker before it */
    DurationSegment tail;          /* from here to the end */
} TimedStop;

void timetable_read_drive(const Network *network, const Tour *tour, const StopState *trace, TimedStop *stops);

/* Leaves within `departures`, and adds as little tardiness as it finds a way to. False if the windows allow no way. */
bool timetable_find(const Vehicle *vehicle, TimedStop *stops, int count, Window departures, Timetable *timetable);
