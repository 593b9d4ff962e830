#include "worker/search/optional.h"

#include "worker/search/destroy/bias.h"

#define CLUSTER_CHANCE 0.06
#define RUN_CHANCE 0.03
/* The chance that an ordinary repair serves all that it can. Without that, a cluster that has been removed would never
 * come back, since its first customer alone does not pay. */
#define SERVE_ALL_CHANCE 0.15
/* A cluster has about as many customers as a removal, and with this chance twice as many, again and again. */
#define DOUBLING_CHANCE 0.35
enum { MOST_IN_CLUSTER = 400, ATTEMPTS = 16, MOST_NEIGHBOURS_ASKED = 12, LEAST_RECALLED = 4, RUN_ENDS_TRIED = 24 };

/* Recalls up to `most` skipped customers among the site's first neighbours. Returns how many. */
static int recall_near(SearchState *state, int site, int neighbours, int most) {
    const int *near = neighbours_of(&state->neighbours, site);
    int count = 0;
    for (int i = 0; i < imin(neighbours, state->neighbours.length) && count < most; i++)
        count += solution_recall(&state->solution, state->network->sites[near[i]].customer);
    return count;
}

static int first_site(const SearchState *state, int customer) {
    return network_sites_of(state->network, customer).first;
}

/* The cluster grows from a random skipped customer, by way of each member's neighbours. */
static bool recall_cluster(SearchState *state, int count) {
    const List *pending = &state->solution.pending;
    int first = pending->count, size = count;
    for (int i = 0; i < ATTEMPTS && pending->count == first; i++)
        solution_recall(&state->solution, state->customers.items[random_below(&state->random, state->customers.count)]);
    while (size < MOST_IN_CLUSTER && random_chance(&state->random, DOUBLING_CHANCE))
        size *= 2;
    for (int next = first; next < pending->count && pending->count - first < size; next++)
        recall_near(state, first_site(state, pending->items[next]), 2 * size, size - (pending->count - first));
    state->serves_all = true;
    return pending->count > first;
}

static bool may_drop(const SearchState *state, const Route *route, int position) {
    int customer = route_site(state->workspace, route, position)->customer;
    return position > 0 && position < route->size - 1 &&
           (customer == NONE || network_terms(state->network, customer)->optional);
}

static double penalty_at(const SearchState *state, const Route *route, int position) {
    int customer = route_site(state->workspace, route, position)->customer;
    return customer == NONE ? 0 : network_terms(state->network, customer)->penalty;
}

/* What skipping the stops would gain, by the legs alone. `sums` has the penalties up to each stop. */
static double gain_without(const Route *route, const Ranked *sums, int first, int last) {
    double saved = first == 1 && last == route->size - 2 ? route->value : stops_detour(route, first, last);
    return saved - (sums[last].key - sums[first - 1].key);
}

/* Skips the run of optional customers around a random stop that gains most, if any does. */
static bool drop_run(SearchState *state) {
    Route *route = state_random_route(state);
    int centre = route && route->customers ? random_between(&state->random, 1, route->size - 2) : 0, low = centre,
        high = centre;
    if (!centre || !may_drop(state, route, centre))
        return false;
    while (may_drop(state, route, low - 1))
        low--;
    while (may_drop(state, route, high + 1))
        high++;
    Ranked *sums = state->route_ranked;
    sums[low - 1].key = 0;
    for (int i = low; i <= high; i++)
        sums[i].key = sums[i - 1].key + penalty_at(state, route, i);
    int first = 0, last = 0;
    double best = 0;
    for (int a = low; a <= centre; a += random_between(&state->random, 1, 1 + (centre - low) / RUN_ENDS_TRIED)) {
        for (int b = high, step = 1 + (high - centre) / RUN_ENDS_TRIED; b >= centre;
             b -= random_between(&state->random, 1, step)) {
            double gain = gain_without(route, sums, a, b);
            first = gain > best ? a : first;
            last = gain > best ? b : last;
            best = max(best, gain);
        }
    }
    for (int i = first; first && i <= last; i++)
        solution_skip_stop(&state->solution, route, i);
    return first != 0;
}

bool optional_destroy(SearchState *state, int count) {
    double choice = random_unit(&state->random);
    bool done = choice < CLUSTER_CHANCE || !state->solution.vehicles
                    ? recall_cluster(state, count)
                    : choice < CLUSTER_CHANCE + RUN_CHANCE && drop_run(state);
    state->serves_all = done ? state->serves_all : random_chance(&state->random, SERVE_ALL_CHANCE);
    return done;
}

void optional_recall_near_pending(SearchState *state) {
    const List *pending = &state->solution.pending;
    int removed = pending->count, left = state->serves_all ? 0 : imax(LEAST_RECALLED, removed);
    int neighbours = random_between(&state->random, 2, MOST_NEIGHBOURS_ASKED),
        first = random_below(&state->random, imax(1, removed));
    for (int i = 0; i < removed && left > 0; i++)
        left -= recall_near(state, first_site(state, pending->items[(first + i) % removed]), neighbours, left);
}

void optional_skip_unprofitable(SearchState *state) {
    Solution *solution = &state->solution;
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        for (int i = 1; i < route->size - 1; i++) {
            int customer = route_site(state->workspace, route, i)->customer;
            if (customer == NONE || !solution->is_journalled[customer] || !may_drop(state, route, i) ||
                route->visits[i - 1].removed)
                continue;
            if ((route->customers == 1 ? route->value : stops_detour(route, i, i)) > penalty_at(state, route, i))
                solution_skip_stop(solution, route, i);
        }
    }
    solution_apply_removals(solution);
}
