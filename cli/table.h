/* Text in aligned columns. A zeroed table is empty. */
#pragma once

#include <stdio.h>

#include "common/base/memory.h"

/* Set `alignment`: a letter for each column, 'l' or 'r'. */
typedef struct {
    const char *alignment;
    const char **cells;
    int count;
    Arena texts;
} Table;

/* Fills the next cell; rows follow each other. Control characters are replaced. */
void table_add(Table *table, const char *text);
/* The first row is the heading. Leaves out a column that is empty below it. Frees the table. */
void table_print(Table *table, FILE *out);
