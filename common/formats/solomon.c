#include <ctype.h>
#include <string.h>

#include "common/formats/lines.h"
#include "common/formats/readers.h"

bool is_solomon(const char *text) { return strcasestr(text, "VEHICLE") && strcasestr(text, "NUMBER"); }

/* Skips to the first line that starts with a digit after the heading. */
static bool find_numbers(Lines *lines, const char *heading) {
    bool headed = false;
    while (lines_next(lines)) {
        if (headed && isdigit((unsigned char)lines->line[0]))
            return true;
        headed = headed || strcasestr(lines->line, heading);
    }
    return lines_fail(lines, "the file ends before the numbers under \"%s\"; copy the whole file", heading);
}

static bool read_node(Lines *lines, Problem *problem) {
    Option visit = {.locker = NONE, .location = problem->location_count};
    Location *location = lines_location(lines, problem);
    double demand = 0;
    if (!location || !lines_coordinates(lines, location) || !lines_visit(lines, &demand, &visit))
        return false;
    if (visit.location == 0)
        problem->vehicles->shift = visit.window;
    else if (lines_add_customer(lines, problem, location->id, demand))
        *problem_add_option(problem) = visit;
    return true;
}

void read_solomon(char *text, const char *source, Problem *problem, Error *error) {
    Lines lines = lines_open(text, source, error);
    Vehicle *vehicle = problem_add_vehicle(problem, BENCHMARK_VEHICLE);
    problem_add_speed(problem, 0, 1);
    if (!find_numbers(&lines, "NUMBER") || !lines_count(&lines, "number of vehicles", &vehicle->count) ||
        !lines_number(&lines, "capacity", NOT_NEGATIVE, vehicle->capacity) || !lines_finish(&lines) ||
        !find_numbers(&lines, "CUST"))
        return;
    do
        read_node(&lines, problem);
    while (lines_next(&lines));
}
