#include "common/evaluate/evaluation.h"

#include "common/evaluate/bounds.h"
#include "common/evaluate/constant_time/evaluator.h"
#include "common/evaluate/general/evaluator.h"
#include "common/evaluate/penalised/evaluator.h"

static const Evaluator *evaluator_for(const VehicleType *type, bool penalised) {
    if (!type->constant_time)
        return &GENERAL_EVALUATOR;
    return penalised ? &PENALISED_EVALUATOR : type->vehicle->electric ? &BATTERY_EVALUATOR : &FUEL_EVALUATOR;
}

/* An empty route breaks no limit, so its labels stay as they are when penalties are turned on. */
static const Evaluator *labeller_of(const Workspace *workspace, const Route *route) {
    return evaluator_for(route->type, workspace->penalties.on && route->customers);
}

static LoadSegment spare_load(const Workspace *workspace, const Route *route) {
    const Vehicle *vehicle = route->type->vehicle;
    if (!route->customers || route->size + 2 * TRIAL_DEPTH > workspace->network->most_stops)
        return LOAD_NO_ROOM;
    return workspace->penalties.on || vehicle->reloads ? LOAD_ANY_ROOM
                                                       : load_room(bounds_at(route, route->size - 1)->load, vehicle);
}

/* The stops strictly between `from` and `to` are new. */
ALWAYS_INLINE void refresh(Workspace *workspace, Route *route, int from, int to) {
    Visit *visits = route->visits;
    for (int i = from; i < to; i++)
        visits[i].leg = leg_between(route->type, visits[i].site, visits[i + 1].site);
    route->gaps = 0;
    route->tardiness = 0;
    route->violation = (Violation){0};
    labeller_of(workspace, route)->refresh(workspace, route, from, to);
    route->value = route->customers ? route->value : 0;
    route->labels.spare = spare_load(workspace, route);
}

void route_assign(Workspace *workspace, Route *route, const Tour *tour) {
    const Network *network = workspace->network;
    const VehicleType *type = route->type = tour_type(network, tour);
    route->customers = 0;
    for (int i = 0; i < tour->size; i++)
        route->customers += network->sites[tour->sites[i]].customer != NONE;
    const Evaluator *evaluator = labeller_of(workspace, route);
    route_reset(route, route->customers ? tour->size : 2, evaluator->label_size);
    for (int i = 0; i < route->size - 1; i++)
        route->visits[i] = (Visit){.site = tour->sites[i]};
    route->visits[route->size - 1] = (Visit){.site = type->end};
    /* Without traffic, leaving later never helps. */
    route->departure =
        network->problem->travel.step_count > 1 && !type->constant_time ? tour->departure : type->vehicle->shift.opens;
    evaluator->label_ends(route);
    refresh(workspace, route, 0, route->size - 1);
}

void route_clear(Workspace *workspace, Route *route, const VehicleType *type) {
    route_assign(workspace, route, &(Tour){(int[]){type->start, type->end}, 2, type->vehicle->shift.opens});
}

void route_splice(Workspace *workspace, Route *route, Splice splice) {
    if (!route->customers) {
        Tour tour = route_joined_tour(route, splice, route, workspace->sites);
        route_assign(workspace, route, &tour);
        return;
    }
    const Site *sites = workspace->network->sites;
    int to = splice.from + 1 + splice.count;
    for (int i = splice.from + 1; i < splice.to; i++)
        route->customers -= sites[route->visits[i].site].customer != NONE;
    route_move_tail(route, splice.to, to);
    for (int i = 0; i < splice.count; i++) {
        route->visits[splice.from + 1 + i].site = splice.sites[i];
        route->visits[splice.from + 1 + i].removed = false;
        route->customers += sites[splice.sites[i]].customer != NONE;
    }
    if (route->customers)
        refresh(workspace, route, splice.from, to);
    else
        route_clear(workspace, route, route->type);
}

double route_price(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    if (splice.from + 1 + splice.count + tail->size - splice.to > workspace->network->most_stops)
        return INFINITY;
    SplicePrice *price = evaluator_for(head->type, workspace->penalties.on)->price;
    if (price)
        return price(workspace, head, splice, tail);
    Tour tour = route_joined_tour(head, splice, tail, workspace->sites);
    return tour_price(workspace, &tour);
}

bool route_has_estimates(const Workspace *workspace, const Route *route) {
    return evaluator_for(route->type, workspace->penalties.on)->estimate != NULL;
}

double route_estimate(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    SplicePrice *estimate = evaluator_for(head->type, workspace->penalties.on)->estimate;
    return (estimate && head->customers && tail->customers ? estimate : route_price)(workspace, head, splice, tail);
}

double tour_price(Workspace *workspace, const Tour *tour) {
    const Evaluator *evaluator = evaluator_for(tour_type(workspace->network, tour), workspace->penalties.on);
    return evaluator->price_tour ? evaluator->price_tour(workspace, tour)
                                 : workspace_drive(workspace, tour, NULL).value;
}
