/* The quick ways to what is near, against looking at everything. */
#include <stdlib.h>

#include "common/base/kd_tree.h"
#include "common/base/ranking.h"
#include "common/route/spatial_index.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

enum { MOST_POINTS = 300 };

/* A coarse grid makes for many ties. */
static int scatter(Random *random, Point *points) {
    int count = random_between(random, 1, MOST_POINTS), grid = random_chance(random, 0.5) ? 4 : 1000;
    for (int i = 0; i < count; i++)
        points[i] = (Point){{random_below(random, grid), random_below(random, grid), random_below(random, 2)}};
    return count;
}

static void a_walk_meets_every_point_once_by_rising_distance(void) {
    KdWalk walk = {0};
    for (int seed = 1; seed <= trials(100); seed++) {
        Random random = {(uint64_t)seed};
        Point points[MOST_POINTS];
        bool met[MOST_POINTS] = {0};
        int count = scatter(&random, points), steps = 0;
        KdTree tree = kd_tree_new(points, count);
        Point centre = point_between(points[0], points[count - 1], 0.3);
        kd_walk_begin(&walk, &tree, centre);
        double last = 0;
        for (int item; (item = kd_walk_next(&walk)) >= 0; steps++) {
            REQUIRE(!met[item] && point_squared_distance(centre, points[item]) >= last);
            met[item] = true;
            last = point_squared_distance(centre, points[item]);
        }
        EXPECT_NEAR(steps, count);
        kd_tree_free(&tree);
    }
    kd_walk_free(&walk);
}

static void cells_are_of_equal_size_and_do_not_overlap(void) {
    Point line[100];
    for (int i = 0; i < COUNT_OF(line); i++)
        line[i] = (Point){{(37 * i) % 100}};
    KdTree tree = kd_tree_new(line, COUNT_OF(line));
    const int firsts[] = {0, 26, 51, 76, 100};
    for (int cell = 0; cell < COUNT_OF(firsts); cell++)
        EXPECT_NEAR(kd_tree_cell(&tree, 2, cell), firsts[cell]);
    for (int n = 0; n < tree.count; n++)
        EXPECT_NEAR(tree.nodes[n].point.at[0], n);
    kd_tree_free(&tree);
}

static void picking_the_least_agrees_with_sorting(void) {
    for (int seed = 1; seed <= trials(300); seed++) {
        Random random = {(uint64_t)seed};
        double keys[MOST_POINTS];
        Ranked sorted[MOST_POINTS], picked[MOST_POINTS];
        int count = random_between(&random, 1, MOST_POINTS), most = random_between(&random, 1, count);
        for (int i = 0; i < count; i++) {
            const double kinds[] = {0, INFINITY, random_below(&random, 9), exp(80 * random_unit(&random) - 40),
                                    random_unit(&random)};
            keys[i] = kinds[random_below(&random, 1 + seed % COUNT_OF(kinds))];
            sorted[i] = (Ranked){keys[i], i};
        }
        ranked_sort(sorted, count);
        ranked_pick_least(keys, count, most, picked);
        for (int i = 0; i < most; i++)
            REQUIRE(picked[i].item == sorted[i].item);
    }
}

static void a_road_matrix_gets_points_that_keep_its_distances(void) {
    Problem *problem = random_problem(&(Random){1}, 40, 0, 0);
    int size = problem->location_count;
    double *distances = allocate((size_t)size * (size_t)size, sizeof *distances);
    for (int cell = 0; cell < size * size; cell++)
        distances[cell] = travel_distance(problem, cell / size, cell % size);
    problem->travel.metric = METRIC_MATRIX;
    problem->travel.distances = distances;
    Network *network = network_new(problem, DISTANCES_ON_DEMAND);
    SpatialIndex spatial = spatial_index_new(network);
    for (int site = 1; site < network->first_station; site++)
        EXPECT(fabs(sqrt(point_squared_distance(spatial.points[0], spatial.points[site])) -
                    network_distance(network, 0, site)) < 1e-3);
    spatial_index_free(&spatial);
    line_network_free(network);
}

RUN_TESTS(TEST(a_walk_meets_every_point_once_by_rising_distance), TEST(cells_are_of_equal_size_and_do_not_overlap),
          TEST(picking_the_least_agrees_with_sorting), TEST(a_road_matrix_gets_points_that_keep_its_distances))
