#include "common/formats/travel_json.h"

#include <string.h>

#include "common/base/text.h"

static double read_degrees(const Field *entry, const char *key, double limit) {
    Field member = field_member(entry, key);
    double degrees = field_number(&member, ANY_NUMBER, NAN);
    if (fabs(degrees) > limit)
        field_error(&member, "%g is not between -%g and %g degrees; check that lat and lon are not swapped", degrees,
                    limit, limit);
    return degrees;
}

static void require_pair(const Field *entry, bool needed, const char *first, const char *second) {
    if ((needed || field_has(entry, first) || field_has(entry, second)) &&
        field_require(entry, first, "a number, or choose another travel.metric"))
        field_require(entry, second, "a number");
}

static void read_location(const Field *entry, Problem *problem, int metric) {
    if (!read_object(entry, WORDS("id", "x", "y", "lat", "lon", "elevation"), WORDS("parking"), problem))
        return;
    const char *id = read_id(entry, &problem->location_ids);
    if (!id)
        return;
    Location *location = problem_add_location(problem, id);
    require_pair(entry, metric == METRIC_EUCLIDEAN, "x", "y");
    require_pair(entry, metric == METRIC_HAVERSINE, "lat", "lon");
    location->x = member_number(entry, "x", ANY_NUMBER, NAN);
    location->y = member_number(entry, "y", ANY_NUMBER, NAN);
    location->lat = read_degrees(entry, "lat", 90);
    location->lon = read_degrees(entry, "lon", 180);
    location->elevation = member_number(entry, "elevation", ANY_NUMBER, 0);
    location->parking = member_time(entry, "parking", problem_hour(problem), 0);
}

static void read_matrix_row(const Field *row, int size, double *numbers) {
    int length = field_list(row, INT_MAX);
    if (length != size) {
        if (row->value.kind == JSON_LIST)
            field_error(row, "has %s for %s; give one for each", format_count(length, "value").text,
                        format_count(size, "location").text);
        return;
    }
    for (int j = 0; j < size; j++) {
        if (row->value.packed && !range_complaint(row->value.numbers[j], NOT_NEGATIVE)) {
            numbers[j] = row->value.numbers[j];
        } else {
            Field entry = field_item(row, j);
            numbers[j] = field_number(&entry, NOT_NEGATIVE, INFINITY);
        }
    }
}

static double *read_matrix(const Field *travel, const char *key, int size) {
    Field matrix = field_member(travel, key);
    int rows = field_list(&matrix, MOST_MATRIX_LOCATIONS);
    if (matrix.value.kind != JSON_LIST || rows != matrix.value.count)
        return NULL;
    if (rows != size) {
        field_error(&matrix, "has %s for %s; give one for each", format_count(rows, "row").text,
                    format_count(size, "location").text);
        return NULL;
    }
    double *numbers = allocate((size_t)size * (size_t)size, sizeof *numbers);
    for (int i = 0; i < size; i++) {
        Field row = field_item(&matrix, i);
        read_matrix_row(&row, size, numbers + (size_t)i * (size_t)size);
    }
    return numbers;
}

/* A road that either matrix lacks is missing in both, and staying in place takes nothing. */
static void reconcile_matrices(Travel *travel, size_t size) {
    for (size_t cell = 0; travel->distances && travel->durations && cell < size * size; cell++)
        if (isinf(travel->distances[cell]) || isinf(travel->durations[cell]))
            travel->distances[cell] = travel->durations[cell] = INFINITY;
    for (size_t i = 0; i < size; i++) {
        if (travel->distances)
            travel->distances[i * size + i] = 0;
        if (travel->durations)
            travel->durations[i * size + i] = 0;
    }
}

void read_matrices(const Field *object, int size, Travel *travel) {
    travel->distances = read_matrix(object, "distances", size);
    travel->durations = read_matrix(object, "durations", size);
    reconcile_matrices(travel, (size_t)size);
}

static void read_distances(const Field *field, Problem *problem, int metric, int size) {
    Travel *travel = &problem->travel;
    if (metric == METRIC_MATRIX)
        field_require(field, "distances", "a row of numbers for each location");
    else if (metric != NONE && field_has(field, "distances"))
        field_error(field, "\"distances\" would go unused; set \"metric\": \"matrix\", or remove them");
    if (metric == METRIC_HAVERSINE && problem->distance_unit == DISTANCE_NONE)
        field_error(field, "the metric \"haversine\" needs a unit; set units.distance to km, m or mi");
    travel->detour = member_number(field, "detour", POSITIVE, 1);
    travel->rounding = member_choice(field, "rounding", ROUNDING_NAMES, ROUNDING_NONE);
    if (metric == METRIC_MATRIX && (travel->detour != 1 || travel->rounding != ROUNDING_NONE))
        field_error(field, "\"detour\" and \"rounding\" apply to computed distances, not to a matrix; remove them");
    read_matrices(field, size, travel);
}

static void read_speeds(const Field *field, Problem *problem) {
    bool timed = field_has(field, "durations");
    const char *key = timed ? "factor" : "speed";
    Field steps = field_member(field, "speeds");
    int count = field_list(&steps, MOST_SPEED_STEPS);
    double plain = member_number(field, "speed", POSITIVE, 1);
    if (!timed && count && field_has(field, "speed"))
        field_error(field, "has both \"speed\" and \"speeds\"; keep one");
    if (!timed && !count)
        field_require(field, "speed", "a distance per hour");
    if (!count)
        problem_add_speed(problem, 0, timed ? 1 : plain);
    double previous = -INFINITY;
    for (int i = 0; i < count; i++) {
        Field step = field_item(&steps, i);
        if (!field_object(&step, WORDS("from", key)) || !field_require(&step, "from", "a time") ||
            !field_require(&step, key, "a number"))
            continue;
        double from = member_time(&step, "from", problem_hour(problem), NAN);
        if (from <= previous)
            field_error(&step, "does not start after the step before it; list the steps in order of time");
        problem_add_speed(problem, from, member_number(&step, key, POSITIVE, 1));
        previous = from;
    }
}

void read_travel_json(const Field *root, Problem *problem) {
    Field travel = field_member(root, "travel"), locations = field_member(root, "locations");
    bool has_travel =
        field_require(root, "travel", "{\"metric\": \"euclidean\", \"speed\": 50}") &&
        field_object(&travel, WORDS("metric", "detour", "rounding", "distances", "durations", "speed", "speeds"));
    int metric = has_travel && field_require(&travel, "metric", "\"euclidean\", \"haversine\" or \"matrix\"")
                     ? member_choice(&travel, "metric", METRIC_NAMES, NONE)
                     : NONE;
    problem->travel.metric = metric == NONE ? METRIC_EUCLIDEAN : (Metric)metric;
    field_require(root, "locations", "a list of places");
    int count = field_list(&locations, MOST_LOCATIONS);
    for (int i = 0; i < count; i++) {
        Field entry = field_item(&locations, i);
        read_location(&entry, problem, metric);
    }
    if (has_travel) {
        read_distances(&travel, problem, metric, count);
        read_speeds(&travel, problem);
    }
}
