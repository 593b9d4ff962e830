#include "worker/search/operators.h"

/* The route's stops for a vehicle of `fleet`, without the stations or reloads that it cannot use. */
static Tour retyped_tour(const Network *network, const Route *route, const Fleet *fleet, int *sites) {
    Tour tour = {sites, 0, clamp(route->departure, fleet->vehicle->shift.opens, fleet->latest_departure)};
    tour.sites[tour.size++] = fleet->start;
    for (int i = 1; i < route->size - 1; i++) {
        const Site *site = &network->sites[route->visits[i].site];
        if (site->customer != NONE || (site_is_station(site) && fleet->vehicle->electric))
            tour.sites[tour.size++] = route->visits[i].site;
        else if (site->kind == SITE_RELOAD && fleet->vehicle->reloads)
            tour.sites[tour.size++] = fleet->reload;
    }
    tour.sites[tour.size++] = fleet->end;
    return tour;
}

static void retype(Workshop *workshop, Route *route, const Fleet *fleet) {
    Tour tour = retyped_tour(workshop->network, route, fleet, workshop->sites[0]);
    workshop_install(workshop, route, &tour);
}

void destroy_other_vehicle(Workshop *workshop, int count, const double *with) {
    (void)with;
    const Network *network = workshop->network;
    Solution *solution = &workshop->solution;
    Route *route = workshop_random_route(workshop), *partner = NULL;
    if (!route)
        return;
    int types = network->problem->vehicle_count, site = route->visits[route->size / 2].site;
    int type = (route_vehicle(workshop->evaluator, route) + random_between(&workshop->random, 1, types - 1)) % types;
    const Fleet *old = route->fleet, *new = &network->fleets[type];
    for (int r = 0, seen = 0; r < solution->route_count && solution->vehicles_left[type] == 0; r++)
        if (solution->routes[r].fleet == new &&random_below(&workshop->random, ++seen) == 0)
            partner = &solution->routes[r];
    if (partner)
        retype(workshop, partner, old);
    if (solution->vehicles_left[type] > 0)
        retype(workshop, route, new);
    if (random_chance(&workshop->random, 0.5))
        destroy_strings_near(workshop, site, count / 2);
}
