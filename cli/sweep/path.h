/* Sets what a path into a problem file leads to. */
#pragma once

#include "cli/sweep/axis.h"

/* Changes `root`, but nothing that it points to: what differs is copied into `arena`. A path through a list applies
 * to each entry, or to the one whose id or index comes next. */
bool path_set(Json *root, const char *path, const Value *value, Arena *arena, Error *error);
