#include "common/orders/header.h"

#include <ctype.h>
#include <limits.h>
#include <string.h>
#include <xxhash.h>

#include "common/base/numeric.h"
#include "common/orders/cells.h"

/* The header is among so many rows that are not blank. */
enum { MOST_TITLE_ROWS = 50 };

/* Titles in lower case, and without anything but letters and digits. Of two columns for one purpose, that with the
 * first of these titles is used; that with a vague one only if there is no other. */
static const struct {
    const char *const *titles, *const *vague;
} COLUMNS[COLUMN_KINDS] = {
    [COLUMN_ID] = {WORDS("id", "orderid", "order", "orderno", "ordernr", "ordernumber", "orderref", "reference", "ref"),
                   WORDS("customerid", "customer", "customerno", "customernumber", "customername", "name", "stop",
                         "stopid", "job", "jobid", "number", "no", "nr")},
    [COLUMN_LAT] = {WORDS("lat", "latitude"), WORDS("gpslat", "gpslatitude")},
    [COLUMN_LON] = {WORDS("lon", "lng", "long", "longitude"), WORDS("gpslon", "gpslng", "gpslongitude")},
    [COLUMN_X] = {WORDS("x", "xcoord", "xcoordinate", "coordx"), WORDS("easting")},
    [COLUMN_Y] = {WORDS("y", "ycoord", "ycoordinate", "coordy"), WORDS("northing")},
    [COLUMN_LOCATION] = {WORDS("location", "locationid"), WORDS("place", "site")},
    [COLUMN_LOCKER] = {WORDS("locker", "lockerid", "parcellocker"), WORDS("pickuppoint")},
    [COLUMN_DEMAND] = {WORDS("demand", "weight", "load", "kg", "mass"),
                       WORDS("quantity", "qty", "size", "volume", "units", "parcels", "pallets")},
    [COLUMN_OPENS] = {WORDS("opens", "open", "opening", "earliest", "ready", "readytime", "windowstart", "windowopens",
                            "windowfrom", "timewindowstart", "twstart", "timefrom", "starttime", "earliesttime"),
                      WORDS("from", "start", "after")},
    [COLUMN_CLOSES] = {WORDS("closes", "close", "closing", "latest", "due", "duetime", "windowend", "windowcloses",
                             "windowto", "timewindowend", "twend", "timeto", "endtime", "latesttime", "deadline"),
                       WORDS("to", "end", "until", "before", "duedate")},
    [COLUMN_WINDOW] = {WORDS("window", "timewindow", "deliverywindow"), WORDS("slot", "timeslot", "deliveryslot")},
    [COLUMN_SERVICE] = {WORDS("service", "servicetime", "serviceduration", "stoptime"), WORDS("duration")},
};

/* A title may end in one of these, as in "service_minutes". */
static const struct {
    const char *word;
    double seconds;
} UNITS[] = {{"", 0},       {"s", 1},       {"sec", 1},      {"secs", 1},     {"second", 1}, {"seconds", 1},
             {"min", 60},   {"mins", 60},   {"minute", 60},  {"minutes", 60}, {"h", 3600},   {"hr", 3600},
             {"hrs", 3600}, {"hour", 3600}, {"hours", 3600}, {"hhmm", 0},     {"hhmmss", 0}, {"optional", 0},
             {"kg", 0},     {"lb", 0},      {"lbs", 0},      {"deg", 0}};

const char *column_name(ColumnKind kind) { return COLUMNS[kind].titles[0]; }

static Phrase squeezed(const char *text, size_t length) {
    Phrase result = {""};
    for (size_t in = 0, out = 0; in < length && out < sizeof result.text - 1; in++)
        if (isalnum((unsigned char)text[in]) || text[in] & 0x80)
            result.text[out++] = (char)tolower((unsigned char)text[in]);
    return result;
}

typedef struct {
    int rank;       /* 0 for none; higher is surer */
    double seconds; /* -1 for a unit that is not known */
} Match;

static int rank_title(const char *title, ColumnKind kind) {
    int sure = find_word(title, COLUMNS[kind].titles);
    return sure == 0 ? 3 : sure > 0 ? 2 : find_word(title, COLUMNS[kind].vague) >= 0;
}

/* The last word, or whatever is in brackets, may be a unit. */
static Match match_title(const char *title, ColumnKind kind) {
    size_t length = strlen(title), bracket = strcspn(title, "(["), stem = bracket;
    Match match = {rank_title(squeezed(title, bracket).text, kind), -1};
    while (!match.rank && bracket == length && stem > 0 && isalpha((unsigned char)title[stem - 1]))
        stem--;
    size_t lead = stem < length && strncasecmp(title + stem + 1, "in ", 3) == 0 ? 4 : 0;
    Phrase unit = squeezed(title + stem + lead, length - stem - lead);
    for (int i = 0; i < COUNT_OF(UNITS); i++)
        if (strcmp(unit.text, UNITS[i].word) == 0)
            return (Match){rank_title(squeezed(title, stem).text, kind), UNITS[i].seconds};
    return match;
}

/* The first row that will do with a delimiter; of those, and failing any, the one that names the most columns. */
typedef struct {
    Header header;
    int known, rows;
    Error rivals;
    char delimiter;
    const char *source;
} Hunt;

static bool has(const Header *header, ColumnKind kind) { return header->columns[kind] >= 0; }

static bool has_place(const Header *header) {
    return (has(header, COLUMN_LAT) && has(header, COLUMN_LON)) || (has(header, COLUMN_X) && has(header, COLUMN_Y)) ||
           has(header, COLUMN_LOCATION) || has(header, COLUMN_LOCKER);
}

/* Returns the rank of its title. */
static int choose_column(const Row *row, ColumnKind kind, const char *source, Header *header, Error *rivals) {
    int best = 0, rival = -1, *chosen = &header->columns[kind];
    *chosen = -1;
    for (int column = 0; column < row->count; column++) {
        Match match = *row->cells[column] ? match_title(row->cells[column], kind) : (Match){0};
        if (match.rank > best) {
            best = match.rank;
            *chosen = column;
            header->seconds[kind] = match.seconds;
            rival = -1;
        } else if (best && match.rank == best) {
            rival = column;
        }
    }
    if (rival >= 0)
        error_add(rivals, "%s:%d: cells %s (\"%.40s\") and %s (\"%.40s\") could both be the %s; call only one \"%s\"",
                  source, row->number, cell_name(row->number, *chosen).text, row->cells[*chosen],
                  cell_name(row->number, rival).text, row->cells[rival], column_name(kind), column_name(kind));
    header->vague[kind] = best == 1;
    return best;
}

static Phrase unused_titles(const Row *row, const Header *header) {
    Phrase list = {""};
    for (int column = 0; column < row->count && strlen(list.text) < sizeof list.text / 2; column++) {
        bool used = !*row->cells[column];
        for (int kind = 0; kind < COLUMN_KINDS; kind++)
            used = used || header->columns[kind] == column;
        if (!used)
            list = phrase("%s%s\"%.40s\"", list.text, *list.text ? ", " : "", row->cells[column]);
    }
    return list;
}

static uint64_t fingerprint(const Row *row) {
    uint64_t sum = 0;
    for (int column = 0; column < row->count; column++)
        if (*row->cells[column])
            sum += XXH3_64bits_withSeed(row->cells[column], strlen(row->cells[column]), (uint64_t)column);
    return sum;
}

/* A window is in one column or in two. */
static void settle_window(const Row *row, const int *ranks, const char *source, Header *header, Error *rivals) {
    ColumnKind end = ranks[COLUMN_OPENS] >= ranks[COLUMN_CLOSES] ? COLUMN_OPENS : COLUMN_CLOSES;
    if (ranks[COLUMN_WINDOW] > ranks[end])
        header->columns[COLUMN_OPENS] = header->columns[COLUMN_CLOSES] = -1;
    else if (ranks[COLUMN_WINDOW] < ranks[end])
        header->columns[COLUMN_WINDOW] = -1;
    else if (ranks[end])
        error_add(rivals, "%s:%d: cells %s and %s could both give the window; rename one", source, row->number,
                  cell_name(row->number, header->columns[COLUMN_WINDOW]).text,
                  cell_name(row->number, header->columns[end]).text);
}

/* Returns how many columns it knows. */
static int read_header(const Row *row, const char *source, Header *header, Error *rivals) {
    int ranks[COLUMN_KINDS], known = 0;
    for (ColumnKind kind = 0; kind < COLUMN_KINDS; kind++) {
        ranks[kind] = choose_column(row, kind, source, header, rivals);
        known += has(header, kind);
    }
    settle_window(row, ranks, source, header, rivals);
    if (header->seconds[COLUMN_SERVICE] < 0)
        error_add(rivals, "%s:%d: cell %s: the unit of \"%.60s\" is not known; write (s), (min) or (h)", source,
                  row->number, cell_name(row->number, header->columns[COLUMN_SERVICE]).text,
                  row_cell(row, header->columns[COLUMN_SERVICE]));
    return known;
}

static bool will_do(const Header *header) { return has(header, COLUMN_ID) && has_place(header); }

static bool consider(void *context, const Row *row) {
    Hunt *hunt = context;
    Header header = {hunt->delimiter, row->number, row->count};
    Error rivals = {0};
    int known = read_header(row, hunt->source, &header, &rivals);
    known += will_do(&header) ? COLUMN_KINDS : 0;
    if (known > hunt->known) {
        header.fingerprint = fingerprint(row);
        header.unused = unused_titles(row, &header);
        hunt->header = header;
        hunt->known = known;
        hunt->rivals = rivals;
    }
    return !will_do(&header) && ++hunt->rows < MOST_TITLE_ROWS;
}

RowKind header_classify(const Header *header, const Row *row) {
    for (int column = 0; column < row->count; column++)
        if (cell_possible_marks(row->cells[column]))
            return ROW_OF_ORDER;
    if (fingerprint(row) == header->fingerprint)
        return ROW_SAME_HEADER;
    Header other = {0};
    read_header(row, "", &other, &(Error){0});
    return will_do(&other) && !other.vague[COLUMN_ID] ? ROW_OTHER_HEADER : ROW_OF_ORDER;
}

/* Excel's first line "sep=;" names the delimiter. */
static Phrase delimiters_to_try(const char *text) {
    text += *text == '"';
    return strncasecmp(text, "sep=", 4) == 0 && text[4] && text[4] != '\n' ? phrase("%c", text[4]) : phrase(",;\t|");
}

bool header_find(const char *text, const char *source, Header *header, Error *error) {
    Hunt hunt = {.source = source};
    Phrase delimiters = delimiters_to_try(text);
    for (const char *delimiter = delimiters.text; *delimiter; delimiter++) {
        int last_row;
        hunt.delimiter = *delimiter;
        hunt.rows = 0;
        sheet_walk(text, *delimiter, INT_MAX, consider, &hunt, &last_row);
    }
    *header = hunt.header;
    if (hunt.known < 2)
        return FAIL(error, "%s:1: there is no header; %s", source,
                    text[strspn(text, " \t\n")] == '<' ? "this is a web page or an XML workbook, so save it as CSV"
                                                       : "put a row like \"id,lat,lon,demand\" above the orders");
    if (!has(header, COLUMN_ID))
        return FAIL(error, "%s:%d: there is no column \"id\"; give that title to the one that names each order", source,
                    header->row);
    if (!has_place(header))
        return FAIL(error, "%s:%d: the orders have no place; add the columns lat and lon, x and y, location or locker",
                    source, header->row);
    error_add_all(error, &hunt.rivals);
    return !hunt.rivals.count;
}
