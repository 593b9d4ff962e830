#include "tests/support/harness.h"
#include "tests/support/one_operator.h"
#include "tests/support/problems.h"
#include "worker/search/graft.h"

static Snapshot snapshot_from(const Workshop *workshop, const char *routes) {
    Tours tours = tours_of(workshop->network, routes);
    Snapshot snapshot = snapshot_of(workshop->network, &tours, workshop->customers.count);
    tours_free(&tours);
    return snapshot;
}

/* The routes afterwards, and their predicted value. */
static Phrase grafted(const char *members, const char *stock_routes, const char *scion_routes) {
    Workshop *workshop = workshop_with(members, "", false);
    Snapshot stock = snapshot_from(workshop, stock_routes), scion = snapshot_from(workshop, scion_routes);
    double before = stock.standing.value;
    bool better = graft(workshop, &stock, &scion);
    EXPECT(better == (stock.standing.value != before));
    solution_load(&workshop->solution, &stock.tours);
    Phrase text = phrase("%s: %g", routes_text(workshop).text, stock.standing.value);
    snapshot_free(&stock);
    snapshot_free(&scion);
    workshop_done(workshop);
    return text;
}

static void each_group_of_routes_comes_from_the_plan_that_serves_it_better(void) {
    EXPECT_TEXT(grafted(OPEN_VANS("") TWO_SIDES, "A B|D C", "B A|C D"), "A B|C D: 40");
    EXPECT_TEXT(grafted(OPEN_VANS("") TWO_SIDES, "A|B|C D", "A B|C|D"), "A B|C D: 40");
}

static void routes_that_share_customers_are_taken_or_left_together(void) {
    EXPECT_TEXT(grafted(OPEN_VANS("") TWO_SIDES, "B A|C D", "A|C D B"), "B A|C D: 50");
}

static void a_plan_that_leaves_a_customer_out_is_not_grafted(void) {
    EXPECT_TEXT(grafted(OPEN_VANS("") TWO_SIDES, "B A|C D", "A B|C"), "B A|C D: 50");
}

#define ACROSS_THE_DEPOT "'customers': [" AT(A, 10, "") "," AT(B, -20, "") "," AT(C, -10, "") "," AT(D, 30, "") "]"

static void the_mix_needs_no_more_vehicles_than_there_are(void) {
    EXPECT_TEXT(grafted(OPEN_VANS(", 'count': 4") ACROSS_THE_DEPOT, "A|B|C D", "A B|C|D"), "A|B|C|D: 70");
    EXPECT_TEXT(grafted(OPEN_VANS(", 'count': 3") ACROSS_THE_DEPOT, "A|B|C D", "A B|C|D"), "A|B|C D: 80");
}

RUN_TESTS(TEST(each_group_of_routes_comes_from_the_plan_that_serves_it_better),
          TEST(routes_that_share_customers_are_taken_or_left_together),
          TEST(a_plan_that_leaves_a_customer_out_is_not_grafted), TEST(the_mix_needs_no_more_vehicles_than_there_are))
