/* Starts, repairs and moves, each on a case that can be checked by eye. */
#include "tests/support/harness.h"
#include "tests/support/one_operator.h"
#include "worker/search/local_search.h"
#include "worker/search/penalty_control.h"

static Phrase finish(SearchState *state) {
    Phrase text = routes_text(state);
    state_done(state);
    return text;
}

static Phrase started(const char *members, const char *entry) {
    SearchState *state = state_with(members, "", false);
    OperatorUse use = use_of(OPERATOR_START, entry);
    implementation_find(use.info->name)->start(state, use.with);
    return finish(state);
}

#define LOADS(a, b, c, d)                                                                  \
    "'customers': [" AT(A, 10, ", 'demand': 1" a) "," AT(B, 20, ", 'demand': 1" b) "," AT( \
        C, 30, ", 'demand': 1" c) "," AT(D, 40, ", 'demand': 1" d) "]"

static void each_start_fills_routes_in_its_own_order(void) {
    const char *plain = OPEN_VANS(", 'capacity': 3") LOADS("", "", "", "");
    const char *timed = OPEN_VANS(", 'capacity': 3")
        LOADS(", 'window': [200, 400]", ", 'window': [0, 300]", ", 'window': [0, 200]", ", 'window': [0, 100]");
    EXPECT_TEXT(started(plain, "'nearest-neighbour'"), "A B C|D");
    EXPECT_TEXT(started(timed, "{'name': 'nearest-neighbour', 'urgency': 0}"), "A|B C D");
    EXPECT_TEXT(started(timed, "'due-date'"), "A|D C B");
    EXPECT_TEXT(started(OPEN_VANS("") IN_A_ROW, "'cheapest'"), "A B C D");
    EXPECT_TEXT(started(OPEN_VANS(", 'capacity': 2") "'customers': [" AT(A, 10, ", 'demand': 1") "," AT(
                            B, -20, ", 'demand': 1") "," AT(C, -30, ", 'demand': 1") "]",
                        "'farthest-seed'"),
                "A|B C");
    EXPECT_TEXT(started(plain, "{'name': 'ant-colony', 'nearness': 1}"), "A|B C D");
}

static void savings_join_the_farthest_neighbours_first_and_a_short_fleet_takes_the_fullest_routes(void) {
    EXPECT_TEXT(
        started(VANS(", 'capacity': 2") LOADS("", "", ", 'window': [99, 999]", ", 'window': [0, 40]"), "'savings'"),
        "A B|D C");
    EXPECT_TEXT(started(VANS(", 'capacity': 3, 'count': 1") LOADS("", "", "", ""), "'savings'"), "B C D");
}

static void the_default_start_lines_up_the_farthest_customer_first(void) {
    SearchState *state =
        state_with(VANS("") "'customers': [" AT(A, 20, "") "," AT(B, -30, "") "," AT(C, 10, "") "]", "", false);
    start_far_first(state, NULL);
    EXPECT(memcmp(state->solution.absent.items, (int[]){2, 0, 1}, sizeof(int[3])) == 0);
    state_done(state);
}

/* The customers that are not in `routes` are pending, in the problem's order. */
static Phrase repaired(const char *members, const char *routes, bool penalised, const char *entry) {
    SearchState *state = state_with(members, routes, penalised);
    Solution *solution = &state->solution;
    OperatorUse use = use_of(OPERATOR_REPAIR, entry);
    for (int a = 0; a < solution->absent.count; a++)
        list_push(&solution->pending, solution->absent.items[a]);
    solution->absent.count = 0;
    Tour first = route_tour(solution->routes, state->sites[0]);
    solution_replace(solution, solution->routes, &first);
    EXPECT(implementation_find(use.info->name)->repair(state, use.with));
    return finish(state);
}

static void greedy_insertion_adds_the_station_or_the_reload_that_it_needs(void) {
    EXPECT_TEXT(repaired(OPEN_VANS(BATTERY(25) ", 'count': 1") "'stations': [" CHARGER(S, 20) "], 'customers': [" AT(
                             A, 10, "") "," AT(B, 30, "") "," AT(C, 40, "") "]",
                         "A", false, "{'name': 'greedy', 'skip': 0}"),
                "A S B C");
    EXPECT_TEXT(repaired(OPEN_VANS(", 'count': 1, 'capacity': 1, 'reload': 5") "'customers': [" AT(
                             A, 10, ", 'demand': 1") "," AT(B, 20, ", 'demand': 1") "]",
                         "A", false, "'greedy'"),
                "A reload B");
}

static void only_a_thorough_repair_finds_two_stations_in_a_row(void) {
    const char *far = OPEN_VANS(BATTERY(25) ", 'count': 1") "'stations': [" CHARGER(S, 20) "," CHARGER(
        T, 40) "], 'customers': [" AT(A, 10, "") "," AT(B, 60, "") "]";
    EXPECT_TEXT(repaired(far, "A", false, "'greedy'"), "A");
    EXPECT_TEXT(repaired(far, "A", false, "'thorough'"), "A S T B");
}

/* Each route has room for one more. C is about as well off in either, but D only behind B. */
#define RIVALS                                                                                             \
    OPEN_VANS(", 'count': 2, 'capacity': 2")                                                               \
    "'customers': [" AT(A, -10, ", 'demand': 1, 'window': [0, 15]") "," AT(B, 20, ", 'demand': 1") "," AT( \
        C, 10, ", 'demand': 1, 'window': [0, 99]") "," AT(D, 40, ", 'demand': 1, 'window': [0, 50]") "]"

static void the_order_of_insertion_decides_who_gets_the_last_room(void) {
    EXPECT_TEXT(repaired(RIVALS, "A|B", false, "{'name': 'regret', 'depth': 2}"), "A C|B D");
    EXPECT_TEXT(repaired(RIVALS, "A|B", false, "{'name': 'regret', 'depth': 1}"), "A|C B");
    EXPECT_TEXT(repaired(RIVALS, "A|B", false, "{'name': 'greedy', 'order': 'last-out', 'skip': 0}"), "A C|B D");
    EXPECT_TEXT(repaired(RIVALS, "A|B", false, "{'name': 'greedy', 'order': 'due', 'skip': 0}"), "A C|B D");
}

static void a_rule_picks_its_position_whatever_that_costs(void) {
    EXPECT_TEXT(repaired(OPEN_VANS("") IN_A_ROW, "A B C", false, "{'name': 'by-rule', 'rule': 'first-fit'}"),
                "D A B C");
    EXPECT_TEXT(repaired(OPEN_VANS("") LOADS("", "", ", 'window': [90, 999]", ""), "A B C", false,
                         "{'name': 'by-rule', 'rule': 'opening'}"),
                "A D B C");
}

static void station_insertion_takes_the_last_leg_that_helps_or_the_best_one(void) {
    const char *flat =
        OPEN_VANS(BATTERY(55)) "'stations': [" CHARGER(S, 10) "], 'customers': [" AT(A, 20, "") "," AT(B, 60, "") "]";
    EXPECT_TEXT(repaired(flat, "A B", true, "{'name': 'charge', 'rule': 'best'}"), "S A B");
    EXPECT_TEXT(repaired(flat, "A B", true, "{'name': 'charge', 'rule': 'greedy'}"), "A S B");
    EXPECT_HOLDS(repaired(flat, "A B", true, "{'name': 'charge', 'rule': 'random'}").text, "S ");
}

static double lowest_value(void *context) {
    SearchState *state = context;
    state->goal.ceiling = min(state->goal.ceiling, solution_standing(&state->solution).value);
    return state->goal.ceiling;
}

static void run_moves(SearchState *state, Method method, const char *entry) {
    Stage stage = {.method = method, .steps = 5, .tenure = 2};
    Tally tallies[MOST_OPERATORS] = {{0}};
    MoveEvaluation evaluation;
    LocalSearch search;
    stage.uses[OPERATOR_MOVE] = (OperatorUses){{use_of(OPERATOR_MOVE, entry)}, 1};
    for (int r = 0; r < state->solution.route_count; r++) {
        Tour tour = route_tour(&state->solution.routes[r], state->sites[0]);
        solution_replace(&state->solution, &state->solution.routes[r], &tour);
    }
    move_evaluation_init(&evaluation, state);
    local_search_init(&search, &evaluation, &stage, tallies);
    local_search_run(&search, (TabuObserver){state, lowest_value});
    local_search_free(&search);
    move_evaluation_free(&evaluation);
}

static Phrase descended(const char *members, const char *routes, bool penalised, const char *entry) {
    SearchState *state = state_with(members, routes, penalised);
    run_moves(state, METHOD_DESCENT, entry);
    return finish(state);
}

static void each_move_mends_its_own_kind_of_fault(void) {
    EXPECT_TEXT(descended(OPEN_VANS("") IN_A_ROW, "A C D B", false, "'relocate'"), "A B C D");
    EXPECT_TEXT(descended(OPEN_VANS("") IN_A_ROW, "A B|C D", false, "{'name': 'relocate', 'within': 'route'}"),
                "A B|C D");
    EXPECT_TEXT(descended(OPEN_VANS("") IN_A_ROW, "A B|C D", false, "{'name': 'relocate', 'length': 2}"), "A B C D");
    EXPECT_TEXT(descended(OPEN_VANS("") TWO_SIDES, "A D|C B", false, "'exchange'"), "A B|C D");
    EXPECT_TEXT(descended(OPEN_VANS("") IN_A_ROW, "A D C B", false, "'reverse'"), "A B C D");
    EXPECT_TEXT(descended(OPEN_VANS("") IN_A_ROW, "A C D B", false, "'three-opt'"), "A B C D");
    EXPECT_TEXT(descended(OPEN_VANS(", 'count': 2") TWO_SIDES, "A D|C B", false, "'exchange-tails'"), "A B|C D");
    EXPECT_TEXT(descended(OPEN_VANS("") TWO_SIDES, "A B C D", false, "'exchange-tails'"), "A B|C D");
    EXPECT_TEXT(descended(VANS("") "'customers': [{'id': 'A', 'options': [{'location': '50'}, {'location': '10'}]}]",
                          "A", false, "'switch-place'"),
                "A/1");
}

static void station_moves_add_drop_and_place_visits(void) {
    const char *problem = OPEN_VANS(BATTERY(35)) "'stations': [" CHARGER(S, 20) "," CHARGER(
        T, 30) "], 'customers': [" AT(A, 10, "") "," AT(B, 60, "") "]";
    EXPECT_TEXT(descended(problem, "A B", true, "'add-station'"), "A T B");
    EXPECT_TEXT(descended(problem, "S A T B", false, "'drop-station'"), "A T B");
    EXPECT_TEXT(descended(problem, "T A S B", true, "{'name': 'place-stations', 'among': 'near'}"), "A T B");
}

static void retiming_moves_a_route_out_of_the_rush_hour(void) {
    SearchState *state = state_with("'objective': 'cost', 'travel': {'metric': 'euclidean', 'speeds': [{'from': 0, "
                                    "'speed': 20}, {'from': 50, 'speed': 60}]},"
                                    "'vehicles': [{'id': 'van', 'start': '0', 'costs': {'driving': 60}}]," IN_A_ROW,
                                    "A B C D", false);
    for (int i = 0; i < 20; i++)
        run_moves(state, METHOD_DESCENT, "'retime'");
    EXPECT(state->solution.routes->departure == 50);
    state_done(state);
}

static void a_tabu_search_leaves_a_plan_that_no_move_improves(void) {
    SearchState *state = state_with(OPEN_VANS("") IN_A_ROW, "A B C D", false);
    run_moves(state, METHOD_TABU, "'exchange'");
    EXPECT(state->goal.ceiling == 40 && state->workspace->work > 0);
    EXPECT(solution_standing(&state->solution).value > 40);
    state_done(state);
}

static void a_broken_limit_grows_dearer_and_a_kept_one_cheaper(void) {
    SearchState *state =
        state_with(OPEN_VANS(", 'capacity': 3") LOADS("", "", "", ", 'window': [0, 35]"), "A B C D", true);
    PenaltyControl control = {.first = {10, 10, 10}};
    EXPECT_NEAR(state->solution.committed.value, 40 + 10 * 1 + 10 * 5);
    penalty_control_observe(&control, &(PenaltyRule){1, 2, 0.5}, &state->solution);
    EXPECT_NEAR(state->solution.committed.value, 40 + 20 * 1 + 20 * 5);
    EXPECT(state->workspace->penalties.weights.energy == 5);
    state_done(state);
}

static int fewest_routes(const char *members) {
    SearchState *state = state_with(members, "", false);
    int count = state_fewest_routes(state);
    state_done(state);
    return count;
}

static void the_loads_bound_the_fleet_unless_a_vehicle_reloads(void) {
    EXPECT(fewest_routes(VANS(", 'capacity': 2") LOADS("", "", "", "")) == 2);
    EXPECT(fewest_routes(VANS(", 'capacity': 1.5") LOADS("", "", "", "")) == 3);
    EXPECT(fewest_routes(VANS("") LOADS("", "", "", "")) == 1);
    EXPECT(fewest_routes(VANS(", 'capacity': 2, 'reload': 0") LOADS("", "", "", "")) == 1);
}

static void the_worker_implements_the_catalogue(void) {
    EXPECT(IMPLEMENTATION_COUNT == OPERATOR_COUNT);
    for (const OperatorInfo *info = OPERATORS; info < OPERATORS + OPERATOR_COUNT; info++) {
        const Operator *found = implementation_find(info->name);
        REQUIRE(found != NULL);
        const bool has[] = {found->start, found->destroy, found->repair, found->move};
        EXPECT(has[info->kind]);
    }
}

RUN_TESTS(TEST(each_start_fills_routes_in_its_own_order), TEST(the_default_start_lines_up_the_farthest_customer_first),
          TEST(savings_join_the_farthest_neighbours_first_and_a_short_fleet_takes_the_fullest_routes),
          TEST(greedy_insertion_adds_the_station_or_the_reload_that_it_needs),
          TEST(only_a_thorough_repair_finds_two_stations_in_a_row),
          TEST(the_order_of_insertion_decides_who_gets_the_last_room),
          TEST(a_rule_picks_its_position_whatever_that_costs),
          TEST(station_insertion_takes_the_last_leg_that_helps_or_the_best_one),
          TEST(each_move_mends_its_own_kind_of_fault), TEST(station_moves_add_drop_and_place_visits),
          TEST(retiming_moves_a_route_out_of_the_rush_hour), TEST(a_tabu_search_leaves_a_plan_that_no_move_improves),
          TEST(a_broken_limit_grows_dearer_and_a_kept_one_cheaper),
          TEST(the_loads_bound_the_fleet_unless_a_vehicle_reloads), TEST(the_worker_implements_the_catalogue))
