#include "proto/strategy.h"
#include "worker/search/destroy/bias.h"
#include "worker/search/operators.h"

/* A random one of the route's station visits, or NONE. */
static int random_station_visit(Workshop *workshop, const Route *route) {
    int position = NONE, seen = 0;
    for (int i = 1; i < route->size - 1; i++)
        if (site_is_station(route_site(workshop->evaluator, route, i)) && random_below(&workshop->random, ++seen) == 0)
            position = i;
    return position;
}

void destroy_station(Workshop *workshop, int count, const double *with) {
    (void)with;
    Route *route = workshop_random_route(workshop);
    int position = route ? random_station_visit(workshop, route) : NONE;
    if (position == NONE) {
        destroy_strings(workshop, count, NULL);
        return;
    }
    int reach = (count + 2) / 3;
    int first = imax(1, position - random_between(&workshop->random, 0, reach));
    int last = imin(route->size - 2, position + random_between(&workshop->random, 0, reach));
    for (int i = first; i <= last; i++)
        solution_strike(&workshop->solution, route, i);
    destroy_strings_near(workshop, route->visits[position].site, count / 2);
}

void destroy_station_vicinity(Workshop *workshop, int count, const double *with) {
    Solution *solution = &workshop->solution;
    Route *first = workshop_random_route(workshop);
    int position = first ? random_station_visit(workshop, first) : NONE;
    if (position == NONE) {
        destroy_strings(workshop, count, NULL);
        return;
    }
    /* Striking a visit marks its route, which tells the station's routes from the others below. */
    int station = first->visits[position].site;
    solution_strike(solution, first, position);
    const List *routes = workshop_routes_near(workshop, station);
    for (int r = 0; r < routes->count; r++)
        for (int i = 1; i < solution->routes[routes->items[r]].size - 1; i++)
            if (solution->routes[routes->items[r]].visits[i].site == station)
                solution_strike(solution, &solution->routes[routes->items[r]], i);
    const int *neighbours = neighbours_of(&workshop->neighbours, station);
    for (int i = 0; i < workshop->neighbours.length && count > 0; i++) {
        int customer = workshop->network->sites[neighbours[i]].customer;
        if (solution->site_of[customer] == neighbours[i] &&
            (with[0] == VICINITY_ALL_ROUTES || solution_has_struck(solution, solution->route_of[customer])))
            count -= solution_strike_customer(solution, customer);
    }
}

void destroy_station_visits(Workshop *workshop, int count, const double *with) {
    Solution *solution = &workshop->solution;
    const List *routes = workshop_routes_near(workshop, workshop_random_site(workshop));
    Ranked chosen[MOST_REMOVED];
    int length = 0, seen = 0;
    Spot spots[4 * MOST_REMOVED];
    for (int r = 0; r < routes->count; r++) {
        Route *route = &solution->routes[routes->items[r]];
        const Moment *trace = with[0] == VISITS_IDLE && route->size - 2 > route->customers
                                  ? route_trace(workshop->evaluator, route)
                                  : NULL;
        for (int i = 1; i < route->size - 1 && seen < COUNT_OF(spots); i++) {
            if (!site_is_station(route_site(workshop->evaluator, route, i)))
                continue;
            /* Without some noise the same visits would go every time. */
            double noise = random_unit(&workshop->random);
            double key = trace                      ? trace[i].battery * (1 + noise)
                         : with[0] == VISITS_DETOUR ? stops_detour(workshop, route, i, i) * (1 + noise)
                                                    : noise;
            spots[seen] = (Spot){route, i};
            length = ranked_offer(chosen, length, count, (Ranked){-key, seen++});
        }
    }
    for (int i = 0; i < length; i++)
        solution_strike(solution, spots[chosen[i].item].route, spots[chosen[i].item].position);
}
