/* What the runs of a sweep have found, and how it is compared and shown. */
#pragma once

#include "cli/sweep/grid.h"
#include "common/base/file.h"
#include "common/base/flags.h"
#include "common/report/report.h"

typedef struct {
    Buffer plan; /* a plan file; empty until the run has one */
    Totals totals;
    Topics topics;             /* of its problem */
    int found_at, compared_at; /* in a count of the plans that were kept */
} RunOutcome;

/* Where --plans keeps a run's "problem" or "plan". */
static inline Path outcome_path(const char *folder, int run, const char *kind) {
    return path_join(folder, phrase("%d.%s.json", run + 1, kind).text);
}

/* exchange.c. Each run with a plan tries its neighbours' under its own settings, until none gains by that. */
void outcomes_exchange(const Grid *grid, RunOutcome *outcomes);

/* comparison.c. The runs with a plan, on standard output and in the files of -o and --plans. */
bool outcomes_deliver(const Arguments *arguments, const Grid *grid, const Problem *base, const RunOutcome *outcomes,
                      Error *error);
