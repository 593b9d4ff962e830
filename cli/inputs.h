/* The problem and the search's settings, as the command line gives them. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/flags.h"
#include "common/model/problem.h"
#include "proto/settings.h"

extern const Flag PROBLEM_FLAGS[], SEARCH_FLAGS[];

/* Reads a problem, and applies the options that add to it and override it. Prints a warning for each likely slip. */
Problem *inputs_problem(const Arguments *arguments, const char *path, Error *error);
/* The same, but only fit for listing its locations: its matrix may lack some. */
Problem *inputs_locations(const Arguments *arguments, const char *path, Error *error);

/* Fills `start` with a valid plan file, of what still fits of --initial; leaves it empty without that option. */
bool inputs_initial(const Arguments *arguments, const Problem *problem, bool tell, Buffer *start, Error *error);

/* The strategies live in `arena`. */
bool inputs_settings(const Arguments *arguments, Settings *settings, Arena *arena, Error *error);
