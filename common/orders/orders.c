#include "common/orders/orders.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/encoding.h"
#include "common/base/file.h"
#include "common/base/machine.h"
#include "common/base/numeric.h"
#include "common/orders/entry.h"

/* The rows that share an id. They need not follow each other, so customers are added only after the last. */
typedef struct {
    const char *id;
    double demand;
    int demand_row;
    Option *options;
    int count;
} Order;

typedef struct {
    OrderSheet sheet;
    Problem *problem;
    Error *warnings;
    const char *code_page; /* that had to be guessed, until the user has been told */
    int usual_width;       /* of the first row of orders */
    int least_width;
    bool told_of_choices;
    bool all_alike; /* in width, so far */
    int rows, last_row;
    bool ends_mid_line;
    Order *orders;
    int order_count;
    Names ids;
    Arena texts;
} Reader;

static bool survey(void *context, const Row *row) {
    Reader *reader = context;
    const OrderSheet *sheet = &reader->sheet;
    RowKind kind = row->number > sheet->header.row ? header_classify(&sheet->header, row) : ROW_SAME_HEADER;
    if (kind == ROW_OTHER_HEADER)
        return FAIL(sheet->error, "%s:%d: this is another header than that in row %d; give the whole list one",
                    sheet->source, row->number, sheet->header.row);
    if (kind == ROW_SAME_HEADER)
        return true;
    entry_survey(&reader->sheet, row);
    reader->usual_width = reader->rows ? reader->usual_width : row->count;
    reader->least_width = reader->rows ? imin(reader->least_width, row->count) : row->count;
    reader->last_row = row->number;
    return ++reader->rows <= MOST_LOCATIONS;
}

/* A delimiter that is not in quotes moves the cells after it, which could each still make sense. Some programs end
 * every row with one more. */
static bool check_width(Reader *reader, const Row *row) {
    const OrderSheet *sheet = &reader->sheet;
    bool spills = row->count > imax(sheet->header.width, reader->rows > 1 ? reader->least_width : 0);
    for (int column = sheet->header.width; column < row->count; column++)
        spills = spills || *row->cells[column];
    if (spills)
        return FAIL(sheet->error,
                    "%s:%d: the row has %d cells, and the header %d; put a cell that holds \"%c\" in quotes, "
                    "or give each column a title",
                    sheet->source, row->number, row->count, sheet->header.width, sheet->header.delimiter);
    if (row->number == reader->last_row && reader->ends_mid_line && reader->all_alike &&
        row->count < reader->usual_width)
        return FAIL(sheet->error, "%s:%d: the last row is cut off; copy the whole file", sheet->source, row->number);
    reader->all_alike = reader->all_alike && row->count == reader->usual_width;
    return true;
}

/* A spreadsheet shows a long number as 1.23457E+11, and saves that. Orders that differ would then share an id. */
static bool is_rounded_id(const char *id) {
    return strspn(id, "0123456789") == 1 && id[1] && strchr(".,", id[1]) && strstr(id, "E+") && cell_possible_marks(id);
}

/* Exports write ="007" so that a spreadsheet keeps the zeros. */
static bool read_id(Reader *reader, const Row *row, Phrase *id) {
    const OrderSheet *sheet = &reader->sheet;
    const char *text = row_cell(row, sheet->header.columns[COLUMN_ID]);
    size_t length = strlen(text);
    bool wrapped = length > 3 && strncmp(text, "=\"", 2) == 0 && strchr(text + 2, '"') == text + length - 1;
    *id = wrapped ? phrase("%.*s", (int)length - 3, text + 2) : phrase("%s", text);
    if (!length)
        return entry_fail(sheet, row, COLUMN_ID,
                          "it is empty; give each row its order's id, or delete a row of totals");
    if (length > MOST_ID_BYTES - strlen("#63"))
        return entry_fail(sheet, row, COLUMN_ID, "over the limit of %zu bytes; shorten it",
                          MOST_ID_BYTES - strlen("#63"));
    if (is_rounded_id(id->text))
        return entry_fail(sheet, row, COLUMN_ID, "the spreadsheet has rounded \"%s\"; format the column as text", text);
    if (names_find(&reader->problem->customer_ids, id->text) != NONE)
        return entry_fail(sheet, row, COLUMN_ID, "\"%s\" is already among the problem's customers; keep one", text);
    if (reader->code_page && !text_is_ascii(text)) {
        error_add(reader->warnings,
                  "%s:%d: this is not UTF-8, and is read as %s. If \"%s\" looks wrong, save it as CSV UTF-8",
                  sheet->source, row->number, reader->code_page, text);
        reader->code_page = NULL;
    }
    return true;
}

static Order *find_order(Reader *reader, const char *id) {
    int known = names_find(&reader->ids, id);
    if (known != NONE)
        return &reader->orders[known];
    Order *order = APPEND(reader->orders, reader->order_count);
    order->id = arena_copy(&reader->texts, id);
    names_add(&reader->ids, order->id);
    return order;
}

static bool same_number(double a, double b) { return a == b || (isnan(a) && isnan(b)); }

static bool is_same_place(const Problem *problem, const Option *old, const Entry *entry) {
    if (entry->option.locker != NONE || entry->option.location != NONE || old->location == NONE)
        return old->locker == entry->option.locker && old->location == entry->option.location;
    const Location *a = &problem->locations[old->location], *b = &entry->place;
    return same_number(a->x, b->x) && same_number(a->y, b->y) && same_number(a->lat, b->lat) &&
           same_number(a->lon, b->lon);
}

static bool repeats_option(const Problem *problem, const Order *order, const Entry *entry) {
    Window window = entry->option.window;
    for (const Option *old = order->options; old < order->options + order->count; old++)
        if (is_same_place(problem, old, entry) && old->window.opens == window.opens &&
            old->window.closes == window.closes)
            return true;
    return false;
}

static bool add_location(Reader *reader, const Row *row, const Order *order, Entry *entry) {
    Problem *problem = reader->problem;
    Phrase id = phrase("%s#%d", order->id, order->count);
    if (problem->location_count == MOST_LOCATIONS)
        return entry_fail(&reader->sheet, row, COLUMN_ID, "over the limit of %d locations; split the problem",
                          MOST_LOCATIONS);
    Location *location = problem_add_location(problem, id.text);
    if (!location)
        return entry_fail(&reader->sheet, row, COLUMN_ID, "the problem already has a location \"%s\"; rename one",
                          id.text);
    entry->place.id = location->id;
    *location = entry->place;
    entry->option.location = problem->location_count - 1;
    return true;
}

static void warn_of_choice(Reader *reader, const Row *row, const Order *order) {
    reader->told_of_choices = true;
    error_add(reader->warnings,
              "%s:%d: the rows of \"%s\" are one order's choice of places, and get one delivery; "
              "if they are several orders, add a column \"id\" that tells them apart",
              reader->sheet.source, row->number, order->id);
}

static void add_entry(Reader *reader, const Row *row, Order *order, Entry *entry) {
    const OrderSheet *sheet = &reader->sheet;
    if (order->demand_row && !isnan(entry->demand) && entry->demand != order->demand)
        entry_fail(sheet, row, COLUMN_DEMAND,
                   "%g differs from the %g in row %d, and rows with one id are one order's choice of places; "
                   "state the demand once, or give each order its own id",
                   entry->demand, order->demand, order->demand_row);
    else if (repeats_option(reader->problem, order, entry))
        error_add(reader->warnings,
                  "%s:%d: this repeats a row of \"%s\", which is delivered once; a second order needs its own id",
                  sheet->source, row->number, order->id);
    else if (order->count && sheet->header.vague[COLUMN_ID] && !reader->told_of_choices)
        warn_of_choice(reader, row, order);
    if (!order->demand_row && !isnan(entry->demand)) {
        order->demand = entry->demand;
        order->demand_row = row->number;
    }
    if (order->count == MOST_OPTIONS)
        entry_fail(sheet, row, COLUMN_ID, "over the limit of %d rows for one id; give fewer", MOST_OPTIONS);
    else if (entry->option.locker != NONE || entry->option.location != NONE || add_location(reader, row, order, entry))
        *APPEND(order->options, order->count) = entry->option;
}

static bool take(void *context, const Row *row) {
    Reader *reader = context;
    Phrase id;
    Entry entry;
    if (row->number > reader->sheet.header.row && header_classify(&reader->sheet.header, row) == ROW_OF_ORDER &&
        check_width(reader, row) && read_id(reader, row, &id) && entry_read(&reader->sheet, row, &entry))
        add_entry(reader, row, find_order(reader, id.text), &entry);
    if (reader->problem->customer_count + reader->order_count > MOST_CUSTOMERS)
        return entry_fail(&reader->sheet, row, COLUMN_ID, "over the limit of %d customers; split the problem",
                          MOST_CUSTOMERS);
    return reader->sheet.error->count <= ERROR_MOST_LINES;
}

static bool walk(Reader *reader, const char *text, bool (*step)(void *, const Row *)) {
    const OrderSheet *sheet = &reader->sheet;
    int row, before = sheet->error->count;
    SheetEnd end = sheet_walk(text, sheet->header.delimiter, sheet->header.row, step, reader, &row);
    if (end == SHEET_OPEN_QUOTE)
        return FAIL(sheet->error, "%s:%d: a quote opens here and never closes; close it, or copy the whole file",
                    sheet->source, row);
    if (end == SHEET_AFTER_QUOTE)
        return FAIL(sheet->error,
                    "%s:%d: text follows a closing quote; put the whole cell in quotes, and double those within it",
                    sheet->source, row);
    return end == SHEET_READ ? sheet->error->count == before
                             : FAIL(sheet->error, "%s:%d: over the limit of %d columns; give fewer", sheet->source, row,
                                    MOST_COLUMNS);
}

static bool check_size(const Reader *reader) {
    enum { BYTES_A_ROW = 400 };
    const OrderSheet *sheet = &reader->sheet;
    if (reader->rows > MOST_LOCATIONS)
        return FAIL(sheet->error, "%s: over the limit of %d rows; split the problem", sheet->source, MOST_LOCATIONS);
    return memory_suffices((double)BYTES_A_ROW * reader->rows, sheet->source, "split the list", sheet->error);
}

static void warn_of_doubts(const Reader *reader) {
    const OrderSheet *sheet = &reader->sheet;
    const int *columns = sheet->header.columns;
    const char *lacking = NULL;
    for (ColumnKind kind = COLUMN_SERVICE; kind >= COLUMN_DEMAND; kind--)
        if (columns[kind] < 0 && kind != COLUMN_WINDOW &&
            (columns[COLUMN_WINDOW] < 0 || kind == COLUMN_DEMAND || kind == COLUMN_SERVICE))
            lacking = column_name(kind);
    if (lacking && *sheet->header.unused.text)
        error_add(reader->warnings,
                  "%s:%d: there is no column \"%s\", and these are not used: %s. Rename one if it should be",
                  sheet->source, sheet->header.row, lacking, sheet->header.unused.text);
    if (sheet->latest_number > 0 && sheet->latest_number <= 24 && problem_hour(reader->problem) > 1)
        error_add(reader->warnings,
                  "%s: the windows are numbers up to %g, which count in %s; if they are times of day, write HH:MM",
                  sheet->source, sheet->latest_number, reader->problem->time_unit == TIME_MIN ? "minutes" : "seconds");
    if (!reader->rows)
        error_add(reader->warnings, "%s: there are no orders under the header", sheet->source);
}

bool orders_parse(Buffer *content, const char *source, Problem *problem, Error *warnings, Error *error) {
    Phrase code_page = encoding_code_page(content);
    Reader reader = {{source, problem, .error = error},
                     problem,
                     warnings,
                     *code_page.text ? code_page.text : NULL,
                     .all_alike = true};
    int before = error->count;
    if (!encoding_normalise(content, source, error) ||
        !header_find(content->bytes, source, &reader.sheet.header, error))
        return false;
    reader.ends_mid_line = content->bytes[content->size - 1] != '\n';
    if (walk(&reader, content->bytes, survey) && check_size(&reader)) {
        entry_drop_strangers(&reader.sheet, warnings);
        if (walk(&reader, content->bytes, take))
            warn_of_doubts(&reader);
    }
    for (Order *order = reader.orders; order < reader.orders + reader.order_count; order++) {
        problem_add_customer(problem, order->id)->demand =
            problem_amounts(problem, (double[MOST_LOADS]){order->demand});
        for (int o = 0; o < order->count; o++)
            *problem_add_option(problem) = order->options[o];
        free(order->options);
    }
    free(reader.orders);
    names_free(&reader.ids);
    arena_free(&reader.texts);
    return error->count == before;
}

bool orders_read(const char *path, Problem *problem, Error *warnings, Error *error) {
    Buffer content = {0};
    bool ok = file_read(path, &content, error) && orders_parse(&content, path, problem, warnings, error);
    buffer_free(&content);
    return ok;
}
