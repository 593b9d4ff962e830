#include <stdlib.h>

#include "common/formats/problem_file.h"
#include "common/model/travel.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

#define SCHNEIDER                                                                                      \
    "StringID Type x y demand ReadyTime DueDate ServiceTime\n"                                         \
    "D0 d 0 0 0 0 100 0\nS1 f 3 0 0 0 90 0\nC1 c 3 4 7 10 20 5\n\n"                                    \
    "Q Vehicle fuel tank capacity /30/\nC Vehicle load capacity /50/\nr fuel consumption rate /1.5/\n" \
    "g inverse refueling rate /4/\nv average Velocity /2/\n"
#define SOLOMON                                                                                                       \
    "T1\n\nVEHICLE\nNUMBER CAPACITY\n 3 40\n\nCUSTOMER\nCUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE " \
    "TIME\n"                                                                                                          \
    " 0 0 0 0 0 200 0\n 1 1 1 9 15 25 10\n"
#define VRPLIB_NODES "DIMENSION : 3\nCAPACITY : 9\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n3 0 2.5\n"
#define VRPLIB VRPLIB_NODES "DEMAND_SECTION\n1 0\n2 4\n3 5\nDEPOT_SECTION\n1\n-1\n"
#define WINDOWS "TIME_WINDOW_SECTION\n1 0 99\n2 5 6\n3 7 8\n"
#define CLUSTERED                                                                                                    \
    VRPLIB_NODES "EDGE_WEIGHT_SECTION\n0 1 2\n3 0 4\n5 6 0\nEDGE_TRAVEL_TIME_SECTION\n0 7 8\n9 0 1\n2 3 0\n" WINDOWS \
                 "CLUSTER_SECTION\n1 1\n2 3 2\nDEMAND_SECTION\n1 0\n2 4\nDEPOT_SECTION\n1\n"
#define ELECTRIC                                                                                          \
    "DIMENSION: 2\nSTATIONS: 1\nVEHICLES: 1\nCAPACITY: 9\nENERGY_CAPACITY: 20\nENERGY_CONSUMPTION: 1.2\n" \
    "NODE_COORD_SECTION\n1 0 0\n2 1 1\n3 0 2\nDEMAND_SECTION\n1 0\n2 "                                    \
    "4\nSTATIONS_COORD_SECTION\n3\nDEPOT_SECTION\n1\n-1\n"
#define JSON(members) \
    "{'travel': {'metric': 'euclidean', 'speed': 60},\n'locations': [{'id': 'D', 'x': 0, 'y': 0}],\n" members "}"
#define VAN "'vehicles': [{'id': 'van', 'start': 'D'}],\n"

static void schneider_power_is_the_inverse_of_g(void) {
    Problem *problem = problem_from(SCHNEIDER);
    EXPECT(problem->stations[0].power == 0.25 && problem->stations[0].window.closes == 90);
    EXPECT(problem->vehicles[0].battery.initial == 30 && problem->vehicles[0].consumption.base == 1.5);
    EXPECT(problem->vehicles[0].count == UNLIMITED && problem->travel.steps[0].speed == 2);
    EXPECT(problem->customer_count == 1 && problem->customers[0].demand[0] == 7 && problem->options[0].service == 5);
    problem_free(problem);
}

static void solomons_fleet_size_is_a_limit(void) {
    Problem *problem = problem_from(SOLOMON);
    EXPECT(problem->vehicles[0].count == 3 && problem->vehicles[0].capacity[0] == 40 &&
           problem->vehicles[0].shift.closes == 200);
    EXPECT(problem->objective == OBJECTIVE_VEHICLES_DISTANCE && strcmp(problem->customers[0].id, "1") == 0);
    EXPECT_NEAR(travel_distance(problem, 0, 1), sqrt(2));
    problem_free(problem);
}

static void each_kind_of_vrplib_file_has_its_own_rounding(void) {
    Problem *plain = problem_from("VEHICLES : 1\n" VRPLIB), *timed = problem_from("VEHICLES : 2\n" VRPLIB WINDOWS),
            *electric = problem_from(ELECTRIC);
    EXPECT(travel_distance(plain, 0, 1) == 1 && travel_distance(plain, 0, 2) == 3 &&
           plain->vehicles[0].count == UNLIMITED);
    EXPECT(travel_distance(timed, 0, 1) == 1.4 && timed->vehicles[0].count == 2 && timed->options[1].window.opens == 7);
    EXPECT(travel_distance(electric, 0, 1) == sqrt(2) && electric->vehicles[0].count == UNLIMITED);
    EXPECT(electric->stations[0].kind == STATION_SWAP && electric->stations[0].duration == 0);
    problem_free(plain);
    problem_free(timed);
    problem_free(electric);
}

static void a_clusters_nodes_are_its_options_in_order(void) {
    Problem *problem = problem_from(CLUSTERED);
    EXPECT(problem->customer_count == 1 && problem->customers[0].option_count == 2);
    EXPECT(problem->options[0].location == 2 && problem->options[0].window.opens == 7 &&
           problem->options[1].location == 1);
    EXPECT(travel_distance(problem, 1, 0) == 3 && travel_extent(problem, 1, 0, 3) == 9);
    problem_free(problem);
}

static void a_triangular_matrix_is_mirrored(void) {
    Problem *problem =
        problem_from("DIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n4 5\n6\n"
                     "DEMAND_SECTION\n1 0\n2 4\n3 5\nDEPOT_SECTION\n1\n");
    EXPECT(travel_distance(problem, 0, 1) == 4 && travel_distance(problem, 0, 2) == 5 &&
           travel_distance(problem, 2, 1) == 6);
    problem_free(problem);
}

static Error errors_of(const char *text, size_t size) {
    char *json = requote(text);
    Error error = {0};
    Problem *problem = problem_parse(json, size, "f", &error);
    EXPECT(!problem == (error.count > 0));
    problem_free(problem);
    free(json);
    return error;
}

static void each_mistake_is_named_with_its_place(void) {
    static const char *const CASES[][2] = {
        {JSON("'vehicles': [{'id': 'van', 'start': 'D', 'capcity': 1}]"),
         "f:3: vehicles[0]: unknown key \"capcity\"; did you mean \"capacity\"?"},
        {JSON("'vehicles': [{'id': 'van', 'start': 'D', 'count': 1, 'count': 2}]"), "the key \"count\" appears twice"},
        {JSON("'vehicles': [{'id': 'van', 'start': 'D', 'count': 1.5}]"),
         "vehicles[0].count: 1.5 must be a whole number"},
        {JSON("'vehicles': [{'id': 'van', 'start': 'D', 'battery': {'capacity': 20, 'initial': 80}}]"),
         "battery.initial: 80 is more than"},
        {JSON("'vehicles': [{'id': 'van'}]"), "\"start\" is missing"},
        {JSON("'vehicles': []"), "there are no vehicles"},
        {JSON(VAN "'customers': [{'id': 7, 'location': 'D'}]"),
         "f:4: customers[0].id: found a number; write text in quotes"},
        {JSON(VAN "'customers': [{'id': 'A', 'location': 'D', 'demand': -1}]"), "demand: -1 must be 0 or more"},
        {JSON(VAN "'customers': [{'id': 'A', 'location': 'D', 'demand': 1e999}]"), "within the limit"},
        {JSON(VAN "'customers': [{'id': 'A', 'location': 'D'}, {'id': 'A', 'location': 'D'}]"),
         "customers[1].id: \"A\" is listed twice"},
        {JSON(VAN "'customers': [{'id': 'A', 'location': 'D', 'window': ['11:30', '09:00']}]"),
         "closes (09:00) before it opens (11:30)"},
        {JSON(VAN "'customers': [{'id': 'A', 'options': []}]"), "options: is empty"},
        {JSON(VAN "'customers': [null]"), "customers[0]: found null"},
        {JSON(VAN "'stations': [{'id': 'S', 'location': 'D'}]"), "\"power\" is missing"},
        {JSON(VAN "'format': 'ampelago-problem/2'"), "upgrade Ampelago"},
        {JSON(VAN), "f:4: not valid JSON"},
        {"{'name':\n[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "f:2: nested deeper"},
        {"DISTANCE : 50\n" VRPLIB, "f:1: DISTANCE is not supported"},
        {"EDGE_WEIGHT_TYPE : GEO\n" VRPLIB, "f:1: distances \"GEO\" are not supported"},
        {VRPLIB_NODES "DEMAND_SECTION\n1 0\n2 4\n9 5\nDEPOT_SECTION\n1\n",
         "f:10: node \"9\" is not in NODE_COORD_SECTION"},
        {SOLOMON " 2 1 x 9 15 25 10\n", "f:11: y \"x\" is not a number"},
        {"hello\n", "the format is unknown"},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        EXPECT_HOLDS(errors_of(CASES[i][0], strlen(CASES[i][0])).text, CASES[i][1]);
}

static void several_mistakes_are_listed_together(void) {
    const char *text =
        JSON(VAN "'objective': 'fast', 'customers': [{'id': 'A', 'location': 'X'}, {'id': 'B', 'locker': 'P'}]");
    EXPECT(errors_of(text, strlen(text)).count == 3);
}

/* The Solomon layout has no count of rows, so it is the one format that cannot show this. */
static void a_file_that_is_cut_off_anywhere_is_refused(void) {
    for (const char *const *text = WORDS(SCHNEIDER, CLUSTERED, JSON(VAN "'customers': []") "\n"); *text; text++)
        for (size_t size = 0; size + 1 < strlen(*text); size++)
            EXPECT_HOLDS(errors_of(*text, size).text, "f:");
}

static void damaged_files_are_read_or_refused_but_never_crash(void) {
    Random random = {7};
    for (const char *const *text = WORDS(SCHNEIDER, SOLOMON, VRPLIB WINDOWS, CLUSTERED, ELECTRIC,
                                         JSON(VAN "'customers': [{'id': 'A', 'location': 'D'}]"));
         *text; text++) {
        for (int trial = 0; trial < 500; trial++) {
            char *damaged = requote(*text);
            for (int hits = random_between(&random, 1, 3); hits > 0; hits--)
                damaged[random_below(&random, (int)strlen(*text))] = " \n019-./:[{\"xd"[random_below(&random, 14)];
            errors_of(damaged, strlen(damaged));
            free(damaged);
        }
    }
}

static void a_written_problem_reads_back_as_the_same(void) {
    Random random = {3};
    for (int trial = 0; trial < 100; trial++) {
        Problem *problem = random_problem(&random, 6, 3, (unsigned)random_bits(&random) & ALL_EXTRAS);
        Buffer first = {0}, second = {0};
        problem_write_json(problem, &first);
        Problem *again = problem_from(first.bytes);
        problem_write_json(again, &second);
        EXPECT(strcmp(first.bytes, second.bytes) == 0);
        EXPECT(again->option_count == problem->option_count &&
               travel_distance(again, 1, 2) == travel_distance(problem, 1, 2));
        buffer_free(&first);
        buffer_free(&second);
        problem_free(problem);
        problem_free(again);
    }
}

static void an_id_stays_text_in_a_spreadsheet(void) {
    Problem *problem = problem_new();
    Buffer csv = {0};
    problem_add_location(problem, "=1+1,\"x\"");
    problem_write_locations(problem, &csv);
    EXPECT(strcmp(csv.bytes, "id,elevation\n\"'=1+1,\"\"x\"\"\",0\n") == 0);
    buffer_free(&csv);
    problem_free(problem);
}

RUN_TESTS(TEST(schneider_power_is_the_inverse_of_g), TEST(solomons_fleet_size_is_a_limit),
          TEST(each_kind_of_vrplib_file_has_its_own_rounding), TEST(a_clusters_nodes_are_its_options_in_order),
          TEST(a_triangular_matrix_is_mirrored), TEST(each_mistake_is_named_with_its_place),
          TEST(several_mistakes_are_listed_together), TEST(a_file_that_is_cut_off_anywhere_is_refused),
          TEST(damaged_files_are_read_or_refused_but_never_crash), TEST(a_written_problem_reads_back_as_the_same),
          TEST(an_id_stays_text_in_a_spreadsheet))
