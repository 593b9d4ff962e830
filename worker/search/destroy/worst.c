#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

/* Weighs the customers of the routes near a random one, which in a small plan are all of them. */
void destroy_worst(Workshop *workshop, int count, const double *with) {
    const List *routes = workshop_routes_near(workshop, workshop_random_site(workshop));
    int length = 0;
    for (int r = 0; r < routes->count; r++) {
        const Route *route = &workshop->solution.routes[routes->items[r]];
        /* Any customer of a route that is late or breaks a limit shares the blame. */
        double blame = route_surplus(workshop->evaluator, route) / route->customers;
        for (int i = 1; i < route->size - 1; i++) {
            const Site *site = route_site(workshop->evaluator, route, i);
            double cost = with[WORST_BY] == BY_DETOUR ? stops_detour(workshop, route, i, i) + blame
                                                      : (1 + site->opens) * route->visits[i - 1].leg.distance;
            if (site->customer != NONE)
                workshop->ranked[length++] = (Ranked){-cost, site->customer};
        }
    }
    strike_ranked(workshop, length, count, with[WORST_BIAS]);
}
