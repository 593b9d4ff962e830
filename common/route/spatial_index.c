#include "common/route/spatial_index.h"

#include <stdlib.h>

static Point on_globe(const Location *location) {
    double lat = location->lat * M_PI / 180, lon = location->lon * M_PI / 180;
    return (Point){{cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)}};
}

/* What the points so far leave unexplained of the squared distance. NaN where there is no road either way. */
static double remainder_of(const Problem *problem, const Point *points, int a, int b) {
    double distance = min(travel_distance(problem, a, b), travel_distance(problem, b, a));
    return isinf(distance) ? NAN : max(0, distance * distance - point_squared_distance(points[a], points[b]));
}

static int farthest_from(const Problem *problem, const Point *points, int from) {
    int farthest = from;
    for (int l = 0; l < problem->location_count; l++)
        if (remainder_of(problem, points, from, l) > remainder_of(problem, points, from, farthest))
            farthest = l;
    return farthest;
}

/* FastMap (Faloutsos and Lin 1995): each axis runs between two locations that lie far apart. */
static void embed(const Problem *problem, Point *points) {
    double *along = allocate((size_t)problem->location_count, sizeof *along);
    for (int axis = 0; axis < AXES; axis++) {
        int a = farthest_from(problem, points, 0), b = farthest_from(problem, points, a);
        double span = remainder_of(problem, points, a, b);
        for (int l = 0; l < problem->location_count; l++)
            along[l] =
                (remainder_of(problem, points, a, l) + span - remainder_of(problem, points, b, l)) / sqrt(4 * span);
        for (int l = 0; l < problem->location_count; l++)
            points[l].at[axis] = isfinite(along[l]) ? along[l] : sqrt(span) / 2;
    }
    free(along);
}

static Point *place_locations(const Problem *problem) {
    Point *points = allocate((size_t)problem->location_count, sizeof *points);
    if (problem->travel.metric == METRIC_MATRIX) {
        embed(problem, points);
        return points;
    }
    for (int l = 0; l < problem->location_count; l++) {
        const Location *location = &problem->locations[l];
        points[l] =
            problem->travel.metric == METRIC_HAVERSINE ? on_globe(location) : (Point){{location->x, location->y}};
    }
    return points;
}

SpatialIndex spatial_index_new(const Network *network) {
    Point *places = place_locations(network->problem), *points = allocate((size_t)network->site_count, sizeof *points);
    /* The end of an open route has no place. It follows its start, and takes that one's. */
    for (int s = 0; s < network->site_count; s++)
        points[s] = network->sites[s].location == NONE ? points[s - 1] : places[network->sites[s].location];
    free(places);
    return (SpatialIndex){points, kd_tree_new(points, network->first_station),
                          kd_tree_new(points + network->first_station, network->problem->station_count)};
}

void spatial_index_free(SpatialIndex *spatial) {
    free(spatial->points);
    kd_tree_free(&spatial->customers);
    kd_tree_free(&spatial->stations);
}
