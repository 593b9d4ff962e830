/* Problems from and to files. */
#pragma once

#include "common/base/buffer.h"
#include "common/model/problem.h"

#define PROBLEM_FORMAT "ampelago-problem/1"

/* Reads any of the formats, told apart by content. NULL after adding errors that name `path`. */
Problem *problem_read(const char *path, Error *error);
/* The same, of a file's content. */
Problem *problem_parse(const char *bytes, size_t size, const char *source, Error *error);
/* The same without a copy: the content is freed. */
Problem *problem_consume(Buffer *content, const char *source, Error *error);
/* About how much memory that takes at its peak, beside the content. */
double problem_reading_bytes(const char *bytes, size_t size);

/* The problem file. It reads back as the same problem, number for number. */
void problem_write_json(const Problem *problem, Buffer *out);
/* The locations in order, for a spreadsheet or a road router. */
void problem_write_locations(const Problem *problem, Buffer *out);
