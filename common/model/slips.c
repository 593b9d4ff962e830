#include "common/model/slips.h"

#include <stdlib.h>

#include "common/base/ranking.h"
#include "common/base/text.h"
#include "common/model/travel.h"

/* A point is far from all others at this many times the distance within which half of them lie around their middle. */
enum { FAR = 10, FEWEST_POINTS = 4, MOST_SUSPECTS = 50, SWAPPED_KM = 200 };

static bool objective_counts_tardiness(const Problem *problem) {
    for (int v = 0; v < problem->vehicle_count && problem->objective == OBJECTIVE_COST; v++)
        if (problem->vehicles[v].count && problem->vehicles[v].costs.tardiness > 0)
            return true;
    return problem->objective == OBJECTIVE_TARDINESS;
}

static void check_settings(const Problem *problem, Error *warnings) {
    if (problem->windows == WINDOWS_SOFT && !objective_counts_tardiness(problem))
        error_add(warnings,
                  "windows are soft, but the objective \"%s\" does not count tardiness, so deliveries may be "
                  "very late; use the objective \"tardiness\", or \"cost\" with costs.tardiness",
                  OBJECTIVE_NAMES[problem->objective]);
    if (problem->objective == OBJECTIVE_COST && !problem_has_costs(problem))
        error_add(warnings, "the objective is \"cost\", but all costs are 0; give the vehicles \"costs\"");
    for (int v = 0; v < problem->vehicle_count; v++) {
        const Vehicle *vehicle = &problem->vehicles[v];
        const Consumption *use = &vehicle->consumption;
        if (vehicle->electric && use->base + use->load + use->speed_squared + use->climb + use->climb_load == 0)
            error_add(warnings, "vehicle \"%s\" has a battery but uses no energy; give it a \"consumption\"",
                      vehicle->id);
        if (vehicle->costs.overtime > 0 && isinf(vehicle->regular_duration))
            error_add(warnings,
                      "vehicle \"%s\" has a price for overtime, but never works any; give it a \"regular_duration\"",
                      vehicle->id);
    }
}

/* Whether each skill is had by a vehicle, and those skills' names in a list that ends in NULL. */
static bool *list_offered_skills(const Problem *problem, const char **names) {
    bool *offered = allocate((size_t)problem->skill_count, sizeof *offered);
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++)
        for (int i = 0; vehicle->count && i < vehicle->skills.count; i++)
            offered[vehicle->skills.items[i]] = true;
    for (int skill = 0; skill < problem->skill_count; skill++)
        if (offered[skill])
            *names++ = problem->skills[skill];
    return offered;
}

static void check_needs(const Problem *problem, Error *warnings) {
    const char **names = allocate((size_t)problem->skill_count + 1, sizeof *names);
    bool *known = list_offered_skills(problem, names);
    for (int c = 0, suspects = 0; c < problem->customer_count && suspects < MOST_SUSPECTS; c++) {
        const List *needs = &problem->customers[c].terms->needs;
        for (const int *skill = needs->items; needs->count && skill < needs->items + needs->count; skill++) {
            if (known[*skill])
                continue;
            known[*skill] = true;
            suspects++;
            error_add(warnings, "customer \"%s\" needs \"%s\", which no vehicle has; %s", problem->customers[c].id,
                      problem->skills[*skill],
                      *names ? suggest_word(problem->skills[*skill], names).text : "add it to a vehicle's \"skills\"");
        }
    }
    free(known);
    free(names);
}

typedef struct {
    const Location **points; /* those with coordinates */
    int count;
    bool geographic;
    Ranked *ranked; /* room for each */
} Cloud;

static double gap(const Cloud *cloud, const Location *a, const Location *b) {
    return cloud->geographic ? travel_great_circle(a, b, DISTANCE_KM) : hypot(a->x - b->x, a->y - b->y);
}

static double median_coordinate(const Cloud *cloud, bool north) {
    int step = 1 + cloud->count / 1000, count = 0;
    for (int i = 0; i < cloud->count; i += step) {
        const Location *point = cloud->points[i];
        cloud->ranked[count++] =
            (Ranked){cloud->geographic ? (north ? point->lat : point->lon) : (north ? point->y : point->x), i};
    }
    ranked_sort(cloud->ranked, count);
    return cloud->ranked[count / 2].key;
}

/* Of an even sample. Points at the very middle say nothing of the spread. */
static double median_gap(const Cloud *cloud, const Location *middle) {
    int step = 1 + cloud->count / 1000, count = 0;
    for (int i = 0; i < cloud->count; i += step)
        if (gap(cloud, cloud->points[i], middle) > 0)
            cloud->ranked[count++] = (Ranked){gap(cloud, cloud->points[i], middle), i};
    ranked_sort(cloud->ranked, count);
    return count ? cloud->ranked[(count - 1) / 2].key : INFINITY;
}

/* Points in one spot do not vouch for each other, since a geocoder gives all that it cannot find the same. */
static double isolation(const Cloud *cloud, const Location *point, double enough) {
    double least = INFINITY;
    for (int i = 0; i < cloud->count && least > enough; i++) {
        double distance = gap(cloud, point, cloud->points[i]);
        least = distance > 0 ? min(least, distance) : least;
    }
    return least;
}

static bool looks_swapped(const Location *point, const Location *depot) {
    double distance = travel_great_circle(point, depot, DISTANCE_KM);
    return distance > SWAPPED_KM &&
           FAR * travel_great_circle(&(Location){.lat = point->lon, .lon = point->lat}, depot, DISTANCE_KM) < distance;
}

static void check_cloud(const Cloud *cloud, const Location *depot, Error *warnings) {
    double north = median_coordinate(cloud, true), east = median_coordinate(cloud, false);
    Location middle = {.x = east, .y = north, .lat = north, .lon = east};
    double far = cloud->count < FEWEST_POINTS ? INFINITY : FAR * median_gap(cloud, &middle), nearest;
    for (int i = 0, suspects = 0; i < cloud->count && suspects < MOST_SUSPECTS; i++) {
        const Location *point = cloud->points[i];
        bool swapped = cloud->geographic && looks_swapped(point, depot);
        if (!swapped && gap(cloud, point, &middle) <= far)
            continue;
        suspects++;
        if (swapped)
            error_add(warnings, "\"%s\" is %.0f km from \"%s\", and near it if lat and lon are swapped; check both",
                      point->id, gap(cloud, point, depot), depot->id);
        else if ((nearest = isolation(cloud, point, far)) > far)
            error_add(warnings, "\"%s\" is %.0f%s from the nearest other location; check its coordinates", point->id,
                      nearest, cloud->geographic ? " km" : "");
    }
}

static const Location *first_depot(const Problem *problem) {
    int first = INT_MAX;
    for (int v = 0; v < problem->vehicle_count; v++)
        first = imin(first, problem->vehicles[v].start);
    return &problem->locations[first];
}

void slips_find(const Problem *problem, Error *warnings) {
    check_settings(problem, warnings);
    check_needs(problem, warnings);
    Cloud cloud = {allocate((size_t)problem->location_count, sizeof(Location *)), 0, problem_is_geographic(problem),
                   allocate((size_t)problem->location_count, sizeof(Ranked))};
    for (const Location *point = problem->locations; point < problem->locations + problem->location_count; point++)
        if (!isnan(cloud.geographic ? point->lat : point->x))
            cloud.points[cloud.count++] = point;
    if (cloud.count)
        check_cloud(&cloud, first_depot(problem), warnings);
    free(cloud.points);
    free(cloud.ranked);
}
