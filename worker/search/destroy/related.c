#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

/* A difference in time counts for this much of the same time spent driving. */
#define TIME_WEIGHT 0.2

static double service_time(const Workshop *workshop, int site) {
    int customer = workshop->network->sites[site].customer;
    const Route *route = solution_route_of(&workshop->solution, customer);
    return route ? route->visits[solution_position(&workshop->solution, customer)].early
                 : workshop->network->sites[site].opens;
}

void destroy_related(Workshop *workshop, int count) {
    const Network *network = workshop->network;
    int seed = workshop_random_site(workshop), length = 0;
    const int *neighbours = neighbours_of(&workshop->neighbours, seed);
    double time = service_time(workshop, seed);
    for (int i = 0; i < workshop->neighbours.length && length < 2 * count; i++) {
        int site = neighbours[i], customer = network->sites[site].customer;
        if (workshop->solution.site_of[customer] != site)
            continue;
        double apart = network_leg(network, network->fleets, seed, site).time +
                       TIME_WEIGHT * fabs(service_time(workshop, site) - time);
        workshop->ranked[length++] = (Ranked){apart, customer};
    }
    strike_ranked(workshop, length, count, 6);
}
