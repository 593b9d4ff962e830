/* The problem and the search's settings, as the command line gives them. */
#pragma once

#include "common/base/flags.h"
#include "common/model/problem.h"
#include "proto/settings.h"

extern const Flag PROBLEM_FLAGS[], SEARCH_FLAGS[];

/* Reads a problem, and applies the options that override it. */
Problem *inputs_problem(const Arguments *arguments, const char *path, Error *error);
/* Prints a warning for each setting of the problem that is unlikely to be meant. */
void inputs_warn(const Problem *problem, const char *path);

/* The strategies live in `arena`. */
bool inputs_settings(const Arguments *arguments, Settings *settings, Arena *arena, Error *error);
