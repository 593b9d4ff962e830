#include <string.h>

#include "common/formats/lines.h"
#include "common/formats/readers.h"

typedef enum { BATTERY, CAPACITY, CONSUMPTION, CHARGING_TIME, SPEED, PARAMETERS } Parameter;

static const struct {
    char letter;
    const char *name;
    Range range;
} PARAMETER[PARAMETERS] = {
    {'Q', "Vehicle fuel tank capacity", POSITIVE}, {'C', "Vehicle load capacity", NOT_NEGATIVE},
    {'r', "fuel consumption rate", NOT_NEGATIVE},  {'g', "inverse refueling rate", POSITIVE},
    {'v', "average Velocity", POSITIVE},
};

bool is_schneider(const char *text) { return strncasecmp(text + strspn(text, " \t\n"), "StringID", 8) == 0; }

/* "Q Vehicle fuel tank capacity /77.75/" */
static bool read_parameter(Lines *lines, double *values) {
    char *first = strchr(lines->line, '/'), *second = strchr(first + 1, '/');
    if (!second)
        return lines_fail(lines, "the value is cut off; write it between slashes, like /77.75/");
    *second = '\0';
    for (int p = 0; p < PARAMETERS; p++) {
        if (lines->line[0] != PARAMETER[p].letter)
            continue;
        if (!isnan(values[p]))
            return lines_fail(lines, "%c is given twice; keep one", PARAMETER[p].letter);
        lines->line = first + 1;
        return lines_number(lines, PARAMETER[p].name, PARAMETER[p].range, &values[p]) && lines_finish(lines);
    }
    return lines_fail(lines, "unknown parameter; use one of Q, C, r, g and v");
}

static bool add_depot(const Lines *lines, Problem *problem, const Option *visit) {
    Vehicle *vehicle = problem_add_vehicle(problem, BENCHMARK_VEHICLE);
    if (!vehicle)
        return lines_fail(lines, "a second depot; keep one row of type d");
    vehicle->start = vehicle->end = visit->location;
    vehicle->shift = visit->window;
    return true;
}

static bool add_station(const Lines *lines, Problem *problem, const char *id, const Option *visit) {
    if (problem->station_count == MOST_STATIONS)
        return lines_fail(lines, "over the limit of %d stations; give fewer", MOST_STATIONS);
    Station *station = problem_add_station(problem, id);
    station->location = visit->location;
    station->window = visit->window;
    return true;
}

static bool read_node(Lines *lines, Problem *problem) {
    Option visit = {.locker = NONE, .location = problem->location_count};
    Location *location = lines_location(lines, problem);
    const char *type = lines_word(lines);
    double demand = 0;
    if (!location || !lines_coordinates(lines, location) || !lines_visit(lines, &demand, &visit))
        return false;
    if (strcasecmp(type, "d") == 0)
        return add_depot(lines, problem, &visit);
    if (strcasecmp(type, "f") == 0)
        return add_station(lines, problem, location->id, &visit);
    if (strcasecmp(type, "c") != 0)
        return lines_fail(lines, "unknown type \"%.40s\"; use d (depot), f (station) or c (customer)", type);
    if (!lines_add_customer(lines, problem, location->id, demand))
        return false;
    *problem_add_option(problem) = visit;
    return true;
}

void read_schneider(char *text, const char *source, Problem *problem, Error *error) {
    Lines lines = lines_open(text, source, error);
    double values[PARAMETERS] = {NAN, NAN, NAN, NAN, NAN};
    lines_next(&lines); /* the header */
    while (lines_next(&lines)) {
        if (strchr(lines.line, '/'))
            read_parameter(&lines, values);
        else
            read_node(&lines, problem);
    }
    for (int p = 0; p < PARAMETERS && !error->count; p++)
        if (isnan(values[p]))
            lines_fail(&lines, "the file ends without the line \"%c %s /number/\"; add it, or copy the whole file",
                       PARAMETER[p].letter, PARAMETER[p].name);
    if (!error->count && !problem->vehicle_count)
        lines_fail(&lines, "there is no depot; add a row of type d");
    if (error->count)
        return;
    vehicle_electrify(problem->vehicles, values[BATTERY]);
    problem->vehicles->capacity[0] = values[CAPACITY];
    problem->vehicles->consumption.base = values[CONSUMPTION];
    for (int s = 0; s < problem->station_count; s++)
        problem->stations[s].power = 1 / values[CHARGING_TIME];
    problem_add_speed(problem, 0, values[SPEED]);
}
