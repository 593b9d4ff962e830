#include "tests/support/harness.h"
#include "tests/support/one_operator.h"

/* Destroys the plan many times over. What is left must always be among `outcomes`, and each of those must turn up. */
static void expect_outcomes(const char *members, const char *routes, bool penalised, const char *entry, int count,
                            const char *const *outcomes) {
    SearchState *state = state_with(members, routes, penalised);
    OperatorUse use = use_of(OPERATOR_DESTROY, entry);
    unsigned seen = 0;
    for (int trial = 0; trial < 300; trial++) {
        implementation_find(use.info->name)->destroy(state, count, use.with);
        solution_apply_removals(&state->solution);
        int found = find_word(routes_text(state).text, outcomes);
        if (!expect_that(found >= 0, phrase("%s leaves %s", entry, routes_text(state).text).text, __FILE__, __LINE__))
            break;
        seen |= 1U << found;
        state_clear_preferences(state);
        solution_undo(&state->solution);
    }
    for (int i = 0; outcomes[i]; i++)
        expect_that(seen >> i & 1, phrase("%s never leaves %s", entry, outcomes[i]).text, __FILE__, __LINE__);
    state_done(state);
}

#define LEAVES(members, routes, entry, count, ...) \
    expect_outcomes(members, routes, false, entry, count, WORDS(__VA_ARGS__))
#define LEAVES_PENALISED(members, routes, entry, count, ...) \
    expect_outcomes(members, routes, true, entry, count, WORDS(__VA_ARGS__))
#define THREE(a, b, c) "'customers': [" AT(A, 10, a) "," AT(B, 20, b) "," AT(C, 30, c) "]"

static void strings_take_a_run_of_stops_or_one_with_its_middle_spared(void) {
    LEAVES(VANS("") THREE("", "", ""), "A B C", "'strings'", 1, "B C", "A C", "A B", "A", "C", "B", "");
}

static void random_removal_can_take_anyone(void) {
    LEAVES(VANS("") THREE("", "", ""), "A B C", "'random'", 1, "B C", "A C", "A B");
}

static void worst_removal_takes_the_longest_detour_or_the_longest_leg_to_a_late_window(void) {
    LEAVES(OPEN_VANS("") IN_A_ROW, "A D B C", "{'name': 'worst', 'bias': 1e9}", 1, "A B C");
    LEAVES(OPEN_VANS("") THREE("", ", 'window': [90, 99]", ""), "A B C",
           "{'name': 'worst', 'by': 'late-opening', 'bias': 1e9}", 1, "A C");
}

static void related_removal_takes_neighbours_unless_they_differ_in_what_is_weighed(void) {
    const char *problem = VANS("") "'customers': [" AT(A, 10, ", 'demand': 1") "," AT(B, 20, ", 'demand': 9") "," AT(
        C, 70, ", 'demand': 1") "," AT(D, 80, ", 'demand': 9") "]";
    LEAVES(problem, "A C|B D", "{'name': 'related', 'time': 0, 'bias': 1e9}", 2, "A|B", "C|D");
    LEAVES(problem, "A B|C D", "{'name': 'related', 'time': 0, 'demand': 9, 'bias': 1e9}", 2, "A|C", "B|D");
    LEAVES(problem, "A C|B D", "{'name': 'related', 'time': 0, 'bias': 1e9, 'to': 'any-removed'}", 2, "A|B", "C|D");
}

static void route_removal_takes_the_route_that_its_rule_picks(void) {
    const char *late = "'windows': 'soft'," VANS("") THREE("", ", 'window': [0, 25]", "");
    LEAVES(late, "A|C B", "{'name': 'route', 'pick': 'random'}", 1, "A", "C B");
    LEAVES(late, "A|C B", "{'name': 'route', 'pick': 'shortest'}", 1, "C B");
    LEAVES(late, "A|C B", "{'name': 'route', 'pick': 'tardiest'}", 1, "A");
    LEAVES_PENALISED(VANS(BATTERY(50)) THREE("", "", ""), "A B|C", "{'name': 'route', 'pick': 'infeasible'}", 1, "A B");
}

static void violation_removal_cuts_a_route_at_its_first_fault(void) {
    LEAVES_PENALISED(OPEN_VANS(BATTERY(25)) IN_A_ROW, "A B C D", "{'name': 'violation', 'of': 'battery'}", 9, "A B");
    LEAVES_PENALISED(VANS("") THREE("", ", 'window': [0, 15]", ""), "A B C", "{'name': 'violation', 'of': 'window'}", 9,
                     "A");
}

static void tail_exchange_joins_each_head_to_the_other_tail(void) {
    LEAVES(VANS("") "'customers': [" AT(A, 10, "") "," AT(B, 20, "") "]", "A|B", "'tails'", 0, "A B", "B A");
}

#define TWO_CHARGERS(battery) OPEN_VANS(BATTERY(battery)) "'stations': [" CHARGER(S, 10) "," CHARGER(T, -10) "],"

static void station_removals_take_the_visit_with_or_without_customers_near_it(void) {
    LEAVES(TWO_CHARGERS(99) THREE("", "", ""), "S A B C", "{'name': 'station-vicinity'}", 2, "C");
    LEAVES(TWO_CHARGERS(99) THREE("", "", ""), "A|S B C", "{'name': 'station-vicinity', 'from': 'its-routes'}", 1,
           "A|C", "A|S C", "A|S B", "A", "S B C");
    LEAVES(TWO_CHARGERS(99) THREE("", "", ""), "A T B S C", "{'name': 'station-visits', 'pick': 'random'}", 1,
           "A B S C", "A T B C");
    LEAVES(TWO_CHARGERS(99) THREE("", "", ""), "S A T B C", "{'name': 'station-visits', 'pick': 'detour'}", 1,
           "S A B C");
    LEAVES(TWO_CHARGERS(65) THREE("", "", ""), "S A C T B", "{'name': 'station-visits', 'pick': 'idle'}", 1, "A T B");
    LEAVES(TWO_CHARGERS(99) "'customers': [" AT(A, 10, "") "]", "S A", "'station'", 1, "A", "");
}

static void stretch_removal_stops_at_a_station(void) {
    LEAVES(TWO_CHARGERS(99) THREE("", "", ""), "A S B C", "'stretch'", 1, "S B C", "A S C", "A S B");
}

#define LOCKER                                                                                                      \
    "'lockers': [" AT(P, 30, "") "], 'customers': [{'id': 'A', 'options': [{'location': '10'}, {'locker': 'P'}]}, " \
                                 "{'id': 'B', 'options': [{'location': '20'}, {'locker': 'P'}]}]"

/* The plan after one removal and a greedy repair. */
static Phrase after_repair(const char *members, const char *routes, const char *entry) {
    SearchState *state = state_with(members, routes, false);
    OperatorUse use = use_of(OPERATOR_DESTROY, entry);
    implementation_find(use.info->name)->destroy(state, 2, use.with);
    solution_apply_removals(&state->solution);
    repair_as_usual(state);
    Phrase text = routes_text(state);
    state_done(state);
    return text;
}

static void a_whole_locker_visit_opens_or_closes_in_one_move(void) {
    Phrase opened = after_repair(OPEN_VANS("") LOCKER, "A B", "'open-locker'");
    EXPECT(find_word(opened.text, WORDS("A/1 B/1", "B/1 A/1")) >= 0);
    EXPECT_TEXT(after_repair(OPEN_VANS("") LOCKER, "A/1 B/1", "{'name': 'close-locker', 'pick': 'detour'}"), "A B");
    Phrase kept = after_repair(OPEN_VANS("") LOCKER, "A/1 B/1", "{'name': 'close-locker', 'then': 'locker'}");
    EXPECT(find_word(kept.text, WORDS("A/1 B/1", "B/1 A/1")) >= 0);
}

static void a_customer_is_sent_to_its_other_place_even_if_that_is_dearer(void) {
    EXPECT_TEXT(after_repair(VANS("") "'customers': [{'id': 'A', 'options': [{'location': '10'}, {'location': '50'}]}]",
                             "A", "'other-place'"),
                "A/1");
}

static void shakes_change_the_plan_and_remove_no_one(void) {
    LEAVES(VANS("") LOCKER, "A|B", "{'name': 'switch-places', 'routes': 2}", 1, "A/1|B/1");
    LEAVES(VANS("") TWO_SIDES, "A B|C D", "'shift-customers'", 1, "A B C|D", "B|C D A", "A B|C D");
    LEAVES(VANS("") TWO_SIDES, "A B|C D", "'join-routes'", 1, "A B C D", "C D A B", "A B|C D");
}

static void a_route_that_changes_its_vehicle_sheds_what_no_longer_fits(void) {
    SearchState *state =
        state_with("'vehicles': [{'id': 'big', 'start': '0'}, {'id': 'small', 'start': '0', 'capacity': 2}]," THREE(
                       ", 'demand': 1", ", 'demand': 1", ", 'demand': 1"),
                   "A B C", false);
    destroy_other_vehicle(state, 0, NULL);
    EXPECT(state->solution.routes->type->index == 1 && state->solution.pending.count >= 1);
    state_done(state);
}

static void a_route_gets_another_departure(void) {
    SearchState *state = state_with(
        "'travel': {'metric': 'euclidean', 'speeds': [{'from': 0, 'speed': 20}, {'from': 100, 'speed': 60}]}," VANS("")
            IN_A_ROW,
        "A B C D", false);
    double latest = 0;
    for (int trial = 0; trial < 50; trial++) {
        destroy_other_departure(state, 1, NULL);
        latest = max(latest, state->solution.routes->departure);
        solution_apply_removals(&state->solution);
        solution_undo(&state->solution);
    }
    EXPECT(latest > 50 && latest <= 100 && state->solution.routes->departure == 0);
    state_done(state);
}

RUN_TESTS(TEST(strings_take_a_run_of_stops_or_one_with_its_middle_spared), TEST(random_removal_can_take_anyone),
          TEST(worst_removal_takes_the_longest_detour_or_the_longest_leg_to_a_late_window),
          TEST(related_removal_takes_neighbours_unless_they_differ_in_what_is_weighed),
          TEST(route_removal_takes_the_route_that_its_rule_picks),
          TEST(violation_removal_cuts_a_route_at_its_first_fault),
          TEST(tail_exchange_joins_each_head_to_the_other_tail),
          TEST(station_removals_take_the_visit_with_or_without_customers_near_it),
          TEST(stretch_removal_stops_at_a_station), TEST(a_whole_locker_visit_opens_or_closes_in_one_move),
          TEST(a_customer_is_sent_to_its_other_place_even_if_that_is_dearer),
          TEST(shakes_change_the_plan_and_remove_no_one),
          TEST(a_route_that_changes_its_vehicle_sheds_what_no_longer_fits), TEST(a_route_gets_another_departure))
