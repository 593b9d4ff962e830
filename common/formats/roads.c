#include "common/formats/roads.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/file.h"
#include "common/base/machine.h"
#include "common/formats/problem_file.h"
#include "common/formats/travel_json.h"
#include "common/model/travel.h"

/* In metres. A router moves each point to the nearest road, and mostly says how far. */
enum { SNAP_SLACK = 250, FAR_SNAP = 1000 };

static bool holds_table(const Field *root) {
    Field refusal = field_member(root, "error"), code = field_member(root, "code");
    const Json *message = json_member(field_given(&refusal) ? &refusal.value : &root->value, "message");
    message = message ? message : field_given(&refusal) ? &refusal.value : &code.value;
    if (field_given(&refusal) || (code.value.kind == JSON_TEXT && strcmp(code.value.text, "Ok") != 0))
        field_error(root, "the router answered with an error (\"%.200s\"); mend the request, and save its new answer",
                    message->kind == JSON_TEXT ? message->text : "");
    else if (!field_has(root, "distances"))
        field_error(root, "there are no \"distances\"; ask OSRM with annotations=duration,distance, "
                          "or openrouteservice with \"metrics\": [\"distance\", \"duration\"]");
    else
        return true;
    return false;
}

static void check_point(const Field *point, const Location *location, Error *warnings) {
    Field pair = field_member(point, "location");
    if (isnan(location->lat) || pair.value.kind != JSON_LIST || pair.value.count < 2)
        return;
    Field lon = field_item(&pair, 0), lat = field_item(&pair, 1);
    Location routed = {.lon = field_number(&lon, ANY_NUMBER, location->lon),
                       .lat = field_number(&lat, ANY_NUMBER, location->lat)};
    double snap =
        member_number(point, "distance", ANY_NUMBER, member_number(point, "snapped_distance", ANY_NUMBER, NAN));
    double allowed = isnan(snap) ? FAR_SNAP : 1.1 * snap + SNAP_SLACK;
    double gap = travel_great_circle(location, &routed, DISTANCE_M);
    Location swapped = {.lat = routed.lon, .lon = routed.lat};
    if (gap > allowed)
        field_error(point, "is %.1f km from the location \"%s\"; ask the router again, %s", gap / 1000, location->id,
                    travel_great_circle(location, &swapped, DISTANCE_M) < allowed
                        ? "with each longitude before its latitude"
                        : "with the points in the order of \"ampelago convert -o points.csv\"");
    else if (gap > FAR_SNAP && strcmp(point->parent->key, "sources") == 0)
        error_add(warnings, "%s: \"%s\" is %.1f km from the nearest road; check its coordinates", point->source,
                  location->id, gap / 1000);
}

static void check_points(const Field *root, const char *key, const Problem *problem, Error *warnings) {
    Field points = field_member(root, key);
    for (int i = 0, count = imin(field_list(&points, MOST_MATRIX_LOCATIONS), problem->location_count); i < count; i++) {
        Field point = field_item(&points, i);
        check_point(&point, &problem->locations[i], warnings);
    }
}

/* openrouteservice repeats the request, which may have asked for another unit than metres. */
static double metres_a_number(const Field *root) {
    Field metadata = field_member(root, "metadata"), query = field_member(&metadata, "query");
    return metres_in((DistanceUnit)member_choice(&query, "units", WORDS("km", "m", "mi"), DISTANCE_M));
}

static void convert(double *numbers, int size, double times, double over) {
    for (size_t cell = 0; numbers && cell < (size_t)size * (size_t)size; cell++)
        numbers[cell] = numbers[cell] * times / over;
}

/* Beside durations, speeds are factors. The router's times are those of free roads, and so stand for the highest. */
static void make_speeds_factors(Problem *problem, const char *source, Error *warnings) {
    double highest = travel_highest_speed(problem);
    for (int s = 0; s < problem->travel.step_count; s++)
        problem->travel.steps[s].speed /= highest;
    if (problem->travel.step_count > 1)
        error_add(warnings, "%s: its durations are taken for the hours of the highest speed, %g; the others scale them",
                  source, highest);
}

static void read_table(const Field *root, Problem *problem, Error *warnings) {
    Travel *travel = &problem->travel;
    Field distances = field_member(root, "distances");
    int size = problem->location_count;
    if (distances.value.kind == JSON_LIST && distances.value.count != size) {
        field_error(
            &distances,
            "has %s for %s, the orders' included; ask the router for those of \"ampelago convert -o points.csv\"",
            format_count(distances.value.count, "row").text, format_count(size, "location").text);
        return;
    }
    check_points(root, "sources", problem, warnings);
    if (!root->error->count)
        check_points(root, "destinations", problem, warnings);
    if (travel->durations && !field_has(root, "durations"))
        field_error(root, "there are no \"durations\" to replace the problem's; ask the router for both");
    else if (!travel->durations && field_has(root, "durations"))
        make_speeds_factors(problem, root->source, warnings);
    free(travel->distances);
    free(travel->durations);
    *travel = (Travel){METRIC_MATRIX, ROUNDING_NONE, 1, .steps = travel->steps, .step_count = travel->step_count};
    read_matrices(root, size, travel);
    convert(travel->distances, size, metres_a_number(root), metres_in(problem->distance_unit));
    convert(travel->durations, size, 1, 3600 / problem_hour(problem));
}

bool roads_parse(char *text, const char *source, Problem *problem, Error *warnings, Error *error) {
    if (problem->distance_unit == DISTANCE_NONE || problem->time_unit == TIME_NONE)
        return FAIL(error, "%s: a road table is in metres and seconds; give the problem \"units\" other than none",
                    source);
    Arena arena = {0};
    Json tree;
    int before = error->count;
    if (memory_suffices(problem_reading_bytes(text, strlen(text)), source, "use a larger machine", error) &&
        json_consume(text, source, &arena, &tree, error)) {
        Field root = field_root(tree, source, error);
        if (field_object(&root, NULL) && holds_table(&root))
            read_table(&root, problem, warnings);
    }
    arena_free(&arena);
    return error->count == before;
}

bool roads_read(const char *path, Problem *problem, Error *warnings, Error *error) {
    Buffer text = {0};
    bool ok = file_read_text(path, &text, error) && roads_parse(text.bytes, path, problem, warnings, error);
    buffer_free(&text);
    return ok;
}
