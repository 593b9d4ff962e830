/* A finished plan, to files and to the terminal. */
#pragma once

#include "common/base/flags.h"
#include "common/report/report.h"
#include "proto/wire.h"

extern const Flag OUTPUT_FLAGS[];

/* --initial does not count: a plan may replace the one that it started from. */
bool outputs_is_input(const Arguments *arguments, const char *path);

/* Whether each -o has one of the `extensions`, can be written, and is none of the command's input files. */
bool outputs_check_paths(const Arguments *arguments, const char *const *extensions, Error *error);
/* The same, for the formats of a plan. */
bool outputs_check(const Arguments *arguments, Error *error);

/* Writes a plan file's content to each -o. Prints it if --json is given and `print`; without either, a summary
 * and the routes. If a file cannot be written, the plan is saved elsewhere, and the error says where. */
ExitCode outputs_deliver(const Arguments *arguments, const Problem *problem, Bytes plan, bool print, Error *error);
/* The same for a plan that the user has already, and whose plan file is `file`. */
ExitCode outputs_convert(const Arguments *arguments, const PlanReport *report, Bytes file, Error *error);
