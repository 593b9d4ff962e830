#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

/* Weighs the customers of the routes near a random one, which in a small plan are all of them. */
void destroy_worst(SearchState *state, int count, const double *with) {
    const List *routes = state_routes_near(state, state_random_site(state));
    int length = 0;
    for (int r = 0; r < routes->count; r++) {
        const Route *route = &state->solution.routes[routes->items[r]];
        /* Any customer of a route that is late or breaks a limit shares the blame. */
        double blame = route_surplus(state->workspace, route) / route->customers;
        for (int i = 1; i < route->size - 1; i++) {
            const Site *site = route_site(state->workspace, route, i);
            double cost = with[WORST_BY] == BY_DETOUR ? stops_detour(route, i, i) + blame
                                                      : (1 + site->opens) * route->visits[i - 1].leg.distance;
            if (site->customer != NONE)
                state->ranked[length++] = (Ranked){-cost, site->customer};
        }
    }
    remove_ranked(state, length, count, with[WORST_BIAS]);
}
