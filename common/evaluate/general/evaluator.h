/* The general evaluator, which suits every vehicle type. It prices a change by driving the whole tour (drive.h). */
#pragma once

#include "common/evaluate/bounds.h"
#include "common/evaluate/evaluator.h"

extern const Evaluator GENERAL_EVALUATOR;

/* What a feasible route's last drive showed at a stop, to estimate insertions after it. For this folder alone. */
typedef struct {
    Bounds bounds;
    LoadSegment trip; /* the whole one that the leg from here belongs to */
    double arrival, departure;
    double pace;       /* of the leg that follows, as a multiple of its least time */
    double hard_slack; /* the delay in arriving that breaks no limit */
    double soft_slack; /* ... and that makes no punctual delivery late */
    float spare;       /* energy that the stretch could use in addition */
    int tardy;         /* deliveries, from here to the next wait, that are late already */
} DriveLabel;

static inline DriveLabel *drive_labels(const Route *route) { return route->labels.stops.bytes; }
