#include "worker/search/operators.h"

/* A random one of the route's station visits, or NONE. */
static int random_station_visit(Workshop *workshop, const Route *route) {
    int position = NONE, seen = 0;
    for (int i = 1; i < route->size - 1; i++)
        if (site_is_station(route_site(workshop->evaluator, route, i)) && random_below(&workshop->random, ++seen) == 0)
            position = i;
    return position;
}

void destroy_station(Workshop *workshop, int count) {
    Route *route = workshop_random_route(workshop);
    int position = route ? random_station_visit(workshop, route) : NONE;
    if (position == NONE) {
        destroy_strings(workshop, count);
        return;
    }
    int reach = (count + 2) / 3;
    int first = imax(1, position - random_between(&workshop->random, 0, reach));
    int last = imin(route->size - 2, position + random_between(&workshop->random, 0, reach));
    for (int i = first; i <= last; i++)
        solution_strike(&workshop->solution, route, i);
    destroy_strings_near(workshop, route->visits[position].site, count / 2);
}
