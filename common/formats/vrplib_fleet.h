/* The vehicles of PyVRP's dialect of VRPLIB, which describes them one by one (docs/vrplib.md). */
#pragma once

#include "common/formats/vrplib_layout.h"

/* Whether the file has any of the dialect's keys or sections for vehicles. */
bool vrplib_describes_fleet(const Vrplib *file);

/* Adds a type for each run of equal vehicles, to a problem that has its customers, and sets the objective to cost if
 * the file has costs or prizes. `depots` is a set of locations, and `visits` has the window of each location. */
void vrplib_read_fleet(const Vrplib *file, const List *depots, const Option *visits, Problem *problem);

/* Whether the problem was read from the dialect. The ids of its vehicle types tell, so that the answer is the same once
 * it has been converted to a problem file, or fetched from a coordinator. */
bool vrplib_is_dialect(const Problem *problem);
