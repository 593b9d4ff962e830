/* Writes CSV that a spreadsheet opens as it is meant. A zeroed table is empty. */
#pragma once

#include <stdbool.h>

#include "common/base/buffer.h"

typedef struct {
    Buffer rows;
    bool mid_row;
} Csv;

/* Someone's text, which a spreadsheet must not run. */
void csv_text(Csv *csv, const char *text);
/* Our own, without commas or quotes. */
void csv_word(Csv *csv, const char *word);
/* Empty unless it is finite. */
void csv_number(Csv *csv, double number);
void csv_end_row(Csv *csv);
/* Frees the table. */
void csv_finish(Csv *csv, Buffer *out);
