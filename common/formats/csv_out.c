#include "common/formats/csv_out.h"

#include <csv.h>
#include <math.h>
#include <string.h>

#include "common/base/text.h"

void csv_word(Csv *csv, const char *word) {
    buffer_printf(&csv->rows, "%s%s", csv->mid_row ? "," : "", word);
    csv->mid_row = true;
}

/* A spreadsheet runs a cell that starts like a formula, even in quotes; an apostrophe keeps it text. One that expects
 * another delimiter starts a cell after that, and after any line end. */
void csv_text(Csv *csv, const char *text) {
    Buffer cell = {0};
    for (size_t length; *text; text += length) {
        length = strspn(text, " \t\r\n;\"");
        buffer_append(&cell, text, length);
        text += length;
        length = strcspn(text, "\t\r\n;");
        buffer_printf(&cell, "%s%.*s", *text && strchr("=+-@", *text) ? "'" : "", (int)length, text);
    }
    csv_word(csv, "");
    if (cell.size) {
        size_t size = csv_write(NULL, 0, cell.bytes, cell.size);
        csv_write(buffer_extend(&csv->rows, size), size, cell.bytes, cell.size);
    }
    buffer_free(&cell);
}

void csv_number(Csv *csv, double number) { csv_word(csv, isfinite(number) ? format_number(number).text : ""); }

void csv_end_row(Csv *csv) {
    buffer_puts(&csv->rows, "\n");
    csv->mid_row = false;
}

/* Without a byte-order mark, Excel takes UTF-8 for its own code page. */
void csv_finish(Csv *csv, Buffer *out) {
    buffer_puts(out, text_is_ascii(csv->rows.bytes) ? "" : "\uFEFF");
    buffer_append(out, csv->rows.bytes, csv->rows.size);
    buffer_free(&csv->rows);
}
