/* The evaluators against the checker, on random routes of random problems. */
#include "common/evaluate/evaluation.h"
#include "common/evaluate/insertion.h"
#include "tests/support/harness.h"
#include "tests/support/judge.h"
#include "tests/support/problems.h"

enum { CUSTOMERS = 6, STATIONS = 3, ROOM = 40 };

/* The rules that concern a single route. They are drawn without lockers, whose parcels the checker exchanges all at
 * once, while the evaluators keep the load within the capacity after each. */
#define ROUTE_RULES                                                                                        \
    ((unsigned)WITH_LOADS | WITH_PICKUPS | WITH_SKILLS | WITH_LIMITS | WITH_PARKING | WITH_SPEED_FACTORS | \
     WITH_UNDER_WAY)
#define CONSTANT_RULES ((unsigned)CONSTANT_EXTRAS & ~WITH_LOCKERS)

/* Some of the customers in a random order, with stations, also two in a row, and reloads between them. */
static Tour random_tour(const Network *network, Random *random, int customers, int *sites) {
    const Problem *problem = network->problem;
    const VehicleType *type = &network->types[random_below(random, problem->vehicle_count)];
    int order[CUSTOMERS] = {0, 1, 2, 3, 4, 5};
    Tour tour = {sites, 0, type->vehicle->shift.opens};
    random_shuffle(random, order, CUSTOMERS);
    sites[tour.size++] = type->start;
    for (int i = 0; i <= customers; i++) {
        for (int n = 0; n < 2 && type->vehicle->electric && random_chance(random, 0.4); n++)
            sites[tour.size++] = network->first_station + random_below(random, problem->station_count);
        if (type->vehicle->reloads && random_chance(random, 0.15))
            sites[tour.size++] = type->reload;
        const Customer *customer = &problem->customers[order[i]];
        sites[tour.size++] =
            i < customers ? customer->first_option + random_below(random, customer->option_count) : type->end;
    }
    return tour;
}

/* The value that the checker finds, or INFINITY. Locker slots are not a route's own concern. */
static double checked_value(const Network *network, Tour tour) {
    Plan plan;
    double value = plan_of(network, &(Tours){&tour, 1}, &plan) ? network_value(network, &plan.totals.score) : INFINITY;
    plan_free(&plan);
    return value;
}

typedef struct {
    Random *random;
    Network *network;
    Workspace *workspace;
    Route route;
    int feasible, infeasible;
} Trial;

static void for_random_problems(unsigned always, unsigned possible, int problems, void (*test)(Trial *)) {
    Random random = {possible};
    Trial trial = {.random = &random};
    for (int i = 0; i < problems; i++) {
        Problem *problem =
            random_problem(&random, CUSTOMERS, STATIONS, always | ((unsigned)random_bits(&random) & possible));
        for (int l = 0; l < problem->locker_count; l++)
            problem->lockers[l].capacity = UNLIMITED;
        trial.network = network_new(problem, i % 2 ? DISTANCES_IN_TABLE : DISTANCES_ON_DEMAND);
        trial.workspace = workspace_new(trial.network);
        for (int repeat = 0; repeat < 20; repeat++)
            test(&trial);
        route_free(&trial.route);
        workspace_free(trial.workspace);
        line_network_free(trial.network);
    }
    /* A property that only ever sees one outcome shows nothing. */
    EXPECT(trial.feasible > problems / 2 && trial.infeasible > problems / 2);
}

static void count(Trial *trial, double value) { ++*(value < INFINITY ? &trial->feasible : &trial->infeasible); }

static void labels_match_checker(Trial *trial) {
    int sites[ROOM];
    Tour tour = random_tour(trial->network, trial->random, random_between(trial->random, 1, 4), sites);
    EXPECT(tour_type(trial->network, &tour)->constant_time);
    route_assign(trial->workspace, &trial->route, &tour);
    EXPECT_NEAR(trial->route.value, checked_value(trial->network, tour));
    count(trial, trial->route.value);
}

static void the_constant_time_evaluator_agrees_with_the_checker(void) {
    for_random_problems(0, CONSTANT_EXTRAS, 200, labels_match_checker);
    for_random_problems(WITH_BATTERIES, CONSTANT_EXTRAS - 1, 600, labels_match_checker);
    for_random_problems(WITH_BATTERIES, ROUTE_RULES | CONSTANT_RULES, 300, labels_match_checker);
    for_random_problems(WITH_DAY, ROUTE_RULES | (CONSTANT_RULES & ~WITH_BATTERIES), 300, labels_match_checker);
}

static void splice_matches_checker(Trial *trial) {
    int sites[ROOM], joined[ROOM];
    Tour tour = random_tour(trial->network, trial->random, random_between(trial->random, 2, 4), sites);
    int from = random_below(trial->random, tour.size - 2),
        length = random_between(trial->random, 1, imin(2, tour.size - 2 - from));
    Tour shorter = {joined, 0, tour.departure};
    for (int i = 0; i < tour.size; i++)
        if (i <= from || i > from + length)
            joined[shorter.size++] = sites[i];
    route_assign(trial->workspace, &trial->route, &shorter);
    if (trial->route.value == INFINITY || !trial->route.customers)
        return;
    Splice splice = {from, from + 1, &sites[from + 1], length};
    double price = route_price(trial->workspace, &trial->route, splice, &trial->route);
    EXPECT_NEAR(price, checked_value(trial->network, tour));
    route_splice(trial->workspace, &trial->route, splice);
    EXPECT_NEAR(trial->route.value, price);
    count(trial, price);
}

static void joining_labels_agrees_with_the_checker(void) {
    for_random_problems(WITH_BATTERIES, CONSTANT_EXTRAS, 1000, splice_matches_checker);
    for_random_problems(WITH_BATTERIES, ROUTE_RULES | CONSTANT_RULES, 1000, splice_matches_checker);
    for_random_problems(WITH_DAY, ROUTE_RULES | (CONSTANT_RULES & ~WITH_BATTERIES), 1000, splice_matches_checker);
}

static void drive_matches_checker(Trial *trial) {
    int sites[ROOM];
    Tour tour = random_tour(trial->network, trial->random, random_between(trial->random, 1, 4), sites);
    Outcome outcome = drive(trial->network, &tour, NULL);
    double value = outcome.gaps ? INFINITY : outcome.value, checked = checked_value(trial->network, tour);
    /* Under traffic, the final pass may find a better departure. */
    if (trial->network->problem->travel.step_count == 1)
        EXPECT_NEAR(value, checked);
    else
        EXPECT(checked <= value + 1e-6 + 1e-9 * value);
    count(trial, value);
}

static void the_general_evaluator_agrees_with_the_checker(void) {
    for_random_problems(WITH_BATTERIES, ALL_EXTRAS, 600, drive_matches_checker);
    for_random_problems(WITH_BREAKS, (ALL_EXTRAS & ~WITH_LOCKERS) | ROUTE_RULES | WITH_DAY, 600, drive_matches_checker);
    for_random_problems(WITH_BREAKS, ALL_EXTRAS | WITH_PARKING | WITH_DAY, 600, drive_matches_checker);
}

static void drive_matches_judge(Trial *trial) {
    int sites[ROOM];
    Tour tour = random_tour(trial->network, trial->random, random_between(trial->random, 1, 4), sites);
    Score score;
    double judged = judge_tour(trial->network, &tour, &score) ? network_value(trial->network, &score) : INFINITY;
    Outcome outcome = drive(trial->network, &tour, NULL);
    EXPECT_NEAR(outcome.gaps ? INFINITY : outcome.value, judged);
    count(trial, judged);
}

/* With several powers or prices, or under traffic, a drive's amounts follow a rule that is good but not exact. */
static void with_one_power_a_drive_accepts_just_the_tours_that_some_amounts_make_feasible(void) {
    for_random_problems(WITH_BATTERIES, ALL_EXTRAS & ~(WITH_TARIFFS | WITH_TRAFFIC | WITH_SOFT_WINDOWS), 600,
                        drive_matches_judge);
}

/* The best of all ways to put up to two stations on each leg of a tour with two customers. */
static double enumerate_stations(const Network *network, const Tour *bare) {
    enum { WAYS = 1 + STATIONS + STATIONS * STATIONS };
    double best = INFINITY;
    for (int ways = 0; ways < WAYS * WAYS * WAYS; ways++) {
        int sites[ROOM];
        Tour tour = {sites, 0, bare->departure};
        for (int i = 0, left = ways; i < bare->size; i++, left /= WAYS) {
            sites[tour.size++] = bare->sites[i];
            for (int way = left % WAYS; way > 0; way = (way - 1) / STATIONS)
                sites[tour.size++] = network->first_station + (way - 1) % STATIONS;
        }
        Score score;
        if (judge_tour(network, &tour, &score))
            best = min(best, network_value(network, &score));
    }
    return best;
}

static void placement_matches_enumeration(Trial *trial) {
    const Network *network = trial->network;
    int first = random_below(trial->random, CUSTOMERS - 1);
    int sites[] = {network->types->start, network->problem->customers[first].first_option,
                   network->problem->customers[CUSTOMERS - 1].first_option, network->types->end};
    Tour bare = {sites, COUNT_OF(sites), 0}, placed;
    if (random_chance(trial->random, 0.8))
        return;
    double value = workspace_place(trial->workspace, &bare,
                                   (PlacementOptions){.breadth = ALL_STATIONS, .limit = INFINITY}, &placed);
    EXPECT(value <= enumerate_stations(network, &bare) + 1e-6);
    if (value < INFINITY)
        EXPECT_NEAR(value, checked_value(network, placed));
    count(trial, value);
}

static void labelling_places_stations_as_well_as_enumeration(void) {
    for_random_problems(WITH_BATTERIES, CONSTANT_EXTRAS, 40, placement_matches_enumeration);
}

static void scan_matches_pricing(Trial *trial) {
    int sites[ROOM];
    const Network *network = trial->network;
    Tour tour = random_tour(network, trial->random, random_between(trial->random, 1, 3), sites);
    int site = random_below(trial->random, network->first_station);
    route_assign(trial->workspace, &trial->route, &tour);
    for (int i = 0; i < tour.size; i++)
        if (network->sites[sites[i]].customer == network->sites[site].customer || trial->route.value == INFINITY)
            return;
    double cheapest = INFINITY, before = trial->route.value;
    for (int i = 0; i < tour.size - 1; i++)
        cheapest =
            min(cheapest, route_price(trial->workspace, &trial->route, (Splice){i, i + 1, &site, 1}, &trial->route));
    Inserter *inserter = inserter_new(trial->workspace, trial->random);
    insertion_begin(inserter, INFINITY);
    insertion_scan(inserter, &trial->route, site);
    insertion_resolve(inserter);
    EXPECT(before + inserter->best.delta <= cheapest + 1e-6);
    if (inserter->best.route)
        EXPECT_NEAR(
            before + inserter->best.delta,
            checked_value(network, route_joined_tour(&trial->route, inserter->best.splice, &trial->route, sites)));
    count(trial, inserter->best.delta);
    inserter_free(inserter);
}

static void the_insertion_scan_misses_no_position_and_prices_its_offer_truly(void) {
    for_random_problems(WITH_BATTERIES, CONSTANT_EXTRAS, 500, scan_matches_pricing);
    for_random_problems(WITH_DAY, ROUTE_RULES | (CONSTANT_RULES & ~WITH_BATTERIES), 1000, scan_matches_pricing);
}

RUN_TESTS(TEST(the_constant_time_evaluator_agrees_with_the_checker), TEST(joining_labels_agrees_with_the_checker),
          TEST(the_general_evaluator_agrees_with_the_checker),
          TEST(with_one_power_a_drive_accepts_just_the_tours_that_some_amounts_make_feasible),
          TEST(labelling_places_stations_as_well_as_enumeration),
          TEST(the_insertion_scan_misses_no_position_and_prices_its_offer_truly))
