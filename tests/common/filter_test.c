/* The insertion filter's rough prices against exact ones, on routes of several blocks. */
#include "common/evaluate/evaluation.h"
#include "common/evaluate/insertion.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

enum { CUSTOMERS = 40, ROOM = 200 };

typedef struct {
    int long_routes, fitting, left_out;
} Seen;

/* Gives the route the first half of the customers, as far as they fit. */
static void fill(Inserter *inserter, Route *route) {
    const Network *network = inserter->workspace->network;
    int ends[] = {network->types->start, network->types->end};
    route_assign(inserter->workspace, route, &(Tour){ends, 2, network->types->vehicle->shift.opens});
    for (int c = 0; c < CUSTOMERS / 2; c++) {
        int site = network->problem->customers[c].first_option;
        insertion_begin(inserter, INFINITY);
        if (route->customers)
            insertion_scan(inserter, route, site);
        else
            insertion_try_alone(inserter, route, site);
        insertion_resolve(inserter);
        if (inserter->best.route)
            route_splice(inserter->workspace, route, inserter->best.splice);
    }
}

/* By position; INFINITY for one that is left out. */
static void take_prices(Workspace *workspace, Route *route, int site, bool portable, double *prices) {
    InsertionFilter filter;
    filter_init(&filter);
    filter.wide = filter.wide && !portable;
    filter_add(&filter, workspace, route, (List){(int[]){0}, 1}, site);
    for (int i = 0; i < ROOM; i++)
        prices[i] = INFINITY;
    double last = -INFINITY;
    for (Candidate candidate; filter_take(&filter, INFINITY, &candidate);) {
        REQUIRE(candidate.after < route->size - 1 && prices[candidate.after] == INFINITY);
        EXPECT(candidate.estimate >= last);
        prices[candidate.after] = last = candidate.estimate;
    }
    filter_free(&filter);
}

static void compare_prices(Workspace *workspace, Route *route, int site, Seen *seen) {
    double rough[ROOM], portable[ROOM], noise = 1e-5 * route->value;
    /* A further stop can make the others cheaper: by meeting other traffic, or through a shortcut that saves tardiness.
     */
    const Problem *problem = workspace->network->problem;
    bool bounded = problem->travel.step_count == 1 && !problem->travel.distances && !route->type->vehicle->electric &&
                   problem->vehicles->consumption.climb == 0;
    take_prices(workspace, route, site, false, rough);
    take_prices(workspace, route, site, true, portable);
    for (int i = 0; i < route->size - 1; i++) {
        double exact = route_price(workspace, route, (Splice){i, i + 1, &site, 1}, route) - route->value;
        EXPECT(rough[i] == portable[i]);
        if (exact < INFINITY && route->type->constant_time)
            EXPECT(fabs(rough[i] - exact) <= noise);
        else if (exact < INFINITY)
            EXPECT(rough[i] < INFINITY && (!bounded || rough[i] <= exact + noise));
        seen->fitting += exact < INFINITY && i >= LANES;
        seen->left_out += rough[i] == INFINITY;
    }
}

static void compare_on_random_problems(unsigned extras, bool constant_time) {
    Seen seen = {0};
    for (int trial = 0; trial < trials(300); trial++) {
        Random random = {(uint64_t)trial};
        Problem *problem = random_problem(&random, CUSTOMERS, 3, (unsigned)random_bits(&random) & extras);
        for (int v = 0; v < problem->vehicle_count; v++)
            problem->vehicles[v].capacity[0] = INFINITY;
        Network *network = network_new(problem, trial % 4 ? DISTANCES_IN_TABLE : DISTANCES_ON_DEMAND);
        Workspace *workspace = workspace_new(network);
        Inserter *inserter = inserter_new(workspace, &random);
        Route route = {0};
        if (network->types->constant_time == constant_time)
            fill(inserter, &route);
        seen.long_routes += route.size - 1 > LANES;
        for (int c = CUSTOMERS / 2; c < CUSTOMERS && route.customers; c++)
            compare_prices(workspace, &route, problem->customers[c].first_option, &seen);
        route_free(&route);
        inserter_free(inserter);
        workspace_free(workspace);
        line_network_free(network);
    }
    EXPECT(seen.long_routes > 50 && seen.fitting > 200 && seen.left_out > 200);
}

static void every_position_that_fits_is_taken_once_in_order_and_near_its_price(void) {
    compare_on_random_problems(CONSTANT_EXTRAS, true);
    compare_on_random_problems(CONSTANT_EXTRAS | WITH_PARKING | WITH_SPEED_FACTORS | WITH_ALIKE_TYPES, true);
}

static void no_position_that_the_general_evaluator_accepts_is_dropped(void) {
    compare_on_random_problems(ALL_EXTRAS, false);
    compare_on_random_problems(ALL_EXTRAS | WITH_PARKING | WITH_SPEED_FACTORS | WITH_ALIKE_TYPES, false);
}

RUN_TESTS(TEST(every_position_that_fits_is_taken_once_in_order_and_near_its_price),
          TEST(no_position_that_the_general_evaluator_accepts_is_dropped))
