#include "common/route/roads.h"

#include <stdlib.h>

static bool has_matrix(const Problem *problem) { return problem->travel.distances || problem->travel.durations; }

static void look_through_matrices(Roads *roads) {
    const Problem *problem = roads->problem;
    double longest_extent = 0;
    for (int a = 0; a < problem->location_count; a++) {
        for (int b = 0; b < problem->location_count; b++) {
            double distance = travel_distance(problem, a, b);
            if (isinf(distance)) {
                roads->has_gaps = true;
                continue;
            }
            roads->longest_distance = max(roads->longest_distance, distance);
            longest_extent = max(longest_extent, travel_extent(problem, a, b, distance));
        }
    }
    roads->longest_time = longest_extent * problem_hour(problem) / travel_lowest_speed(problem);
}

void roads_init(Roads *roads, const Problem *problem, const Site *sites, int site_count) {
    *roads = (Roads){.problem = problem, .sites = sites, .site_count = site_count};
    roads->pace = (problem->travel.durations ? 1 : problem_hour(problem)) / travel_highest_speed(problem);
    if (has_matrix(problem))
        look_through_matrices(roads);
    for (int l = 0; l < problem->location_count; l++)
        roads->has_parking |= problem->locations[l].parking > 0;
    roads->proportional =
        !problem->travel.durations && !roads->has_parking && !roads->has_gaps && problem->locker_count == 0;
}

void roads_free(Roads *roads) {
    if (roads->rough_inbound.distances != roads->rough_outbound.distances) {
        free(roads->rough_inbound.distances);
        free(roads->rough_inbound.times);
    }
    free(roads->rough_outbound.distances);
    free(roads->rough_outbound.times);
    free(roads->rough_services);
    if (roads->inbound != roads->outbound)
        free(roads->inbound);
    free(roads->outbound);
    free(roads->rows);
}

double roads_measure(const Roads *roads, int from, int to) {
    if (roads->rows && imin(roads->rows[from], roads->rows[to]) != NONE)
        return roads->outbound[roads->rows[from] * roads->size + roads->rows[to]];
    int a = roads->sites[from].location, b = roads->sites[to].location;
    return a == NONE || b == NONE ? 0 : travel_distance(roads->problem, a, b);
}

/* `sites` has a site for each row. */
static void tabulate_exactly(Roads *roads, const int *sites) {
    size_t size = (size_t)roads->size;
    bool symmetric = !has_matrix(roads->problem);
    double *outbound = allocate(size * size, sizeof *outbound);
    double *inbound = symmetric ? outbound : allocate(size * size, sizeof *inbound);
    for (size_t a = 0; a < size; a++)
        for (size_t b = symmetric ? a : 0; b < size; b++)
            outbound[a * size + b] = inbound[b * size + a] = roads_measure(roads, sites[a], sites[b]);
    roads->outbound = outbound;
    roads->inbound = inbound;
}

static RoughLegs rough_table(const Roads *roads, const int *sites, bool inbound) {
    size_t size = (size_t)roads->size, cell = 0;
    const double *distances = inbound ? roads->inbound : roads->outbound;
    RoughLegs legs = {allocate(size * size, sizeof(float)),
                      roads->proportional ? NULL : allocate(size * size, sizeof(float))};
    for (size_t i = 0; i < size * size; i++)
        legs.distances[i] = distances[i] < INFINITY ? (float)distances[i] : 0;
    for (int a = 0; legs.times && a < roads->size; a++) {
        for (int b = 0; b < roads->size; b++) {
            QuickestLeg leg = roads_quickest_leg(roads, sites[inbound ? b : a], sites[inbound ? a : b]);
            legs.times[cell++] = (float)(leg.driving + leg.dwell);
        }
    }
    return legs;
}

void roads_tabulate(Roads *roads, int size, int direct, int *rows) {
    int *sites = allocate((size_t)size, sizeof *sites);
    for (int site = 0; site < roads->site_count; site++)
        if (!rows || rows[site] != NONE)
            sites[rows ? rows[site] : site] = site;
    roads->size = size;
    tabulate_exactly(roads, sites);
    roads->direct = direct;
    roads->rows = rows;
    roads->rough_services = allocate((size_t)size, sizeof(float));
    for (int row = 0; row < size; row++)
        roads->rough_services[row] = (float)priced_service(&roads->sites[sites[row]]);
    roads->rough_outbound = rough_table(roads, sites, false);
    bool symmetric = roads->proportional && roads->inbound == roads->outbound;
    roads->rough_inbound = symmetric ? roads->rough_outbound : rough_table(roads, sites, true);
    free(sites);
}
