#include "worker/search/operators.h"

void move_add_station(Scout *scout, Route *route, int position, const double *with) {
    (void)position, (void)with;
    Evaluator *evaluator = scout->workshop->evaluator;
    for (int i = 0; route->fleet->vehicle->electric && route_surplus(evaluator, route) > 0 && i < route->size - 1;
         i++) {
        Via via = *detours_via(&evaluator->detours, route->visits[i].site, route->visits[i + 1].site);
        for (int v = 0; v < VIA_STATIONS && via.stations[v] != NONE; v++) {
            scout->marks[0] = via.stations[v];
            scout_propose(scout, REWRITE(route, head(route, i), lone(via.stations[v]), tail(route, i + 1)), NULL);
        }
    }
}

void move_drop_station(Scout *scout, Route *route, int position, const double *with) {
    (void)position, (void)with;
    for (int i = 1; i < route->size - 1; i++) {
        scout->marks[0] = route->visits[i].site;
        if (site_is_station(route_site(scout->workshop->evaluator, route, i)))
            scout_propose(scout, REWRITE(route, head(route, i - 1), tail(route, i + 1)), NULL);
    }
}

void move_place_stations(Scout *scout, Route *route, int position, const double *with) {
    (void)position;
    Workshop *workshop = scout->workshop;
    Tour tour = route_tour(route, workshop->sites[0]), placed;
    Wish wish = {.breadth = with[0] ? ALL_STATIONS : placement_breadth(workshop->network, &tour),
                 .limit = route->value + min(scout->limit, -10 * value_noise(route->value)),
                 .any_option = true};
    double value = evaluator_place(workshop->evaluator, &tour, wish, &placed);
    if (value < INFINITY)
        scout_propose_tour(scout, route, &placed, value);
}
