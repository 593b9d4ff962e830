#include "worker/search/operators.h"

enum { MOST_ADDED = 8 };

/* The legs of the first stretch that lacks energy, up to the stop that the battery does not reach. */
typedef struct {
    int first, last;
} Legs;

static Legs legs_before_flat(Workspace *workspace, const Route *route) {
    Legs legs = {0, route_first_flat_stop(workspace, route) - 1};
    for (int i = 1; i <= legs.last; i++)
        if (site_is_station(route_site(workspace, route, i)))
            legs.first = i;
    return legs;
}

/* False if no station on those legs lessens the route's lack of energy enough to pay. */
static bool add_station(SearchState *state, Route *route, int rule) {
    Workspace *workspace = state->workspace;
    Legs legs = legs_before_flat(workspace, route);
    if (rule == CHARGE_RANDOM)
        legs.last = random_between(&state->random, legs.first, legs.last);
    int best_station = NONE;
    Insertion best = {route, {.sites = &best_station, .count = 1}, route->departure, -value_noise(route->value)};
    /* Unless the best is wanted, the walk back ends at the first station that helps. */
    for (int leg = legs.last; leg >= legs.first && (rule == CHARGE_BEST || best_station == NONE); leg--) {
        Via via = *detours_via(&workspace->detours, route->visits[leg].site, route->visits[leg + 1].site);
        for (int v = 0; v < (rule == CHARGE_BEST ? VIA_STATIONS : 1) && via.stations[v] != NONE; v++) {
            if (via.least * route->type->rate - route_surplus(workspace, route) >= best.delta)
                break;
            double delta =
                route_price(workspace, route, (Splice){leg, leg + 1, &via.stations[v], 1}, route) - route->value;
            if (delta < best.delta) {
                best_station = via.stations[v];
                best.splice.from = leg;
                best.splice.to = leg + 1;
                best.delta = delta;
            }
        }
    }
    if (best_station != NONE)
        solution_insert(&state->solution, &best);
    return best_station != NONE;
}

bool repair_charge(SearchState *state, const double *with) {
    Solution *solution = &state->solution;
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        for (int added = 0;
             added < MOST_ADDED && route->violation.energy > 0 && add_station(state, route, (int)with[0]);)
            added++;
    }
    return true;
}
