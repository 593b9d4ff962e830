/* Order lists from spreadsheets (docs/orders.md). */
#pragma once

#include "common/base/buffer.h"
#include "common/model/problem.h"

/* Adds the list's customers and their locations. After a failure the problem is only fit to be freed. */
bool orders_read(const char *path, Problem *problem, Error *warnings, Error *error);
/* The same, of a file's bytes, which it rewrites. */
bool orders_parse(Buffer *content, const char *source, Problem *problem, Error *warnings, Error *error);
