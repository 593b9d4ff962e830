#include "tests/support/harness.h"
#include "tests/support/one_operator.h"
#include "tests/support/problems.h"
#include "worker/search/handover.h"

/* Of twenty handovers, those that begin with the route's last customer first. */
static int count_turned(const char *members) {
    Network *network = line_network(members);
    Tours tours = tours_of(network, "A B");
    int turned = 0;
    for (int seed = 0; seed < 20; seed++) {
        Tours result = handover_loosen(network, &tours, &(Random){(uint64_t)seed});
        REQUIRE(result.count == 1 && result.items->size == 4);
        turned += result.items->sites[1] == 1;
        tours_free(&result);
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
