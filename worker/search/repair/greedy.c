#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

#define USUAL_SKIP 0.01

/* A second customer often makes a route pay that the first alone would never open. */
#define NEW_ROUTE_CHANCE 0.02

typedef enum {
    AT_RANDOM,
    HEAVY_FIRST,
    FAR_FIRST,
    NEAR_FIRST,
    NARROW_FIRST,
    EARLY_FIRST,
    LATE_FIRST,
    DUE_FIRST,
    LAST_OUT_FIRST
} Order;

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
    case DUE_FIRST:
        return site->due;
    case LAST_OUT_FIRST:
    case AT_RANDOM:
        break;
    }
    return 0;
}

/* Takes the pending customers into workshop->ranked, in the order of insertion. Steered ones go first,
 * and ties to the one that is later on the list. */
static int line_up(Workshop *workshop, int wanted) {
    static const Order ORDERS[] = {AT_RANDOM,    AT_RANDOM,   AT_RANDOM, AT_RANDOM, HEAVY_FIRST,
                                   HEAVY_FIRST,  HEAVY_FIRST, FAR_FIRST, FAR_FIRST, NEAR_FIRST,
                                   NARROW_FIRST, EARLY_FIRST, LATE_FIRST};
    List *pending = &workshop->solution.pending;
    Order order = wanted == ORDER_MIXED      ? ORDERS[random_below(&workshop->random, COUNT_OF(ORDERS))]
                  : wanted == ORDER_DUE      ? DUE_FIRST
                  : wanted == ORDER_LAST_OUT ? LAST_OUT_FIRST
                                             : AT_RANDOM;
    int count = pending->count;
    if (order != LAST_OUT_FIRST)
        random_shuffle(&workshop->random, pending->items, count);
    for (int i = 0; i < count; i++) {
        bool steered = workshop->steers[pending->items[i]].site != NONE;
        workshop->ranked[i] = (Ranked){steered ? -INFINITY : sort_key(workshop, order, pending->items[i]), -i};
    }
    ranked_sort(workshop->ranked, count);
    for (int i = 0; i < count; i++)
        workshop->ranked[i].item = pending->items[-workshop->ranked[i].item];
    pending->count = 0;
    return count;
}

static bool insert_in_order(Workshop *workshop, int order, double skip, bool thorough, PositionRule *rule) {
    int count = line_up(workshop, order), next = 0;
    workshop->inserter->skip = skip;
    workshop->inserter->thorough = thorough;
    if (count && workshop->goal.most_absent != UNLIMITED && random_chance(&workshop->random, NEW_ROUTE_CHANCE))
        next += place_customer_alone(workshop, workshop->ranked[0].item);
    for (; next < count; next++)
        if (!place_customer(workshop, workshop->ranked[next].item, rule))
            return false;
    return true;
}

bool repair_greedy(Workshop *workshop, const double *with) {
    return insert_in_order(workshop, (int)with[GREEDY_ORDER], with[GREEDY_SKIP], false, NULL);
}

bool repair_as_usual(Workshop *workshop) { return insert_in_order(workshop, ORDER_MIXED, USUAL_SKIP, false, NULL); }

bool repair_thorough(Workshop *workshop, const double *with) {
    (void)with;
    return insert_in_order(workshop, ORDER_MIXED, USUAL_SKIP, true, NULL);
}

static double at_random(Inserter *inserter, const Candidate *candidate) {
    (void)candidate;
    return random_unit(inserter->random);
}

/* The leg to the customer, times when the next stop's window opens: short legs and early places are preferred. */
static double by_opening(Inserter *inserter, const Candidate *candidate) {
    const Network *network = inserter->evaluator->network;
    const Visit *visit = &candidate->route->visits[candidate->after];
    const Site *next = &network->sites[visit[1].site];
    return (1 + (next->customer == NONE ? visit->early : next->opens)) *
           network_leg(network, candidate->route->fleet, visit->site, candidate->site).distance;
}

/* The earliest position from which the next stop is reached in time even if this window is used to its end. */
static double first_fit(Inserter *inserter, const Candidate *candidate) {
    const Network *network = inserter->evaluator->network;
    int next = candidate->route->visits[candidate->after + 1].site;
    bool fits = network->sites[candidate->site].due +
                    network_leg(network, candidate->route->fleet, candidate->site, next).time <=
                network->sites[next].due;
    return candidate->after + (fits ? 0 : network->most_stops);
}

bool repair_by_rule(Workshop *workshop, const double *with) {
    static PositionRule *const RULES[] = {
        [RULE_RANDOM] = at_random, [RULE_OPENING] = by_opening, [RULE_FIRST_FIT] = first_fit};
    return insert_in_order(workshop, ORDER_RANDOM, 0, false, RULES[(int)with[BY_RULE_RULE]]);
}
