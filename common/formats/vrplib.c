#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/formats/readers.h"
#include "common/formats/vrplib_layout.h"

typedef struct {
    Vrplib file;
    Problem *problem;
    Error *error;
    int dimension, stations;
    Option *visits;  /* what a delivery at each location would be */
    Lines *clusters; /* by the index of their id in `cluster_ids` */
    Names cluster_ids;
} Reader;

bool is_vrplib(const char *text) { return strcasestr(text, "_SECTION") || strcasestr(text, "DIMENSION"); }

/* Takes a node's id from the row. */
static int take_node(const Reader *reader, Lines *row) {
    const char *id = lines_word(row);
    int node = id ? names_find(&reader->problem->location_ids, id) : NONE;
    if (node == NONE)
        lines_fail(row, "node \"%.40s\" is not in NODE_COORD_SECTION; add it there, or correct the id", id ? id : "");
    return node;
}

static bool expect_rows(const Reader *reader, VrplibPart part, int expected) {
    const VrplibEntry *section = &reader->file.parts[part];
    return !vrplib_has(&reader->file, part) || section->row_count == expected ||
           lines_fail(&section->heading,
                      "%s has %d rows where the header and the other sections call for %d; "
                      "correct it, or copy the whole file",
                      VRPLIB_NAMES[part], section->row_count, expected);
}

static bool read_nodes(Reader *reader) {
    const VrplibEntry *section = &reader->file.parts[SECTION_NODE_COORD];
    if (!vrplib_has(&reader->file, SECTION_NODE_COORD) && vrplib_has(&reader->file, SECTION_EDGE_WEIGHT)) {
        for (int node = 1; node <= reader->dimension && node <= MOST_MATRIX_LOCATIONS + 1; node++)
            problem_add_location(reader->problem, phrase("%d", node).text);
        return true;
    }
    /* Some CEC-2020 files count their stations in DIMENSION, and some do not. */
    int beyond = section->row_count == reader->dimension ? 0 : reader->stations;
    if (!vrplib_require(&reader->file, SECTION_NODE_COORD) ||
        !expect_rows(reader, SECTION_NODE_COORD, (int)fmin((double)reader->dimension + beyond, INT_MAX)))
        return false;
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        Location *location = lines_location(row, reader->problem);
        if (location && lines_coordinates(row, location))
            lines_finish(row);
    }
    return !reader->error->count;
}

static bool read_travel(Reader *reader) {
    const Vrplib *file = &reader->file;
    Travel *travel = &reader->problem->travel;
    int size = reader->problem->location_count;
    problem_add_speed(reader->problem, 0, 1);
    if (vrplib_has(file, SECTION_EDGE_WEIGHT)) {
        travel->metric = METRIC_MATRIX;
        travel->distances = vrplib_matrix(file, SECTION_EDGE_WEIGHT, size);
        if (travel->distances && vrplib_has(file, SECTION_EDGE_TRAVEL_TIME))
            travel->durations = vrplib_matrix(file, SECTION_EDGE_TRAVEL_TIME, size);
        return !reader->error->count;
    }
    for (VrplibPart key = KEY_EDGE_WEIGHT_TYPE; key <= KEY_EDGE_WEIGHT_FORMAT; key++) {
        const Lines *line = &file->parts[key].heading;
        if (vrplib_has(file, key) && strcasecmp(line->line, "EUC_2D") != 0)
            return lines_fail(line,
                              "distances \"%.40s\" are not supported here; use EUC_2D, or add an EDGE_WEIGHT_SECTION",
                              line->line);
    }
    travel->rounding = vrplib_has(file, SECTION_STATIONS_COORD) ? ROUNDING_NONE
                       : vrplib_has(file, SECTION_TIME_WINDOW)  ? ROUNDING_TRUNCATE1
                                                                : ROUNDING_NEAREST;
    return !vrplib_has(file, SECTION_EDGE_TRAVEL_TIME) || vrplib_require(file, SECTION_EDGE_WEIGHT);
}

/* A section that gives every node its window, or its service time. */
static void read_visit_section(Reader *reader, VrplibPart part) {
    const VrplibEntry *section = &reader->file.parts[part];
    if (!expect_rows(reader, part, reader->problem->location_count))
        return;
    bool *seen = allocate((size_t)reader->problem->location_count, sizeof *seen);
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        int node = take_node(reader, row);
        if (node == NONE)
            continue;
        Option *visit = &reader->visits[node];
        if (seen[node])
            lines_fail(row, "this node is listed twice; keep one row");
        else if (part == SECTION_TIME_WINDOW ? lines_window(row, &visit->window)
                                             : lines_number(row, "service time", NOT_NEGATIVE, &visit->service))
            lines_finish(row);
        seen[node] = true;
    }
    free(seen);
}

static bool read_visits(Reader *reader) {
    double service = 0;
    vrplib_number(&reader->file, KEY_SERVICE_TIME, NOT_NEGATIVE, &service);
    reader->visits = allocate((size_t)reader->problem->location_count, sizeof *reader->visits);
    for (int node = 0; node < reader->problem->location_count; node++)
        reader->visits[node] = (Option){.locker = NONE, .location = node, .window = ALWAYS, .service = service};
    read_visit_section(reader, SECTION_TIME_WINDOW);
    read_visit_section(reader, SECTION_SERVICE_TIME);
    return !reader->error->count;
}

static bool read_vehicle(Reader *reader) {
    const Vrplib *file = &reader->file;
    const VrplibEntry *depots = &file->parts[SECTION_DEPOT];
    bool ends_in_mark = depots->row_count && strcmp(depots->rows[depots->row_count - 1].line, "-1") == 0;
    if (depots->row_count - ends_in_mark != 1)
        return lines_fail(&depots->heading, "DEPOT_SECTION must name one node; for several depots, use a problem file");
    Vehicle *vehicle = problem_add_vehicle(reader->problem, BENCHMARK_VEHICLE);
    vehicle->start = vehicle->end = take_node(reader, depots->rows);
    if (vehicle->start == NONE || !lines_finish(depots->rows))
        return false;
    vehicle->shift = reader->visits[vehicle->start].window;
    if (vrplib_has(file, SECTION_TIME_WINDOW))
        vrplib_count(file, KEY_VEHICLES, &vehicle->count);
    return vrplib_number(file, KEY_CAPACITY, NOT_NEGATIVE, vehicle->capacity) && !reader->error->count;
}

static bool read_stations(Reader *reader) {
    const Vrplib *file = &reader->file;
    const VrplibEntry *section = &file->parts[SECTION_STATIONS_COORD];
    double battery = 0;
    if (!vrplib_has(file, SECTION_STATIONS_COORD) && !vrplib_has(file, KEY_ENERGY_CAPACITY))
        return true;
    if (!vrplib_require(file, SECTION_STATIONS_COORD) || !vrplib_require(file, KEY_ENERGY_CAPACITY) ||
        !vrplib_require(file, KEY_ENERGY_CONSUMPTION) ||
        !vrplib_number(file, KEY_ENERGY_CAPACITY, POSITIVE, &battery) ||
        !vrplib_number(file, KEY_ENERGY_CONSUMPTION, NOT_NEGATIVE, &reader->problem->vehicles->consumption.base) ||
        (vrplib_has(file, KEY_STATIONS) && !expect_rows(reader, SECTION_STATIONS_COORD, reader->stations)))
        return false;
    if (section->row_count > MOST_STATIONS)
        return lines_fail(&section->heading, "over the limit of %d stations; give fewer", MOST_STATIONS);
    vehicle_electrify(reader->problem->vehicles, battery);
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        int node = take_node(reader, row);
        if (node == NONE || !lines_finish(row))
            return false;
        Station *station = problem_add_station(reader->problem, reader->problem->locations[node].id);
        if (!station)
            return lines_fail(row, "this station is listed twice; keep one row");
        station->location = node;
        station->kind = STATION_SWAP;
    }
    return true;
}

static bool index_clusters(Reader *reader) {
    const VrplibEntry *section = &reader->file.parts[SECTION_CLUSTER];
    reader->clusters = section->rows;
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++)
        if (!names_add(&reader->cluster_ids, lines_word(row)))
            return lines_fail(row, "this cluster is listed twice; keep one row");
    return true;
}

/* The places of a customer: its cluster's nodes, or else the node with its id. */
static bool add_options(Reader *reader, Lines *row, char *id) {
    Lines places = *row;
    places.line = id;
    if (reader->clusters) {
        int cluster = names_find(&reader->cluster_ids, id);
        if (cluster == NONE)
            return lines_fail(row, "cluster \"%.40s\" is not in CLUSTER_SECTION; add it there, or correct the id", id);
        places = reader->clusters[cluster];
    }
    for (int count = 0; count == 0 || *places.line; count++) {
        if (count == MOST_OPTIONS)
            return lines_fail(&places, "over the limit of %d nodes in a cluster; give fewer", MOST_OPTIONS);
        int node = take_node(reader, &places);
        if (node == NONE)
            return false;
        *problem_add_option(reader->problem) = reader->visits[node];
    }
    return true;
}

static bool read_customers(Reader *reader) {
    Problem *problem = reader->problem;
    const VrplibEntry *section = &reader->file.parts[SECTION_DEMAND];
    const char *depot = problem->locations[problem->vehicles->start].id;
    int expected = reader->clusters ? reader->cluster_ids.count : problem->location_count - problem->station_count;
    if (!expect_rows(reader, SECTION_DEMAND, expected))
        return false;
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        char *id = lines_word(row);
        double demand = 0;
        if (lines_number(row, "demand", NOT_NEGATIVE, &demand) && lines_finish(row) && strcmp(id, depot) != 0 &&
            lines_add_customer(row, problem, id, demand))
            add_options(reader, row, id);
    }
    return !reader->error->count;
}

static bool read_header(Reader *reader) {
    const Vrplib *file = &reader->file;
    return !reader->error->count && vrplib_require(file, KEY_DIMENSION) && vrplib_require(file, KEY_CAPACITY) &&
           vrplib_count(file, KEY_DIMENSION, &reader->dimension) && vrplib_count(file, KEY_STATIONS, &reader->stations);
}

void read_vrplib(char *text, const char *source, Problem *problem, Error *error) {
    Reader reader = {.problem = problem, .error = error};
    problem->objective = OBJECTIVE_DISTANCE;
    vrplib_split(&reader.file, text, source, error);
    if (read_header(&reader) && read_nodes(&reader) && vrplib_require(&reader.file, SECTION_DEMAND) &&
        vrplib_require(&reader.file, SECTION_DEPOT) && read_travel(&reader) && read_visits(&reader) &&
        read_vehicle(&reader) && read_stations(&reader) && index_clusters(&reader))
        read_customers(&reader);
    free(reader.visits);
    names_free(&reader.cluster_ids);
    vrplib_free(&reader.file);
}
