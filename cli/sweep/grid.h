/* The runs of a sweep: every combination of its axes' values. The last axis changes fastest. */
#pragma once

#include "cli/sweep/axis.h"
#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/model/problem.h"

/* A zeroed grid has one run, and no problem yet. */
typedef struct {
    Axis axes[MOST_AXES];
    int axis_count;
    Json base; /* the problem file */
    Arena arena;
} Grid;

bool grid_add_axis(Grid *grid, const char *option, Error *error);
void grid_set_problem(Grid *grid, const Problem *problem);

int grid_runs(const Grid *grid);
const Value *grid_value(const Grid *grid, int run, int axis);
/* Whether the two runs differ on exactly one axis. */
bool grid_are_neighbours(const Grid *grid, int a, int b);
/* "vehicles.count=6 recharge=full" */
Phrase grid_label(const Grid *grid, int run);

/* The run's problem, and in `file` its problem file, which is to be freed. NULL if the settings make no valid one. */
Problem *grid_problem(const Grid *grid, int run, Buffer *file, Error *error);
