#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

#define SKIP_CHANCE 0.01

/* A second customer often makes a route pay that the first alone would never open. */
#define NEW_ROUTE_CHANCE 0.02

typedef enum { AT_RANDOM, HEAVY_FIRST, FAR_FIRST, NEAR_FIRST, NARROW_FIRST, EARLY_FIRST, LATE_FIRST } Order;

static double sort_key(Workshop *workshop, Order order, int customer) {
    const Network *network = workshop->network;
    int index = network->problem->customers[customer].first_option;
    const Site *site = &network->sites[index];
    switch (order) {
    case HEAVY_FIRST:
        return -site->demand;
    case FAR_FIRST:
        return -network_distance(network, network->fleets->start, index);
    case NEAR_FIRST:
        return network_distance(network, network->fleets->start, index);
    case NARROW_FIRST:
        return site->due - site->opens;
    case EARLY_FIRST:
        return site->opens;
    case LATE_FIRST:
        return -site->due;
    case AT_RANDOM:
        break;
    }
    return 0;
}

/* Takes the pending customers into workshop->ranked, in the order of insertion. Steered ones go first. */
static int line_up(Workshop *workshop) {
    static const Order ORDERS[] = {AT_RANDOM,    AT_RANDOM,   AT_RANDOM, AT_RANDOM, HEAVY_FIRST,
                                   HEAVY_FIRST,  HEAVY_FIRST, FAR_FIRST, FAR_FIRST, NEAR_FIRST,
                                   NARROW_FIRST, EARLY_FIRST, LATE_FIRST};
    List *pending = &workshop->solution.pending;
    Order order = ORDERS[random_below(&workshop->random, COUNT_OF(ORDERS))];
    int count = pending->count;
    /* Ties go by the place in the shuffled list. */
    random_shuffle(&workshop->random, pending->items, count);
    for (int i = 0; i < count; i++) {
        bool steered = workshop->steers[pending->items[i]].site != NONE;
        workshop->ranked[i] = (Ranked){steered ? -INFINITY : sort_key(workshop, order, pending->items[i]), i};
    }
    ranked_sort(workshop->ranked, count);
    for (int i = 0; i < count; i++)
        workshop->ranked[i].item = pending->items[workshop->ranked[i].item];
    pending->count = 0;
    return count;
}

static bool insert_in_order(Workshop *workshop, bool thorough) {
    int count = line_up(workshop), next = 0;
    workshop->inserter->skip = SKIP_CHANCE;
    workshop->inserter->thorough = thorough;
    if (count && workshop->goal.most_absent != UNLIMITED && random_chance(&workshop->random, NEW_ROUTE_CHANCE))
        next += place_customer_alone(workshop, workshop->ranked[0].item);
    for (; next < count; next++)
        if (!place_customer(workshop, workshop->ranked[next].item))
            return false;
    return true;
}

bool repair_greedy(Workshop *workshop) { return insert_in_order(workshop, false); }

bool repair_thorough(Workshop *workshop) { return insert_in_order(workshop, true); }
