#include "tests/support/harness.h"
#include "tests/support/one_operator.h"
#include "tests/support/problems.h"
#include "worker/search/partition_crossover.h"
#include "worker/search/search.h"

static Snapshot snapshot_from(const SearchState *state, const char *routes) {
    Tours tours = tours_of(state->network, routes);
    Snapshot snapshot = snapshot_of(&state->solution, &tours);
    tours_free(&tours);
    return snapshot;
}

/* The routes afterwards, and their predicted value. */
static Phrase crossed(const char *members, const char *plan_routes, const char *parent_routes) {
    SearchState *state = state_with(members, "", false);
    Snapshot plan = snapshot_from(state, plan_routes), parent = snapshot_from(state, parent_routes);
    double before = plan.standing.value;
    bool better = partition_crossover(state, &plan, &parent);
    EXPECT(better == (plan.standing.value != before));
    solution_load(&state->solution, &plan.tours);
    Phrase text = phrase("%s: %g", routes_text(state).text, plan.standing.value);
    snapshot_free(&plan);
    snapshot_free(&parent);
    state_done(state);
    return text;
}

static void each_group_of_routes_comes_from_the_plan_that_serves_it_better(void) {
    EXPECT_TEXT(crossed(OPEN_VANS("") TWO_SIDES, "A B|D C", "B A|C D"), "A B|C D: 40");
    EXPECT_TEXT(crossed(OPEN_VANS("") TWO_SIDES, "A|B|C D", "A B|C|D"), "A B|C D: 40");
}

static void routes_that_share_customers_are_taken_or_left_together(void) {
    EXPECT_TEXT(crossed(OPEN_VANS("") TWO_SIDES, "B A|C D", "A|C D B"), "B A|C D: 50");
}

static void a_plan_that_leaves_a_customer_out_is_not_crossed(void) {
    EXPECT_TEXT(crossed(OPEN_VANS("") TWO_SIDES, "B A|C D", "A B|C"), "B A|C D: 50");
}

#define ACROSS_THE_DEPOT "'customers': [" AT(A, 10, "") "," AT(B, -20, "") "," AT(C, -10, "") "," AT(D, 30, "") "]"

static void the_mix_needs_no_more_vehicles_than_there_are(void) {
    EXPECT_TEXT(crossed(OPEN_VANS(", 'count': 4") ACROSS_THE_DEPOT, "A|B|C D", "A B|C|D"), "A|B|C|D: 70");
    EXPECT_TEXT(crossed(OPEN_VANS(", 'count': 3") ACROSS_THE_DEPOT, "A|B|C D", "A B|C|D"), "A|B|C D: 80");
}

static Strategy strings(void) {
    Strategy strategy;
    REQUIRE(strategy_load("strings", &strategy, &(Error){0}));
    return strategy;
}

/* The routes after many route crossovers, and nothing else. */
static Phrase exchanged(const char *members, const char *routes, const char *parent_routes) {
    SearchState *state = state_with(members, routes, false);
    Strategy strategy = strings();
    Tours tours = tours_of(state->network, parent_routes);
    Parent parent = parent_new(state, &tours);
    Alns alns;
    alns_init(&alns, state, &strategy);
    for (int i = 0; i < 50; i++)
        alns_cross(&alns, &parent);
    Phrase text = phrase("%s: %g", routes_text(state).text, alns.crossover_gain);
    alns_free(&alns);
    parent_free(&parent);
    tours_free(&tours);
    state_done(state);
    return text;
}

static void a_worse_parent_that_leaves_customers_out_still_gives_its_good_route(void) {
    EXPECT_TEXT(exchanged(OPEN_VANS("") TWO_SIDES, "B A|C D", "A B|D"), "A B|C D: 10");
}

static void a_customer_that_the_parents_routes_lack_is_inserted_again(void) {
    EXPECT_TEXT(exchanged(OPEN_VANS("") IN_A_ROW, "D C B A", "A|B C"), "A|B C D: 20");
}

static void a_plan_gains_a_customer_from_its_parent(void) {
    EXPECT_TEXT(exchanged(OPEN_VANS("") TWO_SIDES, "A B|C", "C D"), "A B|C D: 0");
}

static void routes_of_a_parent_that_are_not_feasible_or_too_many_are_passed_over(void) {
    EXPECT_TEXT(exchanged(OPEN_VANS(", 'shift': [0, 25]") TWO_SIDES, "A|B|C D", "B A"), "A|B|C D: 0");
    EXPECT_TEXT(exchanged(OPEN_VANS(", 'count': 1") TWO_SIDES, "A B C D", "A B|C D"), "A B C D: 0");
}

/* The search has time for many cycles, and so does not adopt the migrant yet. */
static void a_migrant_that_was_recombined_is_reported_at_once(void) {
    Network *network = line_network(OPEN_VANS("") TWO_SIDES);
    Strategy strategy = strings();
    Search *search = search_new(network, NULL, &strategy, 1);
    Tours own = tours_of(network, "A B|D C"), migrant = tours_of(network, "B A|C D");
    search_offer(search, &own);
    search_offer(search, &migrant);
    EXPECT(search->adoptions == 1 && search_best(search)->standing.value == 40);
    tours_free(&own);
    tours_free(&migrant);
    search_free(search);
    line_network_free(network);
}

RUN_TESTS(TEST(a_worse_parent_that_leaves_customers_out_still_gives_its_good_route),
          TEST(a_customer_that_the_parents_routes_lack_is_inserted_again),
          TEST(a_plan_gains_a_customer_from_its_parent),
          TEST(routes_of_a_parent_that_are_not_feasible_or_too_many_are_passed_over),
          TEST(a_migrant_that_was_recombined_is_reported_at_once),
          TEST(each_group_of_routes_comes_from_the_plan_that_serves_it_better),
          TEST(routes_that_share_customers_are_taken_or_left_together),
          TEST(a_plan_that_leaves_a_customer_out_is_not_crossed), TEST(the_mix_needs_no_more_vehicles_than_there_are))
