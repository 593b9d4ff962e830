#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

enum { TYPICAL_NEIGHBOUR = 10, CANDIDATES_A_LINK = 12 };

static double service_time(const Workshop *workshop, int site) {
    int customer = workshop->network->sites[site].customer;
    const Route *route = solution_route_of(&workshop->solution, customer);
    return route ? route->visits[solution_position(&workshop->solution, customer)].early
                 : workshop->network->sites[site].opens;
}

/* In time spent driving. Differences that are no time count in multiples of `unit`. */
static double unrelatedness(const Workshop *workshop, int from, int to, double unit, const double *with) {
    const Network *network = workshop->network;
    const Site *a = &network->sites[from], *b = &network->sites[to];
    double demands = a->demand + b->demand;
    double others =
        with[RELATED_DEMAND] * (demands > 0 ? 2 * fabs(a->demand - b->demand) / demands : 0) +
        with[RELATED_ROUTE] * (workshop->solution.route_of[a->customer] == workshop->solution.route_of[b->customer]) +
        with[RELATED_METHOD] * (a->kind != b->kind);
    double timing = with[RELATED_TIME] > 0
                        ? with[RELATED_TIME] * fabs(service_time(workshop, from) - service_time(workshop, to))
                        : 0;
    return network_leg(network, network->fleets, from, to).time + timing +
           with[RELATED_OPENING] * fabs(a->opens - b->opens) + unit * others;
}

/* Strikes `count` of the `weighed` nearest customers that are still in their routes. */
static void strike_related(Workshop *workshop, int site, int weighed, int count, const double *with) {
    const Network *network = workshop->network;
    const Solution *solution = &workshop->solution;
    const int *neighbours = neighbours_of(&workshop->neighbours, site);
    double unit = network_leg(network, network->fleets, site,
                              neighbours[imin(TYPICAL_NEIGHBOUR, workshop->neighbours.length - 1)])
                      .time;
    int length = 0;
    for (int i = 0; i < workshop->neighbours.length && length < weighed; i++) {
        int customer = network->sites[neighbours[i]].customer;
        if (solution->site_of[customer] == neighbours[i] && !solution_is_struck(solution, customer))
            workshop->ranked[length++] = (Ranked){unrelatedness(workshop, site, neighbours[i], unit, with), customer};
    }
    strike_ranked(workshop, length, count, with[RELATED_BIAS]);
}

void destroy_related(Workshop *workshop, int count, const double *with) {
    const List *pending = &workshop->solution.pending;
    int site = workshop_random_site(workshop), first = pending->count;
    if (with[RELATED_TO] == TO_SEED) {
        strike_related(workshop, site, 2 * count, count, with);
        return;
    }
    for (int i = 0; i < count; i++) {
        strike_related(workshop, site, CANDIDATES_A_LINK, 1, with);
        if (pending->count > first)
            site = workshop->solution
                       .site_of[pending->items[random_between(&workshop->random, first, pending->count - 1)]];
    }
}
