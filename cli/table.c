#include "cli/table.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"
#include "common/base/text.h"

void table_add(Table *table, const char *text) {
    *APPEND(table->cells, table->count) = arena_copy(&table->texts, printable(text).text);
}

static int count_letters(const char *text) {
    int count = 0;
    for (; *text; text++)
        count += (*text & 0xC0) != 0x80;
    return count;
}

static int column_width(const Table *table, int column, int columns) {
    int width = 0;
    for (int i = column + columns; i < table->count; i += columns)
        width = imax(width, count_letters(table->cells[i]));
    return width ? imax(width, count_letters(table->cells[column])) : 0;
}

void table_print(Table *table, FILE *out) {
    int columns = (int)strlen(table->alignment), *widths = allocate((size_t)columns, sizeof *widths), owed = 0;
    for (int column = 0; column < columns && column < table->count; column++)
        widths[column] = column_width(table, column, columns);
    for (int i = 0; columns && i < table->count; i++) {
        int column = i % columns, spare = widths[column] - count_letters(table->cells[i]);
        bool right = table->alignment[column] == 'r';
        if (widths[column] && *table->cells[i]) {
            fprintf(out, "%*s%s", owed + (right ? spare : 0), "", table->cells[i]);
            owed = (right ? 0 : spare) + 2;
        } else if (widths[column]) {
            owed += spare + 2;
        }
        if (column == columns - 1) {
            fputc('\n', out);
            owed = 0;
        }
    }
    free(widths);
    free(table->cells);
    arena_free(&table->texts);
}
