#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

/* The share of positions that an insertion passes over, to vary its result (Christiaens and Vanden Berghe 2020). */
#define USUAL_SKIP 0.01

/* A second customer often makes a route pay that the first alone would never open. Set by judgement, not tuned. */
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

static double sort_key(SearchState *state, Order order, int customer) {
    const Network *network = state->network;
    int index = network_sites_of(network, customer).first;
    const Site *site = &network->sites[index];
    switch (order) {
    case HEAVY_FIRST:
        return -max(site->demand, site->pickup);
    case FAR_FIRST:
        return -state->depot_distances[index];
    case NEAR_FIRST:
        return state->depot_distances[index];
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

/* Takes the pending customers into state->ranked, in the order of insertion. Those with a preferred site go first,
 * and ties to the one that is later on the list. */
static int order_pending(SearchState *state, int wanted) {
    static const Order ORDERS[] = {AT_RANDOM,    AT_RANDOM,   AT_RANDOM, AT_RANDOM, HEAVY_FIRST,
                                   HEAVY_FIRST,  HEAVY_FIRST, FAR_FIRST, FAR_FIRST, NEAR_FIRST,
                                   NARROW_FIRST, EARLY_FIRST, LATE_FIRST};
    List *pending = &state->solution.pending;
    Order order = wanted == ORDER_MIXED      ? ORDERS[random_below(&state->random, COUNT_OF(ORDERS))]
                  : wanted == ORDER_DUE      ? DUE_FIRST
                  : wanted == ORDER_LAST_OUT ? LAST_OUT_FIRST
                                             : AT_RANDOM;
    int count = pending->count;
    if (order != LAST_OUT_FIRST)
        random_shuffle(&state->random, pending->items, count);
    for (int i = 0; i < count; i++) {
        bool preferring = state->preferences[pending->items[i]].site != NONE;
        state->ranked[i] = (Ranked){preferring ? -INFINITY : sort_key(state, order, pending->items[i]), -i};
    }
    ranked_sort(state->ranked, count);
    for (int i = 0; i < count; i++)
        state->ranked[i].item = pending->items[-state->ranked[i].item];
    pending->count = 0;
    state_sort_by_importance(state, count);
    return count;
}

static bool insert_in_order(SearchState *state, int order, double skip, bool thorough, PositionRule *rule) {
    int count = order_pending(state, order), next = 0;
    state->inserter->skip = skip;
    state->inserter->thorough = thorough;
    if (count && state->goal.most_absent != UNLIMITED && random_chance(&state->random, NEW_ROUTE_CHANCE))
        next += place_customer_alone(state, state->ranked[0].item);
    for (; next < count; next++)
        if (!place_customer(state, state->ranked[next].item, rule))
            return false;
    return true;
}

bool repair_greedy(SearchState *state, const double *with) {
    return insert_in_order(state, (int)with[GREEDY_ORDER], with[GREEDY_SKIP], false, NULL);
}

bool repair_as_usual(SearchState *state) { return insert_in_order(state, ORDER_MIXED, USUAL_SKIP, false, NULL); }

bool repair_thorough(SearchState *state, const double *with) {
    (void)with;
    return insert_in_order(state, ORDER_MIXED, USUAL_SKIP, true, NULL);
}

static double at_random(Inserter *inserter, const Candidate *candidate) {
    (void)candidate;
    return random_unit(inserter->random);
}

/* The leg to the customer, times when the next stop's window opens: short legs and early places are preferred. */
static double by_opening(Inserter *inserter, const Candidate *candidate) {
    const Network *network = inserter->workspace->network;
    const Visit *visit = &candidate->route->visits[candidate->after];
    const Site *next = &network->sites[visit[1].site];
    return (1 + (next->customer == NONE ? route_earliest_departure(candidate->route, candidate->after) : next->opens)) *
           leg_between(candidate->route->type, visit->site, candidate->site).distance;
}

/* The earliest position from which the next stop is reached in time even if this window is used to its end. */
static double first_fit(Inserter *inserter, const Candidate *candidate) {
    bool fits = route_leaves_time_after(candidate->route, candidate->after, candidate->site);
    return candidate->after + (fits ? 0 : inserter->workspace->network->most_stops);
}

bool repair_by_rule(SearchState *state, const double *with) {
    static PositionRule *const RULES[] = {
        [RULE_RANDOM] = at_random, [RULE_OPENING] = by_opening, [RULE_FIRST_FIT] = first_fit};
    return insert_in_order(state, ORDER_RANDOM, 0, false, RULES[(int)with[BY_RULE_RULE]]);
}
