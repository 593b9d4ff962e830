/* The rules of load, time and energy, and the shared limits, against sums by hand. */
#include "common/route/shared_limits.h"
#include "common/rules/load.h"
#include "tests/support/harness.h"
#include "tests/support/problems.h"

static const Site SHOP = {.opens = 50, .closes = 80, .due = 70, .service = 10, .demand = 4, .kind = SITE_DELIVERY};
static const Site CHARGER = {.closes = INFINITY, .due = INFINITY, .service = 2, .kind = SITE_CHARGER};

static void loads_add_up_until_a_reload(void) {
    Vehicle van = {.capacity = {10}};
    LoadSegment two = load_extend(load_at(&SHOP), &SHOP), three = load_join(two, load_at(&SHOP));
    EXPECT_NEAR(load_overload(two, &van), -2);
    EXPECT_NEAR(load_overload(three, &van), 2);
    EXPECT_NEAR(load_aboard(load_after(three, two)), 4);
    EXPECT(load_is_empty(load_extend(three, &(Site){.kind = SITE_RELOAD})));
    EXPECT(load_fits_in(load_room(two, &van), (LoadSegment){2}) && !load_fits_in(load_room(two, &van), load_at(&SHOP)));
    EXPECT(!load_fits_in(LOAD_NO_ROOM, (LoadSegment){0}));
}

static void the_peak_counts_what_is_still_to_deliver_and_what_has_been_collected(void) {
    Cargo delivery = cargo_of(8, 0), pickup = cargo_of(0, 9);
    EXPECT_NEAR(cargo_join(delivery, pickup).peak, 9);
    EXPECT_NEAR(cargo_join(pickup, delivery).peak, 17);
}

/* The shop opens at 50 and takes 10, and the way there and back is 20 each. */
static void a_route_waits_only_if_it_may_not_leave_late_enough(void) {
    DurationSegment rest = duration_join(duration_at(&SHOP), 20, duration_in(ALWAYS, 0));
    DurationSegment free = duration_join(duration_in(ALWAYS, 0), 20, rest);
    EXPECT(free.busy == 50 && free.ready == 80 && free.latest == 60 && duration_least_waiting(free) == 0);
    EXPECT_NEAR(duration_least_waiting(duration_join(duration_in((Window){0, 5}, 0), 20, rest)), 25);
}

static void an_early_vehicle_waits_and_a_late_one_is_set_back(void) {
    EXPECT_NEAR(time_extend(0, 20, &SHOP), 60);
    EXPECT_NEAR(time_extend(55, 20, &SHOP), 85);
    EXPECT_NEAR(time_extend_warped(75, 20, &SHOP), 90);
    EXPECT_NEAR(time_extend_back(200, 20, &SHOP), 80);
    EXPECT_NEAR(time_extend_back(100, 20, &SHOP), 70);
    EXPECT_NEAR(time_extend_back_warped(60, 20, &SHOP), 50);
    EXPECT_NEAR(time_join(60, 20, 75), 5);
}

/* A battery of 30 starts with 10, and a unit of distance takes one of time and one of energy. */
static void a_wait_is_spent_charging_at_the_last_charger(void) {
    LinearBattery battery = {.drain = 1, .full = 30, .initial = 10, .policy = RECHARGE_PARTIAL};
    ForwardLabel label = forward_start(battery, ALWAYS);
    EXPECT(forward_extend(&label, battery, 10, 10, &CHARGER));
    EXPECT(label.time == 12 && label.energy == 0 && label.most_energy == 30);
    /* It charges 5 to get to the shop at 22, and could charge for 28 more before that opens. There is room for 25. */
    EXPECT(forward_extend(&label, battery, 5, 5, &SHOP));
    EXPECT(label.time == 60 && label.energy == 25 && label.most_energy == 25);
    EXPECT(labels_join(label, battery, 25, 25, backward_end(battery, (Window){0, 85})));
    EXPECT(!labels_join(label, battery, 25, 25, backward_end(battery, (Window){0, 84})));
    EXPECT(!labels_join(label, battery, 26, 26, backward_end(battery, ALWAYS)));
}

static bool limits_allow(const Network *network, const char *routes) {
    Tours tours = tours_of(network, routes);
    bool hold = limits_hold_for(network, &tours);
    tours_free(&tours);
    return hold;
}

static void routes_share_the_vehicles_and_the_slots(void) {
    Network *network = line_network(
        "'vehicles': [{'id': 'van', 'start': '0', 'count': 2}, {'id': 'lorry', 'start': '10', 'count': 9}], "
        "'lockers': [{'id': 'P', 'location': '10', 'capacity': 1}], "
        "'customers': [{'id': 'A', 'locker': 'P'}, {'id': 'B', 'locker': 'P'}, {'id': 'C', 'location': '20'}, "
        "{'id': 'D', 'location': '30'}]");
    EXPECT(limits_allow(network, "A C|D"));
    EXPECT(!limits_allow(network, "A|C|D"));
    EXPECT(!limits_allow(network, "A C|B"));
    line_network_free(network);
}

static void alike_types_share_their_vehicles(void) {
    Network *network = line_network(
        "'vehicles': [{'id': 'one', 'start': '0', 'count': 1}, {'id': 'other', 'start': '0', 'count': 1}], "
        "'customers': [{'id': 'A', 'location': '10'}, {'id': 'B', 'location': '20'}, {'id': 'C', 'location': '30'}]");
    EXPECT(network->usable_count == 1 && limits_allow(network, "A|B C") && !limits_allow(network, "A|B|C"));
    line_network_free(network);
}

RUN_TESTS(TEST(the_peak_counts_what_is_still_to_deliver_and_what_has_been_collected),
          TEST(a_route_waits_only_if_it_may_not_leave_late_enough), TEST(loads_add_up_until_a_reload),
          TEST(an_early_vehicle_waits_and_a_late_one_is_set_back), TEST(a_wait_is_spent_charging_at_the_last_charger),
          TEST(routes_share_the_vehicles_and_the_slots), TEST(alike_types_share_their_vehicles))
