#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

void destroy_worst(Workshop *workshop, int count) {
    const List *routes = workshop_routes_near(workshop, workshop_random_site(workshop), false);
    int length = 0;
    for (int r = 0; r < routes->count; r++) {
        const Route *route = &workshop->solution.routes[routes->items[r]];
        for (const Visit *visit = route->visits + 1; visit < route->visits + route->size - 1; visit++) {
            int customer = workshop->network->sites[visit->site].customer;
            double direct = network_leg(workshop->network, route->fleet, visit[-1].site, visit[1].site).value;
            if (customer != NONE)
                workshop->ranked[length++] = (Ranked){direct - visit[-1].leg.value - visit->leg.value, customer};
        }
    }
    strike_ranked(workshop, length, count, 4);
}
