/* The rows of a CSV file, as libcsv splits them. */
#pragma once

#include "common/base/memory.h"
#include "common/base/text.h"

enum { MOST_COLUMNS = 16384 };

/* Cells are without surrounding blanks. */
typedef struct {
    const char **cells;
    int count;
    int number; /* as a spreadsheet counts, from 1 */
} Row;

/* "" past the row's end, and for a negative column. */
static inline const char *row_cell(const Row *row, int column) {
    return column >= 0 && column < row->count ? row->cells[column] : "";
}

/* "B7" */
Phrase cell_name(int row, int column);

typedef enum { SHEET_READ, SHEET_OPEN_QUOTE, SHEET_AFTER_QUOTE, SHEET_TOO_WIDE } SheetEnd;

/* Calls `take` with each row that is not blank, until that returns false. A row lasts for the call.
 * Quotes are held to the rules from the row `strict_from` on. `last_row` gets the number of the row at which it ended.
 */
SheetEnd sheet_walk(const char *text, char delimiter, int strict_from, bool (*take)(void *context, const Row *row),
                    void *context, int *last_row);
