#include <stdlib.h>

#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"
#include "common/route/diagnose.h"
#include "tests/support/enumerate.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"
#include "worker/search/search.h"

static Search *begin(const Network *network, const char *definition, uint64_t seed) {
    Strategy strategy;
    Error error = {0};
    if (!strategy_load(definition, &strategy, &error))
        give_up(error.text, __FILE__, __LINE__);
    return search_new(network, NULL, &strategy, seed);
}

static Search *go_on(Search *search, int iterations) {
    while (search->alns.iterations < iterations)
        search_step(search, (double)search->alns.iterations / iterations);
    return search;
}

static Search *run(const Network *network, const char *definition, uint64_t seed, int iterations) {
    return go_on(begin(network, definition, seed), iterations);
}

static void show(const Problem *problem, int trial) {
    Buffer text = {0};
    problem_write_json(problem, &text);
    printf("trial %d fails on:\n%s", trial, text.bytes);
    buffer_free(&text);
}

static Score score_as_written(const Problem *problem, const Plan *plan) {
    Buffer text = {0};
    plan_write_json(problem, plan, NULL, &text);
    Plan again = {0};
    Claims claims;
    Error error = {0};
    Violations violations = {0};
    EXPECT(plan_parse(text.bytes, "plan", problem, READ_STRICTLY, &again, &claims, &error) &&
           plan_check(problem, &again, &violations));
    plan_check_claims(&again, &claims, &violations);
    EXPECT(violations.count == 0);
    Score score = again.totals.score;
    violations_free(&violations);
    plan_free(&again);
    buffer_free(&text);
    return score;
}

static bool prediction_holds(const Network *network, const Snapshot *best) {
    Plan plan;
    bool ok = EXPECT(plan_of(network, &best->tours, &plan));
    Score checked = plan.totals.score, written = score_as_written(network->problem, &plan);
    double value = network_value(network, &checked), driven = 0;
    for (int t = 0; t < best->tours.count; t++)
        driven += drive(network, &best->tours.items[t], NULL).value;
    ok &= EXPECT(checked.unassigned == best->standing.absent && checked.vehicles == best->standing.vehicles);
    ok &= EXPECT(written.cost == checked.cost && written.distance == checked.distance &&
                 written.tardiness == checked.tardiness);
    driven += plan.totals.costs[COST_PENALTIES];
    ok &= EXPECT_NEAR(driven, best->standing.value);
    /* Under traffic, the final pass may find better departures. */
    ok &= network->problem->travel.step_count > 1 ? EXPECT(value <= driven + 1e-6 + 1e-9 * driven)
                                                  : EXPECT_NEAR(value, driven);
    plan_free(&plan);
    return ok;
}

static void predicted_checked_and_written_costs_agree_for_any_features(void) {
    int strategies = 1;
    while (BUILT_IN_NAMES[strategies])
        strategies++;
    for (int trial = 0; trial < trials(400); trial++) {
        const char *name = BUILT_IN_NAMES[trial % strategies];
        Random random = {(uint64_t)trial};
        Problem *problem =
            random_problem(&random, random_between(&random, 1, 25), 4,
                           (unsigned)random_bits(&random) & ((trial % 5 > 1 ? ALL_EXTRAS : CONSTANT_EXTRAS) |
                                                             (trial % 4 ? (unsigned)FLEET_RULES : 0)));
        Network *network = network_new(problem, DISTANCES_IN_TABLE);
        Search *search = run(network, name, 1, strcmp(name, "shake-and-tabu") == 0 ? 20 : 300);
        if (!prediction_holds(network, search_best(search)))
            show(problem, trial);
        search_free(search);
        line_network_free(network);
    }
}

static bool books_match_routes(const Solution *solution) {
    const Network *network = solution->network;
    int served = 0, booked = 0;
    bool ok = true;
    for (int r = 0; r < solution->route_count; r++) {
        for (int i = 1; i < solution->routes[r].size - 1; i++) {
            int site = solution->routes[r].visits[i].site, customer = network->sites[site].customer;
            served += customer != NONE;
            ok &= customer == NONE || (solution->route_of[customer] == r && solution->site_of[customer] == site &&
                                       solution->route_at[site] == r);
        }
    }
    for (int site = 0; site < network->first_station; site++)
        booked += solution->route_at[site] != NONE;
    int skipped = 0;
    for (int c = 0; c < network->problem->customer_count; c++)
        skipped += solution->is_skipped[c];
    return ok && booked == served && served + skipped + solution->absent.count == network->problem->customer_count;
}

static void after_each_iteration_kept_or_undone_the_books_say_where_everyone_is(void) {
    for (int trial = 0; trial < trials(40); trial++) {
        Random random = {(uint64_t)trial};
        Network *network =
            network_new(random_problem(&random, 30, 4, (unsigned)random_bits(&random) & ALL_RULES), DISTANCES_IN_TABLE);
        Search *search = begin(network, trial % 2 ? "strings" : "overdraft", 1);
        bool ok = true;
        for (int step = 0; step < 300; step++) {
            search_step(search, step / 300.0);
            ok &= books_match_routes(&search->alns.state->solution);
        }
        if (!EXPECT(ok))
            show(network->problem, trial);
        search_free(search);
        line_network_free(network);
    }
}

static bool have_same_tours(const Tours *a, const Tours *b) {
    bool same = a->count == b->count;
    for (int t = 0; same && t < a->count; t++)
        same = a->items[t].size == b->items[t].size &&
               memcmp(a->items[t].sites, b->items[t].sites, (size_t)a->items[t].size * sizeof(int)) == 0;
    return same;
}

static void the_portable_filter_gives_the_same_plans_as_the_wide_one(void) {
    for (int trial = 0; trial < trials(20); trial++) {
        Random random = {(uint64_t)trial};
        Network *network = network_new(random_problem(&random, 60, 4, (unsigned)random_bits(&random) & CONSTANT_EXTRAS),
                                       DISTANCES_IN_TABLE);
        const char *name = trial % 2 ? "strings" : "overdraft";
        Search *usual = run(network, name, 1, 300), *portable = begin(network, name, 1);
        portable->alns.state->inserter->constant_time_positions.wide = false;
        portable->alns.state->inserter->general_positions.wide = false;
        EXPECT(have_same_tours(&search_best(usual)->tours, &search_best(go_on(portable, 300))->tours));
        search_free(usual);
        search_free(portable);
        line_network_free(network);
    }
}

static bool proofs_hold(const Network *network, const Tours *tours) {
    Reason *proven = diagnose_customers(network);
    bool ok = true;
    for (int t = 0; t < tours->count; t++) {
        for (int i = 0; i < tours->items[t].size; i++) {
            int customer = network->sites[tours->items[t].sites[i]].customer;
            ok = ok && (customer == NONE || proven[customer] == REASON_NO_ROOM);
        }
    }
    free(proven);
    return ok;
}

static void tiny_problems_are_solved_no_worse_than_by_enumeration(void) {
    for (int trial = 0; trial < trials(60); trial++) {
        Random random = {(uint64_t)trial};
        Problem *problem = random_problem(&random, MOST_ENUMERATED, 2, (unsigned)random_bits(&random) & ALL_EXTRAS);
        Network *network = network_new(problem, DISTANCES_IN_TABLE);
        Search *search = run(network, "strings", 1, 20000);
        Score enumerated = enumerate_best(network);
        Plan plan;
        bool valid = plan_of(network, &search_best(search)->tours, &plan);
        const Score *found = &plan.totals.score;
        /* It is the coordinator that breaks ties by cost, duration and arrivals. */
        Score untied = {found->unassigned, found->vehicles, found->distance, found->tardiness,
                        problem->objective == OBJECTIVE_COST ? found->cost : 0};
        if (!EXPECT(valid && score_compare(problem->objective, &untied, &enumerated) <= 0 &&
                    proofs_hold(network, &search_best(search)->tours))) {
            printf("found %d %d %g %g %g, enumerated %d %d %g %g %g\n", found->unassigned, found->vehicles,
                   found->distance, found->tardiness, found->cost, enumerated.unassigned, enumerated.vehicles,
                   enumerated.distance, enumerated.tardiness, enumerated.cost);
            show(problem, trial);
        }
        plan_free(&plan);
        search_free(search);
        line_network_free(network);
    }
}

/* Greedy insertion pairs neighbours and needs three vans; the loads fit two only across the depot. */
#define PACKING                                                                               \
    "'vehicles': [{'id': 'van', 'start': '0', 'capacity': 10}], 'customers': ["               \
    "{'id': 'A', 'location': '80', 'demand': 4}, {'id': 'B', 'location': '90', 'demand': 4}," \
    "{'id': 'C', 'location': '-10', 'demand': 6}, {'id': 'D', 'location': '-20', 'demand': 6}]"

static void the_objective_decides_between_fewer_vehicles_and_less_distance(void) {
    Network *fleet_first = line_network(PACKING), *distance_only = line_network("'objective': 'distance'," PACKING);
    Search *few = run(fleet_first, "strings", 1, 2000), *short_way = run(distance_only, "strings", 1, 2000);
    EXPECT(search_best(few)->standing.vehicles == 2 && search_best(few)->standing.value == 2 * (80 + 90 + 10 + 20));
    EXPECT(search_best(short_way)->standing.vehicles == 3 &&
           search_best(short_way)->standing.value == 2 * (90 + 10 + 20));
    search_free(few);
    search_free(short_way);
    line_network_free(fleet_first);
    line_network_free(distance_only);
}

static void a_smaller_fleet_that_is_longer_is_held_for_a_cycle_and_then_given_up(void) {
    Network *network = line_network("'objective': 'distance'," PACKING);
    Search *search = begin(network, "strings", 1);
    int held = 0, broken = 0, released = 0;
    for (int step = 0; step < 5000; step++) {
        search_step(search, step / 5000.0);
        int vehicles = search->alns.state->solution.vehicles;
        held += search->alns.holds_fleet;
        broken += search->alns.holds_fleet && vehicles > 2;
        released += held && vehicles == 3;
    }
    EXPECT(held > 0 && broken == 0 && released > 0 && search_best(search)->standing.vehicles == 3);
    search_free(search);
    line_network_free(network);
}

static void with_time_to_spare_an_island_reaches_a_known_fleet_by_its_own_way(void) {
    Network *network = line_network(PACKING);
    Search *search = begin(network,
                           "{\"name\": \"timid\", \"fleet_share\": 0, \"acceptance\": {\"rule\": \"better\"},"
                           " \"stages\": [{\"remove\": [1, 1], \"destroy\": [\"random\"], \"repair\": [\"greedy\"]}]}",
                           1);
    Tours three = tours_of(network, "A B|C|D"), two = tours_of(network, "A C|B D");
    search_offer(search, &three);
    for (int step = 0; step < 1000; step++) {
        if (step == 20) {
            EXPECT(search_best(search)->standing.vehicles == 3);
            search_offer(search, &two);
        }
        search_step(search, step * 1e-6);
    }
    EXPECT(search_best(search)->standing.vehicles == 2 && search->adoptions == 1);
    tours_free(&three);
    tours_free(&two);
    search_free(search);
    line_network_free(network);
}

static void a_fresh_start_never_loses_the_best_plan(void) {
    Network *network = line_network(PACKING);
    Search *search = begin(network, "strings", 1);
    Standing best = search_best(search)->standing;
    int worse = 0, starts = 0;
    for (int step = 0; step < 5000; step++) {
        search_step(search, step / 5000.0);
        worse += state_compare(search->alns.state, search_best(search)->standing, best) > 0;
        starts += search->phase == PHASE_BUILD;
        best = search_best(search)->standing;
    }
    EXPECT(starts > 1 && worse == 0);
    search_free(search);
    line_network_free(network);
}

static void a_new_island_adopts_a_smaller_fleet_at_once_and_a_worse_plan_never(void) {
    Network *network = line_network(PACKING);
    Search *search = begin(network, "strings", 1);
    Tours three = tours_of(network, "A B|C|D"), two = tours_of(network, "A C|B D");
    search_offer(search, &three);
    EXPECT(search->adoptions == 1 && search_best(search)->standing.vehicles == 3);
    search_offer(search, &two);
    search_offer(search, &three);
    EXPECT(search->adoptions == 2 && search_best(search)->standing.vehicles == 2);
    tours_free(&three);
    tours_free(&two);
    search_free(search);
    line_network_free(network);
}

static void an_operator_that_earns_more_for_its_work_gains_weight(void) {
    OperatorUses uses = {{operator_use(operator_find("strings")), operator_use(operator_find("random")),
                          operator_use(operator_find("station"))},
                         3};
    Tally tallies[MOST_OPERATORS] = {{0}};
    Roulette roulette;
    Random random = {1};
    roulette_init(&roulette, &uses, 0, tallies);
    EXPECT(roulette.count == 2); /* without stations, station removal costs nothing */
    for (int i = 0; i < 5000; i++) {
        Slot *slot = roulette_spin(&roulette, &random);
        roulette_credit(slot, 1, slot == roulette.slots ? 10 : 100, false);
    }
    EXPECT(roulette.slots[0].weight > 4 * roulette.slots[1].weight && roulette.slots[1].weight > 0);
}

RUN_TESTS(TEST(predicted_checked_and_written_costs_agree_for_any_features),
          TEST(after_each_iteration_kept_or_undone_the_books_say_where_everyone_is),
          TEST(the_portable_filter_gives_the_same_plans_as_the_wide_one),
          TEST(tiny_problems_are_solved_no_worse_than_by_enumeration),
          TEST(the_objective_decides_between_fewer_vehicles_and_less_distance),
          TEST(a_smaller_fleet_that_is_longer_is_held_for_a_cycle_and_then_given_up),
          TEST(with_time_to_spare_an_island_reaches_a_known_fleet_by_its_own_way),
          TEST(a_fresh_start_never_loses_the_best_plan),
          TEST(a_new_island_adopts_a_smaller_fleet_at_once_and_a_worse_plan_never),
          TEST(an_operator_that_earns_more_for_its_work_gains_weight))
