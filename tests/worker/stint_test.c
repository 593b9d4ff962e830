#include "tests/support/harness.h"
#include "tests/support/one_operator.h"
#include "tests/support/problems.h"
#include "worker/search/stint.h"

/* Of twenty stints that do nothing, those that begin with the route's last customer first. */
static int count_turned(const char *members) {
    Strategy strategy;
    REQUIRE(strategy_load("strings", &strategy, &(Error){0}));
    Network *network = line_network(members);
    Tours tours = tours_of(network, "A B");
    int turned = 0;
    for (int seed = 0; seed < 20; seed++) {
        Stint *stint = stint_new(network, &strategy, &tours, (Errand){.seed = seed});
        Tours result = stint_result(stint, false);
        REQUIRE(result.count == 1 && result.items->size == 4);
        turned += result.items->sites[1] == 1;
        tours_free(&result);
        stint_free(stint);
    }
    tours_free(&tours);
    line_network_free(network);
    return turned;
}

#define TWO(more) "'customers': [" AT(A, 10, more) "," AT(B, 20, "") "]"

static void a_route_is_sometimes_turned_but_only_where_that_costs_nothing(void) {
    int turned = count_turned(VANS("") TWO(""));
    EXPECT(turned > 0 && turned < 20);
    EXPECT(count_turned(OPEN_VANS("") TWO("")) == 0);
    EXPECT(count_turned(VANS("") TWO(", 'window': [0, 15]")) == 0);
}

RUN_TESTS(TEST(a_route_is_sometimes_turned_but_only_where_that_costs_nothing))
