/* How a job is to be searched. */
#pragma once

#include <stdint.h>

#include "common/base/error.h"
#include "common/base/memory.h"

enum { MOST_ISLANDS = 1024, DEFAULT_SECONDS = 30, MOST_SECONDS = 30 * 24 * 3600, MOST_PRIORITY = 1000 };

/* The largest seed and iteration count: JSON keeps whole numbers exactly up to here. */
#define MOST_EXACT_INTEGER ((1LL << 53) - 1)

/* The first limit that is reached ends the search. 0 is no limit. */
typedef struct {
    double seconds, stall;
    int64_t iterations; /* of each island */
} Budget;

typedef struct {
    const char **items;
    int count;
} Texts;

/* What islands share: plans and routes, only plans, or nothing. */
typedef enum { COOPERATION_FULL, COOPERATION_MIGRATION, COOPERATION_NONE } CooperationLevel;

extern const char *const COOPERATION_NAMES[];

typedef struct {
    Budget budget;
    int islands; /* 0 for a fair share of the pool */
    int64_t seed;
    Texts strategies;        /* names or files' content, given to the islands in turn; none for the portfolio */
    const char *cooperation; /* NULL for full */
    int priority;            /* higher goes first; may be negative */
} Settings;

static inline Budget budget_or_default(Budget budget) {
    return budget.seconds > 0 || budget.stall > 0 || budget.iterations ? budget : (Budget){.seconds = DEFAULT_SECONDS};
}

/* With iterations as the only limit, islands run in lockstep so that the run can be repeated. */
static inline bool budget_is_lockstep(Budget budget) { return budget.iterations && !budget.seconds && !budget.stall; }

/* The share of the budget that has been used. */
double budget_used(const Budget *budget, double seconds, double iterations);
/* Under a stall the search runs in spans, each of which ends cold, and so has its chance of a better plan before the
 * stall is up. These are the seconds of a span, or of the whole budget; 0 if only iterations limit it. */
double budget_span(const Budget *budget);
/* The share of the present span that has been used. */
double budget_progress(const Budget *budget, double seconds, double iterations);

/* The settings must have passed their check. */
CooperationLevel settings_cooperation(const Settings *settings);

/* A copy that lives in `arena`. */
Settings settings_copy(const Settings *settings, Arena *arena);

bool settings_check(const Settings *settings, Error *error);
