#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/formats/readers.h"
#include "common/formats/vrplib_fleet.h"

typedef struct {
    Vrplib file;
    Problem *problem;
    Error *error;
    int dimension, stations;
    bool is_dialect; /* PyVRP's */
    List depots;
    double *prizes;  /* by location */
    Option *visits;  /* what a delivery at each location would be */
    Lines *clusters; /* by the index of their id in `cluster_ids` */
    Names cluster_ids;
} Reader;

bool is_vrplib(const char *text) { return strcasestr(text, "_SECTION") || strcasestr(text, "DIMENSION"); }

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
        !vrplib_expect_rows(&reader->file, SECTION_NODE_COORD, (int)fmin((double)reader->dimension + beyond, INT_MAX)))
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
    bool exact = vrplib_has(file, SECTION_STATIONS_COORD) || vrplib_describes_fleet(file);
    travel->rounding = exact                                   ? ROUNDING_NONE
                       : vrplib_has(file, SECTION_TIME_WINDOW) ? ROUNDING_TRUNCATE1
                                                               : ROUNDING_NEAREST;
    return !vrplib_has(file, SECTION_EDGE_TRAVEL_TIME) || vrplib_require(file, SECTION_EDGE_WEIGHT);
}

static bool read_visit_row(Reader *reader, VrplibPart part, Lines *row, int node) {
    if (part == SECTION_TIME_WINDOW)
        return lines_window(row, &reader->visits[node].window);
    if (part == SECTION_PRIZE)
        return lines_number(row, "prize", NOT_NEGATIVE, &reader->prizes[node]);
    return lines_number(row, "service time", NOT_NEGATIVE, &reader->visits[node].service);
}

/* A section that gives every node its window, its service time or its prize. */
static void read_visit_section(Reader *reader, VrplibPart part) {
    const VrplibEntry *section = &reader->file.parts[part];
    if (!vrplib_expect_rows(&reader->file, part, reader->problem->location_count))
        return;
    bool *seen = allocate((size_t)reader->problem->location_count, sizeof *seen);
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        int node = vrplib_take_node(reader->problem, row);
        if (node == NONE)
            continue;
        if (seen[node])
            lines_fail(row, "this node is listed twice; keep one row");
        else if (read_visit_row(reader, part, row, node))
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
    reader->prizes = allocate((size_t)reader->problem->location_count, sizeof *reader->prizes);
    read_visit_section(reader, SECTION_PRIZE);
    return !reader->error->count;
}

static bool read_depots(Reader *reader) {
    const Vrplib *file = &reader->file;
    const VrplibEntry *section = &file->parts[SECTION_DEPOT];
    if (!vrplib_has(file, SECTION_DEPOT)) {
        list_append(&reader->depots, 0);
        return reader->problem->location_count || lines_fail(&file->end, "the file has no nodes; add the depot's");
    }
    bool ends_in_mark = section->row_count && strcmp(section->rows[section->row_count - 1].line, "-1") == 0;
    int count = section->row_count - ends_in_mark;
    if (count == 0 || (count > 1 && !vrplib_has(file, SECTION_VEHICLES_DEPOT)))
        return lines_fail(&section->heading,
                          "DEPOT_SECTION must name one node; for several depots, add a VEHICLES_DEPOT_SECTION");
    for (Lines *row = section->rows; row < section->rows + count; row++) {
        int node = vrplib_take_node(reader->problem, row);
        if (node == NONE || !lines_finish(row))
            return false;
        list_append(&reader->depots, node);
    }
    list_make_set(&reader->depots);
    return reader->depots.count == count ||
           lines_fail(&section->heading, "DEPOT_SECTION names a node twice; keep one row for each depot");
}

static bool read_vehicle(Reader *reader) {
    const Vrplib *file = &reader->file;
    Vehicle *vehicle = problem_add_vehicle(reader->problem, BENCHMARK_VEHICLE);
    vehicle->start = vehicle->end = reader->depots.items[0];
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
        (vrplib_has(file, KEY_STATIONS) &&
         !vrplib_expect_rows(&reader->file, SECTION_STATIONS_COORD, reader->stations)))
        return false;
    if (section->row_count > MOST_STATIONS)
        return lines_fail(&section->heading, "over the limit of %d stations; give fewer", MOST_STATIONS);
    vehicle_electrify(reader->problem->vehicles, battery);
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        int node = vrplib_take_node(reader->problem, row);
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
        int node = vrplib_take_node(reader->problem, &places);
        if (node == NONE)
            return false;
        *problem_add_option(reader->problem) = reader->visits[node];
    }
    return true;
}

static bool read_customers(Reader *reader) {
    Problem *problem = reader->problem;
    const VrplibEntry *section = &reader->file.parts[SECTION_DEMAND];
    int expected = reader->clusters ? reader->cluster_ids.count : problem->location_count - problem->station_count;
    if (!vrplib_expect_rows(&reader->file, SECTION_DEMAND, expected))
        return false;
    for (Lines *row = section->rows; row < section->rows + section->row_count; row++) {
        char *id = lines_word(row);
        double demand = 0;
        bool is_depot = list_find(&reader->depots, names_find(&problem->location_ids, id)) != NONE;
        if (lines_number(row, "demand", NOT_NEGATIVE, &demand) && lines_finish(row) && !is_depot &&
            lines_add_customer(row, problem, id, demand))
            add_options(reader, row, id);
    }
    return !reader->error->count;
}

/* As in PyVRP, a customer without a prize must be served. */
static void offer_prizes(const Reader *reader) {
    Problem *problem = reader->problem;
    for (Customer *customer = problem->customers; customer < problem->customers + problem->customer_count; customer++) {
        double prize = reader->prizes[problem->options[customer->first_option].location];
        if (prize > 0) {
            OrderTerms *terms = problem_edit_terms(problem, customer);
            terms->optional = true;
            terms->penalty = prize;
        }
    }
}

static bool refuse_in_dialect(const Vrplib *file, VrplibPart part) {
    return !vrplib_has(file, part) ||
           lines_fail(&file->parts[part].heading,
                      "%s does not go with prizes or with PyVRP's keys for vehicles; remove it, or use a problem file",
                      VRPLIB_NAMES[part]);
}

static void read_dialect(Reader *reader) {
    const Vrplib *file = &reader->file;
    reader->problem->has_fleet_keys = true;
    if (refuse_in_dialect(file, SECTION_CLUSTER) && refuse_in_dialect(file, SECTION_STATIONS_COORD) &&
        refuse_in_dialect(file, KEY_ENERGY_CAPACITY) && read_customers(reader)) {
        offer_prizes(reader);
        vrplib_read_fleet(file, &reader->depots, reader->visits, reader->problem);
    }
}

static bool read_header(Reader *reader) {
    const Vrplib *file = &reader->file;
    return !reader->error->count && vrplib_require(file, KEY_DIMENSION) &&
           (vrplib_has(file, SECTION_CAPACITY) || vrplib_require(file, KEY_CAPACITY)) &&
           vrplib_count(file, KEY_DIMENSION, &reader->dimension) && vrplib_count(file, KEY_STATIONS, &reader->stations);
}

/* The dialect may leave out DEPOT_SECTION, which usually comes last. Then only EOF shows that the file is whole. */
static bool require_sections(const Reader *reader) {
    const Vrplib *file = &reader->file;
    return vrplib_require(file, SECTION_DEMAND) &&
           ((reader->is_dialect && file->ends_in_eof) || vrplib_require(file, SECTION_DEPOT));
}

void read_vrplib(char *text, const char *source, Problem *problem, Error *error) {
    Reader reader = {.problem = problem, .error = error};
    problem->objective = OBJECTIVE_DISTANCE;
    vrplib_split(&reader.file, text, source, error);
    reader.is_dialect = vrplib_describes_fleet(&reader.file) || vrplib_has(&reader.file, SECTION_PRIZE);
    if (read_header(&reader) && read_nodes(&reader) && require_sections(&reader) && read_travel(&reader) &&
        read_visits(&reader) && read_depots(&reader)) {
        if (reader.is_dialect)
            read_dialect(&reader);
        else if (read_vehicle(&reader) && read_stations(&reader) && index_clusters(&reader))
            read_customers(&reader);
    }
    free(reader.depots.items);
    free(reader.prizes);
    free(reader.visits);
    names_free(&reader.cluster_ids);
    vrplib_free(&reader.file);
}
