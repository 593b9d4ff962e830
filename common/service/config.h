/* A daemon's configuration file: its options as "name = value" lines, without the dashes. */
#pragma once

#include "common/base/flags.h"
#include "common/base/memory.h"

/* The command line's arguments, and those of its --config file that it does not set itself. A zeroed one is empty. */
typedef struct {
    Arguments arguments;
    Arena texts;
} Config;

/* The file may set the flags of `table`. Lines under "[section]" count only for that `section`, which may be NULL,
 * and replace those above all sections. To be freed even after a failure. */
bool config_load(Config *config, const Arguments *given, const Flag *table, const char *section, Error *error);
void config_free(Config *config);
