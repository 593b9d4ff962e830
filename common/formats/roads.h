/* Road tables, as OSRM's table service and openrouteservice's matrix answer (docs/orders.md). */
#pragma once

#include "common/model/problem.h"

/* Replaces the problem's distances and durations. It must have all its locations. */
bool roads_read(const char *path, Problem *problem, Error *warnings, Error *error);
/* The same, of a file's text, which it may wipe. */
bool roads_parse(char *text, const char *source, Problem *problem, Error *warnings, Error *error);
