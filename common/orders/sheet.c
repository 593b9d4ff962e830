#include "common/orders/sheet.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    Row row;
    Arena texts;
    bool (*take)(void *context, const Row *row);
    void *context;
    bool stopped, too_wide;
} Walk;

Phrase cell_name(int row, int column) {
    Phrase name = phrase("%d", row);
    for (; column >= 0; column = column / 26 - 1)
        name = phrase("%c%s", 'A' + column % 26, name.text);
    return name;
}

/* The length of the blank that the text starts with, or else ends with; 0 if there is none. */
static size_t blank_length(const char *text, size_t size, bool at_end) {
    static const char *const BLANKS[] = {" ", "\t", "\n", "\u00A0", "\u200B", "\u200E", "\u202F", "\u3000", "\uFEFF"};
    for (int i = 0; i < COUNT_OF(BLANKS); i++) {
        size_t length = strlen(BLANKS[i]);
        if (length <= size && memcmp(at_end ? text + size - length : text, BLANKS[i], length) == 0)
            return length;
    }
    return 0;
}

static void on_cell(void *bytes, size_t size, void *context) {
    Walk *walk = context;
    const char *text = bytes ? bytes : "";
    walk->too_wide = walk->too_wide || (!walk->stopped && walk->row.count == MOST_COLUMNS);
    if (walk->stopped || walk->too_wide)
        return;
    for (size_t blank; (blank = blank_length(text, size, false)); size -= blank)
        text += blank;
    for (size_t blank; (blank = blank_length(text, size, true));)
        size -= blank;
    *APPEND(walk->row.cells, walk->row.count) = arena_text(&walk->texts, text, size);
}

static void on_row(int ending, void *context) {
    (void)ending;
    Walk *walk = context;
    if (walk->stopped || walk->too_wide)
        return;
    bool blank = true;
    for (int i = 0; i < walk->row.count && blank; i++)
        blank = !*walk->row.cells[i];
    walk->stopped = !blank && !walk->take(walk->context, &walk->row);
    walk->row.number++;
    walk->row.count = 0;
    arena_free(&walk->texts);
}

/* libcsv would also skip tabs, and so lose the empty cells of a file that they delimit. */
static int is_space(unsigned char letter) { return letter == ' '; }

/* A quote within a plain cell is text. But libcsv would take text after a closing quote as still quoted, and swallow
 * the rows up to the next one; false then. */
static bool feed(struct csv_parser *parser, const char *text, size_t size, int strict_from, Walk *walk) {
    csv_set_blk_size(parser, size + csv_get_buffer_size(parser));
    for (size_t done = 0; done < size; done++) {
        csv_set_opts(parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
        done += csv_parse(parser, text + done, size - done, on_cell, on_row, walk);
        if (done == size || walk->stopped || walk->too_wide)
            break;
        if (parser->quoted && walk->row.number >= strict_from)
            return false;
        csv_set_opts(parser, CSV_REPALL_NL);
        parser->quoted = 0;
        csv_parse(parser, text + done, 1, on_cell, on_row, walk);
    }
    csv_set_opts(parser, CSV_REPALL_NL | CSV_STRICT | CSV_STRICT_FINI);
    return true;
}

SheetEnd sheet_walk(const char *text, char delimiter, int strict_from, bool (*take)(void *context, const Row *row),
                    void *context, int *last_row) {
    enum { CHUNK = 16 * 1024 };
    Walk walk = {.row = {.number = 1}, .take = take, .context = context};
    SheetEnd end = SHEET_READ;
    struct csv_parser parser;
    csv_init(&parser, 0);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, is_space);
    for (size_t size; !walk.stopped && !walk.too_wide && !end && (size = strnlen(text, CHUNK)); text += size)
        end = feed(&parser, text, size, strict_from, &walk) ? SHEET_READ : SHEET_AFTER_QUOTE;
    if (!walk.stopped && !walk.too_wide && !end && csv_fini(&parser, on_cell, on_row, &walk) != 0)
        end = SHEET_OPEN_QUOTE;
    csv_free(&parser);
    free(walk.row.cells);
    arena_free(&walk.texts);
    *last_row = walk.row.number;
    return walk.too_wide ? SHEET_TOO_WIDE : end;
}
