#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

enum { TYPICAL_NEIGHBOUR = 10, CANDIDATES_A_LINK = 12 };

static double service_time(const SearchState *state, int site) {
    int customer = state->network->sites[site].customer;
    const Route *route = solution_route_of(&state->solution, customer);
    return route ? route_earliest_departure(route, solution_position(&state->solution, customer))
                 : state->network->sites[site].opens;
}

/* In time spent driving. Differences that are no time count in multiples of `unit`. */
static double unrelatedness(const SearchState *state, int from, int to, double unit, const double *with) {
    const Network *network = state->network;
    const Site *a = &network->sites[from], *b = &network->sites[to];
    double demands = a->demand + b->demand;
    double others =
        with[RELATED_DEMAND] * (demands > 0 ? 2 * fabs(a->demand - b->demand) / demands : 0) +
        with[RELATED_ROUTE] * (state->solution.route_of[a->customer] == state->solution.route_of[b->customer]) +
        with[RELATED_METHOD] * (a->kind != b->kind);
    double timing =
        with[RELATED_TIME] > 0 ? with[RELATED_TIME] * fabs(service_time(state, from) - service_time(state, to)) : 0;
    return network_time(network, from, to) + timing + with[RELATED_OPENING] * fabs(a->opens - b->opens) + unit * others;
}

/* Removes `count` of the `weighed` nearest customers that are still in their routes. */
static void remove_related(SearchState *state, int site, int weighed, int count, const double *with) {
    const Network *network = state->network;
    const Solution *solution = &state->solution;
    const int *neighbours = neighbours_of(&state->neighbours, site);
    double unit = network_time(network, site, neighbours[imin(TYPICAL_NEIGHBOUR, state->neighbours.length - 1)]);
    int length = 0;
    for (int i = 0; i < state->neighbours.length && length < weighed; i++) {
        int customer = network->sites[neighbours[i]].customer;
        if (solution->site_of[customer] == neighbours[i] && !solution_is_removed(solution, customer))
            state->ranked[length++] = (Ranked){unrelatedness(state, site, neighbours[i], unit, with), customer};
    }
    remove_ranked(state, length, count, with[RELATED_BIAS]);
}

void destroy_related(SearchState *state, int count, const double *with) {
    const List *pending = &state->solution.pending;
    int site = state_random_site(state), first = pending->count;
    if (with[RELATED_TO] == TO_SEED) {
        remove_related(state, site, 2 * count, count, with);
        return;
    }
    for (int i = 0; i < count; i++) {
        remove_related(state, site, CANDIDATES_A_LINK, 1, with);
        if (pending->count > first)
            site = state->solution.site_of[pending->items[random_between(&state->random, first, pending->count - 1)]];
    }
}
