#include "worker/search/operators.h"

void move_add_station(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)position, (void)with;
    Workspace *workspace = evaluation->state->workspace;
    for (int i = 0; route->type->vehicle->electric && route_surplus(workspace, route) > 0 && i < route->size - 1; i++) {
        Via via = *detours_via(&workspace->detours, route->visits[i].site, route->visits[i + 1].site);
        for (int v = 0; v < VIA_STATIONS && via.stations[v] != NONE; v++) {
            evaluation->marks[0] = via.stations[v];
            move_propose(evaluation, REWRITE(route, head(route, i), lone(via.stations[v]), tail(route, i + 1)), NULL);
        }
    }
}

void move_drop_station(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)position, (void)with;
    for (int i = 1; i < route->size - 1; i++) {
        evaluation->marks[0] = route->visits[i].site;
        if (site_is_station(route_site(evaluation->state->workspace, route, i)))
            move_propose(evaluation, REWRITE(route, head(route, i - 1), tail(route, i + 1)), NULL);
    }
}

void move_place_stations(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)position;
    SearchState *state = evaluation->state;
    Tour tour = route_tour(route, state->sites[0]), placed;
    PlacementOptions options = {.breadth = with[0] ? ALL_STATIONS : placement_breadth(state->network, &tour),
                                .limit = route->value + min(evaluation->limit, -10 * value_noise(route->value)),
                                .any_option = true};
    double value = workspace_place(state->workspace, &tour, options, &placed);
    if (value < INFINITY)
        move_propose_tour(evaluation, route, &placed, value);
}
