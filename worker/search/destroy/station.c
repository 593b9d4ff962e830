#include "proto/strategy.h"
#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

/* A random one of the route's station visits, or NONE. */
static int random_station_visit(SearchState *state, const Route *route) {
    int position = NONE, seen = 0;
    for (int i = 1; i < route->size - 1; i++)
        if (site_is_station(route_site(state->workspace, route, i)) && random_below(&state->random, ++seen) == 0)
            position = i;
    return position;
}

void destroy_station(SearchState *state, int count, const double *with) {
    (void)with;
    Route *route = state_random_route(state);
    int position = route ? random_station_visit(state, route) : NONE;
    if (position == NONE) {
        destroy_strings(state, count, NULL);
        return;
    }
    int reach = (count + 2) / 3;
    int first = imax(1, position - random_between(&state->random, 0, reach));
    int last = imin(route->size - 2, position + random_between(&state->random, 0, reach));
    for (int i = first; i <= last; i++)
        solution_remove_stop(&state->solution, route, i);
    destroy_strings_near(state, route->visits[position].site, count / 2);
}

void destroy_station_vicinity(SearchState *state, int count, const double *with) {
    Solution *solution = &state->solution;
    Route *first = state_random_route(state);
    int position = first ? random_station_visit(state, first) : NONE;
    if (position == NONE) {
        destroy_strings(state, count, NULL);
        return;
    }
    /* Removing a visit marks its route, which tells the station's routes from the others below. */
    int station = first->visits[position].site;
    solution_remove_stop(solution, first, position);
    const List *routes = state_routes_near(state, station);
    for (int r = 0; r < routes->count; r++)
        for (int i = 1; i < solution->routes[routes->items[r]].size - 1; i++)
            if (solution->routes[routes->items[r]].visits[i].site == station)
                solution_remove_stop(solution, &solution->routes[routes->items[r]], i);
    const int *neighbours = neighbours_of(&state->neighbours, station);
    for (int i = 0; i < state->neighbours.length && count > 0; i++) {
        int customer = state->network->sites[neighbours[i]].customer;
        if (solution->site_of[customer] == neighbours[i] &&
            (with[0] == VICINITY_ALL_ROUTES || solution_has_removals(solution, solution->route_of[customer])))
            count -= solution_remove_customer(solution, customer);
    }
}

void destroy_station_visits(SearchState *state, int count, const double *with) {
    Solution *solution = &state->solution;
    const List *routes = state_routes_near(state, state_random_site(state));
    Ranked chosen[MOST_REMOVED];
    int length = 0, seen = 0;
    RouteStop stops[4 * MOST_REMOVED];
    for (int r = 0; r < routes->count; r++) {
        Route *route = &solution->routes[routes->items[r]];
        const StopState *trace =
            with[0] == VISITS_IDLE && route->size - 2 > route->customers ? route_trace(state->workspace, route) : NULL;
        for (int i = 1; i < route->size - 1 && seen < COUNT_OF(stops); i++) {
            if (!site_is_station(route_site(state->workspace, route, i)))
                continue;
            /* Without some noise the same visits would go every time. */
            double noise = random_unit(&state->random);
            double key = trace                      ? trace[i].battery * (1 + noise)
                         : with[0] == VISITS_DETOUR ? stops_detour(route, i, i) * (1 + noise)
                                                    : noise;
            stops[seen] = (RouteStop){route, i};
            length = ranked_offer(chosen, length, count, (Ranked){-key, seen++});
        }
    }
    for (int i = 0; i < length; i++)
        solution_remove_stop(solution, stops[chosen[i].item].route, stops[chosen[i].item].position);
}
