#include "proto/shapes.h"

#include "proto/message.h"

const WireType SHAPE_INTS = LIST_OF(WIRE_INT_TYPE), SHAPE_LONGS = LIST_OF(WIRE_LONG_TYPE);
const WireType SHAPE_REALS = LIST_OF(WIRE_REAL_TYPE), SHAPE_TEXTS = LIST_OF(WIRE_TEXT_TYPE);

/* clang-format off */
const WireType SHAPE_TOUR = RECORD(Tour,
    REQUIRED(Tour, "sites", sites, SHAPE_INTS),
    REQUIRED(Tour, "departure", departure, WIRE_REAL_TYPE));
const WireType SHAPE_TOURS = LIST_OF(SHAPE_TOUR);

static const WireType PLAN = RECORD(Tours, OPTIONAL(Tours, "routes", items, SHAPE_TOURS));
const WireType SHAPE_PLANS = LIST_OF(PLAN);

const WireType SHAPE_BUDGET = RECORD(Budget,
    OPTIONAL(Budget, "seconds", seconds, WIRE_REAL_TYPE),
    OPTIONAL(Budget, "stall", stall, WIRE_REAL_TYPE),
    OPTIONAL(Budget, "iterations", iterations, WIRE_LONG_TYPE));

const WireType SHAPE_SCORE = RECORD(Score,
    REQUIRED(Score, "unassigned", unassigned, WIRE_INT_TYPE),
    REQUIRED(Score, "vehicles", vehicles, WIRE_INT_TYPE),
    REQUIRED(Score, "distance", distance, WIRE_REAL_TYPE),
    REQUIRED(Score, "tardiness", tardiness, WIRE_REAL_TYPE),
    REQUIRED(Score, "cost", cost, WIRE_REAL_TYPE));

static const WireType COUNTS = RECORD(OperatorCounts,
    REQUIRED(OperatorCounts, "name", name, WIRE_TEXT_TYPE),
    OPTIONAL(OperatorCounts, "calls", calls, WIRE_LONG_TYPE),
    OPTIONAL(OperatorCounts, "work", work, WIRE_LONG_TYPE),
    OPTIONAL(OperatorCounts, "gains", gains, WIRE_LONG_TYPE));
const WireType SHAPE_OPERATOR_COUNTS = LIST_OF(COUNTS);
/* clang-format on */
