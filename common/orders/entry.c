#include "common/orders/entry.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/numeric.h"
#include "common/json/field.h"

static const char *cell_of(const OrderSheet *sheet, const Row *row, ColumnKind kind) {
    return row_cell(row, sheet->header.columns[kind]);
}

bool entry_fail(const OrderSheet *sheet, const Row *row, ColumnKind kind, const char *format, ...) {
    char message[ERROR_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return FAIL(sheet->error, "%s:%d: cell %s (%s): %s", sheet->source, row->number,
                cell_name(row->number, sheet->header.columns[kind]).text, column_name(kind), message);
}

/* Degrees have no thousands, so a mark in them is a decimal one. */
static Marks possible_marks(ColumnKind kind, const char *text) {
    Marks marks = cell_possible_marks(text);
    if (marks == MARK_EITHER && (kind == COLUMN_LAT || kind == COLUMN_LON) && strpbrk(text, ".,"))
        return strchr(text, '.') ? MARK_POINT : MARK_COMMA;
    return marks;
}

static bool fits_column(const OrderSheet *sheet, ColumnKind kind, const char *text) {
    Ends ends;
    if (kind == COLUMN_LOCATION || kind == COLUMN_LOCKER)
        return names_find(kind == COLUMN_LOCKER ? &sheet->problem->locker_ids : &sheet->problem->location_ids, text) !=
               NONE;
    return kind == COLUMN_WINDOW ? cell_window(text, &ends)
                                 : cell_possible_marks(text) || cell_clock(text, 1, &(double){0});
}

void entry_drop_strangers(OrderSheet *sheet, Error *warnings) {
    Header *header = &sheet->header;
    for (ColumnKind kind = COLUMN_LAT; kind < COLUMN_KINDS; kind++) {
        if (!header->vague[kind] || !sheet->filled[kind] || sheet->fits[kind])
            continue;
        error_add(warnings, "%s:%d: the column under %s is not used, since none of its cells will do as \"%s\"",
                  sheet->source, header->row, cell_name(header->row, header->columns[kind]).text, column_name(kind));
        header->columns[kind] = -1;
    }
}

void entry_survey(OrderSheet *sheet, const Row *row) {
    for (ColumnKind kind = COLUMN_LAT; kind < COLUMN_KINDS; kind++) {
        const char *text = cell_of(sheet, row, kind);
        sheet->filled[kind] = sheet->filled[kind] || *text;
        sheet->fits[kind] = sheet->fits[kind] || (*text && fits_column(sheet, kind, text));
        if (!*text || kind == COLUMN_LOCATION || kind == COLUMN_LOCKER)
            continue;
        Marks marks = possible_marks(kind, text);
        double value;
        sheet->marks[kind] |= marks == MARK_EITHER ? MARK_NONE : marks;
        if ((kind != COLUMN_OPENS && kind != COLUMN_CLOSES) || sheet->header.seconds[kind] > 0)
            continue;
        if (marks && cell_number(text, marks == MARK_COMMA ? MARK_COMMA : MARK_POINT, &value))
            sheet->latest_number = max(sheet->latest_number, value);
        else
            sheet->has_clocks = sheet->has_clocks || cell_clock(text, 1, &value);
    }
}

/* For a number like 1,250. The rest of its column decides; or else the rest of the file, unless that would make the
 * number a thousand times larger against the delimiter's custom. */
static Marks settle_mark(const OrderSheet *sheet, ColumnKind kind, const char *text) {
    Marks written = strchr(text, '.') ? MARK_POINT : MARK_COMMA, file = MARK_NONE;
    Marks custom = sheet->header.delimiter == ','   ? MARK_POINT
                   : sheet->header.delimiter == ';' ? MARK_COMMA
                                                    : MARK_NONE;
    for (int other = 0; other < COLUMN_KINDS; other++)
        file |= sheet->marks[other];
    if (sheet->marks[kind])
        return sheet->marks[kind];
    if (!file)
        return custom == written ? written : MARK_EITHER;
    return file == written || file == custom ? file : MARK_EITHER;
}

static bool read_number(const OrderSheet *sheet, const Row *row, ColumnKind kind, const char *text, Range range,
                        double *value) {
    Marks marks = possible_marks(kind, text);
    if (!marks)
        return entry_fail(sheet, row, kind, "\"%.40s\" is not a number; write one like 12.5, without a unit", text);
    double with_point = 0, with_comma = 0;
    cell_number(text, MARK_POINT, &with_point);
    cell_number(text, MARK_COMMA, &with_comma);
    if (marks == MARK_EITHER && with_point != with_comma && (marks = settle_mark(sheet, kind, text)) == MARK_EITHER)
        return entry_fail(
            sheet, row, kind,
            "\"%.40s\" could be %g or %g; write it without a mark for thousands, or with a fourth decimal", text,
            min(with_point, with_comma), max(with_point, with_comma));
    *value = (marks == MARK_COMMA ? with_comma : with_point) + 0.0;
    const char *complaint = range_complaint(*value, range);
    return !complaint || entry_fail(sheet, row, kind, "%.40s %s", text, complaint);
}

/* "0800"; and among clock times, "8" or "1430". */
static bool could_be_clock(const OrderSheet *sheet, const char *text, double number) {
    bool four_digits = strlen(text) == 4 && strspn(text, "0123456789") == 4 && number <= 2400 && fmod(number, 100) < 60;
    return number > 0 && ((four_digits && *text == '0') || (sheet->has_clocks && (four_digits || number <= 24)));
}

/* Leaves `time` as it is for an empty text. */
static bool read_time(const OrderSheet *sheet, const Row *row, ColumnKind kind, const char *text, double *time) {
    const Problem *problem = sheet->problem;
    double seconds = sheet->header.seconds[kind];
    if (kind == COLUMN_SERVICE && seconds > 0 && seconds < 3600 && strchr(text, ':') &&
        strchr(text, ':') == strrchr(text, ':'))
        return entry_fail(sheet, row, kind,
                          "\"%.40s\" could be hours and minutes, or minutes and seconds; write a number, or H:MM:SS",
                          text);
    if (!*text || cell_clock(text, problem_hour(problem), time))
        return true;
    if (!cell_possible_marks(text))
        return entry_fail(sheet, row, kind, "\"%.40s\" is not a time; write %s", text,
                          kind == COLUMN_SERVICE ? "a number without a unit, or 0:10"
                                                 : "08:00 or 8:00 AM, without a date");
    if (!read_number(sheet, row, kind, text, NOT_NEGATIVE, time))
        return false;
    if (seconds > 0 && problem->time_unit != TIME_NONE)
        *time = *time * seconds * problem_hour(problem) / 3600;
    else if (kind != COLUMN_SERVICE && problem_hour(problem) > 1 && could_be_clock(sheet, text, *time))
        return entry_fail(sheet, row, kind, "\"%.40s\" looks like a time of day, but would count in %s; write HH:MM",
                          text, problem->time_unit == TIME_MIN ? "minutes" : "seconds");
    return *time <= LARGEST_NUMBER || entry_fail(sheet, row, kind, "%.40s is over the limit of 1e15", text);
}

static void read_window(const OrderSheet *sheet, const Row *row, Window *window) {
    const char *opens = cell_of(sheet, row, COLUMN_OPENS), *closes = cell_of(sheet, row, COLUMN_CLOSES);
    const char *both = cell_of(sheet, row, COLUMN_WINDOW);
    Ends ends;
    if (*both && !cell_window(both, &ends)) {
        entry_fail(sheet, row, COLUMN_WINDOW, "\"%.40s\" is not a window; write 08:00-12:00", both);
        return;
    }
    opens = *both ? ends.opens.text : opens;
    closes = *both ? ends.closes.text : closes;
    bool read = read_time(sheet, row, COLUMN_OPENS, opens, &window->opens);
    if (read_time(sheet, row, COLUMN_CLOSES, closes, &window->closes) && read && window->closes < window->opens)
        entry_fail(sheet, row, *both ? COLUMN_WINDOW : COLUMN_CLOSES,
                   "the window closes (%s) before it opens (%s); swap the two, or for the next day add 24 hours",
                   closes, opens);
}

static void read_coordinate(const OrderSheet *sheet, const Row *row, ColumnKind kind, double *value) {
    const char *text = cell_of(sheet, row, kind);
    double limit = kind == COLUMN_LAT ? 90 : kind == COLUMN_LON ? 180 : INFINITY;
    if (!*text)
        entry_fail(sheet, row, kind, "it is empty; give both coordinates");
    else if (read_number(sheet, row, kind, text, ANY_NUMBER, value) && fabs(*value) > limit)
        entry_fail(
            sheet, row, kind,
            "%.40s is not between -%g and %g degrees; check its decimal mark, and that lat and lon are not swapped",
            text, limit, limit);
}

/* `first` is lat or x, and its partner follows it. Returns whether the row has that pair. */
static bool read_pair(const OrderSheet *sheet, const Row *row, ColumnKind first, double *a, double *b) {
    if (sheet->header.columns[first] < 0 || sheet->header.columns[first + 1] < 0 ||
        (!*cell_of(sheet, row, first) && !*cell_of(sheet, row, first + 1)))
        return false;
    read_coordinate(sheet, row, first, a);
    read_coordinate(sheet, row, first + 1, b);
    return true;
}

static bool read_coordinates(const OrderSheet *sheet, const Row *row, Location *place) {
    bool geographic = read_pair(sheet, row, COLUMN_LAT, &place->lat, &place->lon);
    bool planar = read_pair(sheet, row, COLUMN_X, &place->x, &place->y);
    Metric metric = sheet->problem->travel.metric;
    if (metric == METRIC_HAVERSINE && planar && !geographic)
        entry_fail(sheet, row, COLUMN_X, "the problem's metric is haversine; give lat and lon");
    if (metric == METRIC_EUCLIDEAN && geographic && !planar)
        entry_fail(sheet, row, COLUMN_LAT, "the problem's metric is euclidean; give x and y, or make it haversine");
    return geographic || planar;
}

/* Beside coordinates, a location that the problem does not know is an address, or some other remark. */
static void read_place(const OrderSheet *sheet, const Row *row, Entry *entry) {
    const char *location = cell_of(sheet, row, COLUMN_LOCATION), *locker = cell_of(sheet, row, COLUMN_LOCKER);
    Option *option = &entry->option;
    bool has_coordinates = read_coordinates(sheet, row, &entry->place);
    option->location = *location ? names_find(&sheet->problem->location_ids, location) : NONE;
    option->locker = *locker ? names_find(&sheet->problem->locker_ids, locker) : NONE;
    if (*locker && option->locker == NONE)
        entry_fail(sheet, row, COLUMN_LOCKER,
                   "\"%.200s\" is not in the problem's \"lockers\"; add it there, or correct the id", locker);
    else if (has_coordinates + (option->location != NONE) + (option->locker != NONE) > 1)
        entry_fail(sheet, row, *locker ? COLUMN_LOCKER : COLUMN_LOCATION,
                   "the row has two places; for a choice, give each its own row with the same id");
    else if (*location && option->location == NONE && !has_coordinates && !*locker)
        entry_fail(sheet, row, COLUMN_LOCATION,
                   "\"%.200s\" is not in the problem's \"locations\"; add it there, or give coordinates", location);
    else if (!has_coordinates && !*location && !*locker)
        entry_fail(sheet, row, COLUMN_ID,
                   "\"%.80s\" has no place; give it coordinates, a location or a locker, or delete a row of totals",
                   cell_of(sheet, row, COLUMN_ID));
}

bool entry_read(const OrderSheet *sheet, const Row *row, Entry *entry) {
    int before = sheet->error->count;
    const char *demand = cell_of(sheet, row, COLUMN_DEMAND);
    Option *option = &entry->option;
    *entry = (Entry){{.x = NAN, .y = NAN, .lat = NAN, .lon = NAN}, {.window = ALWAYS}, NAN};
    read_place(sheet, row, entry);
    if (*demand)
        read_number(sheet, row, COLUMN_DEMAND, demand, NOT_NEGATIVE, &entry->demand);
    read_window(sheet, row, &option->window);
    read_time(sheet, row, COLUMN_SERVICE, cell_of(sheet, row, COLUMN_SERVICE), &option->service);
    if (option->locker != NONE && (option->window.opens > 0 || isfinite(option->window.closes) || option->service > 0))
        entry_fail(sheet, row, COLUMN_LOCKER, "a locker has its own window and service time; leave those cells empty");
    return sheet->error->count == before;
}
