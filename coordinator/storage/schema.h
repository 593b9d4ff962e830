/* The store's tables, and the way from any older version of them to the present one. */
#pragma once

#include <sqlite3.h>

#include "common/base/error.h"

/* SQL, ending in NULL: step N takes version N to N + 1, and an empty database is of version 0. A released step is
 * never changed. */
extern const char *const SCHEMA_STEPS[];

/* Runs the steps that the database lacks: all of them, or after a failure none. Leaves untouched a database that is
 * newer than the steps, or is another program's. */
bool schema_migrate(sqlite3 *database, const char *const *steps, const char *path, Error *error);
