/* The general evaluator's side of a Route. */
#pragma once

#include "common/evaluate/route.h"

/* Drives the route, and sets its value, its gaps and, if it is feasible, each stop's Timing. */
void timing_refresh(Workspace *workspace, Route *route);

/* Keeps the drive whose trace is the evaluator's, so that timing_refresh need not repeat it. */
void timing_keep(Workspace *workspace, const Tour *tour, const Outcome *outcome);
