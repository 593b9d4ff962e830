#include "common/formats/vrplib_layout.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"

const char *const VRPLIB_NAMES[] = {
    "NAME",
    "COMMENT",
    "TYPE",
    "DIMENSION",
    "CAPACITY",
    "VEHICLES",
    "SERVICE_TIME",
    "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE",
    "DISPLAY_DATA_TYPE",
    "OPTIMAL_VALUE",
    "STATIONS",
    "ENERGY_CAPACITY",
    "ENERGY_CONSUMPTION",
    "TIME_HORIZON",
    "NUM_CUSTOMERS",
    "VEHICLES_MAX_DURATION",
    "VEHICLES_MAX_DISTANCE",
    "VEHICLES_FIXED_COST",
    "VEHICLES_UNIT_DISTANCE_COST",
    "NODE_COORD_SECTION",
    "DEMAND_SECTION",
    "DEPOT_SECTION",
    "TIME_WINDOW_SECTION",
    "SERVICE_TIME_SECTION",
    "EDGE_WEIGHT_SECTION",
    "EDGE_TRAVEL_TIME_SECTION",
    "CLUSTER_SECTION",
    "STATIONS_COORD_SECTION",
    "PRIZE_SECTION",
    "CAPACITY_SECTION",
    "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_MAX_DISTANCE_SECTION",
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    "VEHICLES_DEPOT_SECTION",
    "VEHICLES_ALLOWED_CLIENTS_SECTION",
    NULL,
};
_Static_assert(COUNT_OF(VRPLIB_NAMES) == VRPLIB_PARTS + 1, "a name for each part");

/* Takes the key at the start of the line, in capitals, and the colon after it. */
static const char *take_key(Lines *lines) {
    char *key = lines->line, *end = key + strcspn(key, " \t:");
    lines->line = end + strspn(end, " \t:");
    *end = '\0';
    for (char *letter = key; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    return key;
}

void vrplib_split(Vrplib *file, char *text, const char *source, Error *error) {
    Lines lines = lines_open(text, source, error);
    VrplibEntry *section = NULL;
    *file = (Vrplib){0};
    while (lines_next(&lines)) {
        file->ends_in_eof = strcasecmp(lines.line, "EOF") == 0;
        if (file->ends_in_eof)
            break;
        if (!isalpha((unsigned char)lines.line[0])) {
            if (section)
                *APPEND(section->rows, section->row_count) = lines;
            else if (!error->count)
                lines_fail(&lines, "this row is in no section; put a section's name above it");
            continue;
        }
        const char *key = take_key(&lines);
        int part = find_word(key, VRPLIB_NAMES);
        section = part >= SECTION_NODE_COORD ? &file->parts[part] : NULL;
        if (part < 0)
            lines_fail(&lines, "%.40s is not supported; remove it, or %s", key, suggest_word(key, VRPLIB_NAMES).text);
        else if (vrplib_has(file, part) && part != KEY_COMMENT)
            lines_fail(&lines, "%s is given twice; keep one", key);
        else
            file->parts[part].heading = lines;
    }
    file->end = lines;
}

void vrplib_free(Vrplib *file) {
    for (int part = 0; part < VRPLIB_PARTS; part++)
        free(file->parts[part].rows);
}

bool vrplib_require(const Vrplib *file, VrplibPart part) {
    return vrplib_has(file, part) ||
           lines_fail(&file->end, "the file ends without %s; add it, or copy the whole file", VRPLIB_NAMES[part]);
}

int vrplib_take_node(const Problem *problem, Lines *row) {
    const char *id = lines_word(row);
    int node = id ? names_find(&problem->location_ids, id) : NONE;
    if (node == NONE)
        lines_fail(row, "node \"%.40s\" is not in NODE_COORD_SECTION; add it there, or correct the id", id ? id : "");
    return node;
}

bool vrplib_expect_rows(const Vrplib *file, VrplibPart part, int expected) {
    const VrplibEntry *section = &file->parts[part];
    return !vrplib_has(file, part) || section->row_count == expected ||
           lines_fail(&section->heading,
                      "%s has %d rows where the header and the other sections call for %d; "
                      "correct it, or copy the whole file",
                      VRPLIB_NAMES[part], section->row_count, expected);
}

bool vrplib_number(const Vrplib *file, VrplibPart key, Range range, double *value) {
    Lines line = file->parts[key].heading;
    return !vrplib_has(file, key) || (lines_number(&line, VRPLIB_NAMES[key], range, value) && lines_finish(&line));
}

bool vrplib_count(const Vrplib *file, VrplibPart key, int *value) {
    Lines line = file->parts[key].heading;
    return !vrplib_has(file, key) || (lines_count(&line, VRPLIB_NAMES[key], value) && lines_finish(&line));
}

typedef enum { FULL_MATRIX, LOWER_ROW, LOWER_DIAG_ROW, UPPER_ROW, UPPER_DIAG_ROW } Shape;

/* A matrix's numbers run on from line to line, whatever its rows. */
static bool next_entry(const VrplibEntry *section, int *row, double *value) {
    while (*row < section->row_count && !*section->rows[*row].line)
        ++*row;
    if (*row == section->row_count)
        return lines_fail(&section->heading, "the matrix has too few numbers for DIMENSION; copy the whole file");
    return lines_number(&section->rows[*row], "matrix entry", NOT_NEGATIVE, value);
}

static bool fill_matrix(const VrplibEntry *section, Shape shape, size_t size, double *matrix) {
    int row = 0;
    for (size_t i = 0; i < size; i++) {
        size_t first = shape == UPPER_ROW ? i + 1 : shape == UPPER_DIAG_ROW ? i : 0;
        size_t end = shape == LOWER_ROW ? i : shape == LOWER_DIAG_ROW ? i + 1 : size;
        for (size_t j = first; j < end; j++) {
            if (!next_entry(section, &row, &matrix[i * size + j]))
                return false;
            if (shape != FULL_MATRIX)
                matrix[j * size + i] = matrix[i * size + j];
        }
    }
    for (; row < section->row_count; row++)
        if (*section->rows[row].line)
            return lines_fail(&section->rows[row], "the matrix has too many numbers; correct it, or DIMENSION");
    return true;
}

double *vrplib_matrix(const Vrplib *file, VrplibPart section, int size) {
    static const char *const SHAPES[] = {"FULL_MATRIX", "LOWER_ROW",      "LOWER_DIAG_ROW",
                                         "UPPER_ROW",   "UPPER_DIAG_ROW", NULL};
    const Lines *format = &file->parts[KEY_EDGE_WEIGHT_FORMAT].heading;
    int shape = format->number ? find_word(format->line, SHAPES) : FULL_MATRIX;
    if (shape < 0) {
        lines_fail(format, "the format \"%.40s\" is not supported; %s", format->line,
                   suggest_word(format->line, SHAPES).text);
        return NULL;
    }
    if (size > MOST_MATRIX_LOCATIONS) {
        lines_fail(&file->parts[section].heading, "a matrix may have at most %d rows; give coordinates",
                   MOST_MATRIX_LOCATIONS);
        return NULL;
    }
    double *matrix = allocate((size_t)size * (size_t)size, sizeof *matrix);
    if (fill_matrix(&file->parts[section], shape, (size_t)size, matrix))
        return matrix;
    free(matrix);
    return NULL;
}
