#include "worker/search/operators.h"

enum { MOST_ADDED = 8 };

/* The legs of the first stretch that lacks energy, up to the stop that the battery does not reach. */
typedef struct {
    int first, last;
} Legs;

static Legs legs_before_flat(Evaluator *evaluator, const Route *route) {
    const Moment *trace = route_trace(evaluator, route);
    Legs legs = {0, 0};
    for (; legs.last < route->size - 2 &&
           trace[legs.last + 1].battery >= route->fleet->vehicle->battery.reserve - TOLERANCE;
         legs.last++)
        if (site_is_station(route_site(evaluator, route, legs.last + 1)))
            legs.first = legs.last + 1;
    return legs;
}

/* False if no station on those legs lessens the route's lack of energy enough to pay. */
static bool add_station(Workshop *workshop, Route *route, int rule) {
    Evaluator *evaluator = workshop->evaluator;
    Legs legs = legs_before_flat(evaluator, route);
    if (rule == CHARGE_RANDOM)
        legs.last = random_between(&workshop->random, legs.first, legs.last);
    int best_station = NONE;
    Offer best = {route, {.sites = &best_station, .count = 1}, route->departure, -value_noise(route->value)};
    /* Unless the best is wanted, the walk back ends at the first station that helps. */
    for (int leg = legs.last; leg >= legs.first && (rule == CHARGE_BEST || best_station == NONE); leg--) {
        Via via = *detours_via(&evaluator->detours, route->visits[leg].site, route->visits[leg + 1].site);
        for (int v = 0; v < (rule == CHARGE_BEST ? VIA_STATIONS : 1) && via.stations[v] != NONE; v++) {
            if (via.least * route->fleet->rate - route_surplus(evaluator, route) >= best.delta)
                break;
            double delta =
                route_price(evaluator, route, (Splice){leg, leg + 1, &via.stations[v], 1}, route) - route->value;
            if (delta < best.delta) {
                best_station = via.stations[v];
                best.splice.from = leg;
                best.splice.to = leg + 1;
                best.delta = delta;
            }
        }
    }
    if (best_station != NONE)
        solution_accept(&workshop->solution, &best);
    return best_station != NONE;
}

bool repair_charge(Workshop *workshop, const double *with) {
    Solution *solution = &workshop->solution;
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        for (int added = 0;
             added < MOST_ADDED && route->excess.energy > 0 && add_station(workshop, route, (int)with[0]);)
            added++;
    }
    return true;
}
