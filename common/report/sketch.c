#include "common/report/sketch.h"

#include "common/model/travel.h"

/* Good for a city or a region, also across the date line. Returns the distance for one unit. */
static double project(const Problem *problem, Spot *spots) {
    const Location *origin = problem->locations;
    double latitude = 0;
    for (int i = 0; i < problem->location_count; i++)
        latitude += problem->locations[i].lat / problem->location_count;
    for (int i = 0; i < problem->location_count; i++)
        spots[i] = (Spot){remainder(problem->locations[i].lon - origin->lon, 360) * cos(latitude * M_PI / 180),
                          -problem->locations[i].lat};
    return travel_great_circle(&(Location){0}, &(Location){.lat = 1}, problem->distance_unit);
}

/* What the x axis leaves unexplained of the distance, squared. A missing road counts as `longest`. */
static double residue(const Problem *problem, const Spot *spots, double longest, int a, int b) {
    double distance = min(longest, min(travel_distance(problem, a, b), travel_distance(problem, b, a)));
    return max(0, distance * distance - pow(spots[a].x - spots[b].x, 2));
}

static int farthest(const Problem *problem, const Spot *spots, double longest, int from) {
    int found = from;
    for (int i = 0; i < problem->location_count; i++)
        if (residue(problem, spots, longest, from, i) > residue(problem, spots, longest, from, found))
            found = i;
    return found;
}

/* FastMap (Faloutsos and Lin 1995): each axis joins two locations that lie far apart. */
static void embed(const Problem *problem, Spot *spots) {
    int count = problem->location_count;
    double longest = 0;
    for (size_t cell = 0; cell < (size_t)count * (size_t)count; cell++)
        longest = max(longest, isinf(problem->travel.distances[cell]) ? 0 : problem->travel.distances[cell]);
    for (int axis = 0; axis < 2; axis++) {
        int a = farthest(problem, spots, longest, 0), b = farthest(problem, spots, longest, a);
        double span = residue(problem, spots, longest, a, b);
        for (int i = 0; i < count && span > 0; i++)
            spots[i].y = (residue(problem, spots, longest, a, i) + span - residue(problem, spots, longest, b, i)) /
                         (2 * sqrt(span));
        for (int i = 0; i < count && axis == 0; i++)
            spots[i] = (Spot){spots[i].y, 0};
    }
}

static void fit(Sketch *sketch, int count) {
    Spot low = sketch->spots[0], high = low;
    for (const Spot *spot = sketch->spots; spot < sketch->spots + count; spot++) {
        low = (Spot){min(low.x, spot->x), min(low.y, spot->y)};
        high = (Spot){max(high.x, spot->x), max(high.y, spot->y)};
    }
    double unit = max(1e-12, max(high.x - low.x, high.y - low.y) / SKETCH_SIZE);
    for (Spot *spot = sketch->spots; spot < sketch->spots + count; spot++)
        *spot = (Spot){(spot->x - low.x) / unit, (spot->y - low.y) / unit};
    sketch->width = (high.x - low.x) / unit;
    sketch->height = (high.y - low.y) / unit;
    sketch->scale *= unit;
}

Sketch sketch_new(const Problem *problem) {
    Sketch sketch = {allocate((size_t)problem->location_count, sizeof(Spot)), .scale = 1};
    bool geographic = problem_is_geographic(problem);
    for (int i = 0; i < problem->location_count; i++)
        sketch.schematic = sketch.schematic || isnan(geographic ? problem->locations[i].lat : problem->locations[i].x);
    if (sketch.schematic)
        embed(problem, sketch.spots);
    else if (geographic)
        sketch.scale = project(problem, sketch.spots);
    else
        for (int i = 0; i < problem->location_count; i++)
            sketch.spots[i] = (Spot){problem->locations[i].x, -problem->locations[i].y};
    fit(&sketch, problem->location_count);
    return sketch;
}
