#include "worker/search/operators.h"

enum { PARTNERS_TRIED = 12 };

/* A route's head ends at `last`, and its tail begins at `first`; the stops between are freed. */
typedef struct {
    Route *route;
    int last, first;
} Cut;

static Cut widen(Workshop *workshop, Route *route, int after, int most) {
    return (Cut){route, imax(0, after - random_below(&workshop->random, most + 1)),
                 imin(route->size - 1, after + 1 + random_below(&workshop->random, most + 1))};
}

/* By load and windows alone. A lack of energy can be mended afterwards. */
static bool may_join(const Network *network, Cut front, Cut back) {
    const Visit *from = &front.route->visits[front.last], *to = &back.route->visits[back.first];
    const Fleet *fleet = front.route->fleet;
    double load = from->delivered + back.route->visits[back.route->size - 1].delivered - to[-1].delivered;
    return (fleet->vehicle->reloads || load <= fleet->vehicle->capacity) &&
           from->early + network_leg(network, fleet, from->site, to->site).time <= to->late &&
           front.last + 1 + back.route->size - back.first <= network->most_stops;
}

static void exchange(Workshop *workshop, Cut a, Cut b) {
    Tour first = route_joined_tour(a.route, (Splice){.from = a.last, .to = b.first}, b.route, workshop->sites[0]);
    Tour second = route_joined_tour(b.route, (Splice){.from = b.last, .to = a.first}, a.route, workshop->sites[1]);
    for (int i = a.last + 1; i < a.first; i++)
        solution_strike(&workshop->solution, a.route, i);
    for (int i = b.last + 1; i < b.first; i++)
        solution_strike(&workshop->solution, b.route, i);
    workshop_install(workshop, a.route, &first);
    workshop_install(workshop, b.route, &second);
}

void destroy_tails(Workshop *workshop, int count, const double *with) {
    (void)with;
    const Network *network = workshop->network;
    Solution *solution = &workshop->solution;
    int site = workshop_random_site(workshop), customer = network->sites[site].customer, tried = 0;
    Route *route = solution_route_of(solution, customer);
    const int *neighbours = neighbours_of(&workshop->neighbours, site);
    for (int i = 1; route && i < workshop->neighbours.length && tried < PARTNERS_TRIED; i++) {
        int partner = network->sites[neighbours[i]].customer;
        Route *other = solution_route_of(solution, partner);
        if (!other || other == route || other->fleet != route->fleet || solution->site_of[partner] != neighbours[i])
            continue;
        Cut a = widen(workshop, route, solution_position(solution, customer), (count + 3) / 4);
        Cut b = widen(workshop, other, solution_position(solution, partner) - 1, (count + 3) / 4);
        tried++;
        if (may_join(network, a, b) && may_join(network, b, a)) {
            exchange(workshop, a, b);
            return;
        }
    }
    destroy_strings_near(workshop, site, count);
}
