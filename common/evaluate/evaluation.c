#include "common/evaluate/evaluation.h"

#include "common/evaluate/bounds.h"
#include "common/evaluate/constant_time/evaluator.h"
#include "common/evaluate/general/evaluator.h"
#include "common/evaluate/penalised/evaluator.h"
#include "common/evaluate/segments.h"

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

/* The general evaluator's drive has judged these rules already, and more exactly. */
static void add_segments(const Workspace *workspace, Route *route, int from, int to) {
    const SegmentSum *sum = &route->labels.sum;
    segments_refresh(route, from, to);
    if (!route->customers)
        return;
    route->idle_value = sum->waiting * route->type->per_duration;
    if (!route->type->constant_time)
        return;
    route->value += segments_value(&workspace->penalties, route->type, sum);
    if (workspace->penalties.on && route->value < INFINITY) {
        Violation more = segments_violation(route->type, sum);
        route->violation.load += more.load;
        route->violation.time += more.time;
    }
}

/* The stops strictly between `from` and `to` are new. */
ALWAYS_INLINE void refresh(Workspace *workspace, Route *route, int from, int to) {
    Visit *visits = route->visits;
    for (int i = from; i < to; i++)
        visits[i].leg = leg_between(route->type, visits[i].site, visits[i + 1].site);
    route->gaps = 0;
    route->tardiness = route->idle_value = 0;
    route->violation = (Violation){0};
    labeller_of(workspace, route)->refresh(workspace, route, from, to);
    if (route->type->has_segments)
        add_segments(workspace, route, from, to);
    if (route->type->roads->rows)
        bounds_note_rows(route);
    route->value = route->customers ? route->value : 0;
    route->labels.spare = spare_load(workspace, route);
}

void route_assign(Workspace *workspace, Route *route, const Tour *tour) {
    const Network *network = workspace->network;
    const VehicleType *type = route->type = tour_type(network, tour)->representative;
    route->customers = 0;
    for (int i = 0; i < tour->size; i++)
        route->customers += network->sites[tour->sites[i]].customer != NONE;
    const Evaluator *evaluator = labeller_of(workspace, route);
    int size = route->customers ? tour->size : 2;
    route_reset(route, size, evaluator->label_size, segments_size(type));
    route->visits[0] = (Visit){.site = type->start};
    for (int i = 1; i < size - 1; i++)
        route->visits[i] = (Visit){.site = tour->sites[i] < network->first_depot ? tour->sites[i] : type->reload};
    route->visits[size - 1] = (Visit){.site = type->end};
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

static inline double with_segments(const Workspace *workspace, double value, const Route *head, Splice splice,
                                   const Route *tail) {
    if (!head->type->has_segments || value == INFINITY)
        return value;
    SegmentSum sum = segments_join(head, splice, tail);
    return value + segments_value(&workspace->penalties, head->type, &sum);
}

double route_price(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    if (splice.from + 1 + splice.count + tail->size - splice.to > workspace->network->most_stops)
        return INFINITY;
    SplicePrice *price = evaluator_for(head->type, workspace->penalties.on)->price;
    if (price)
        return with_segments(workspace, price(workspace, head, splice, tail), head, splice, tail);
    Tour tour = route_joined_tour(head, splice, tail, workspace->sites);
    return tour_price(workspace, &tour);
}

bool route_has_estimates(const Workspace *workspace, const Route *route) {
    return evaluator_for(route->type, workspace->penalties.on)->estimate != NULL;
}

double route_estimate(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    SplicePrice *estimate = evaluator_for(head->type, workspace->penalties.on)->estimate;
    if (!estimate || !head->customers || !tail->customers)
        return route_price(workspace, head, splice, tail);
    return with_segments(workspace, estimate(workspace, head, splice, tail), head, splice, tail);
}

double tour_price(Workspace *workspace, const Tour *tour) {
    const VehicleType *type = tour_type(workspace->network, tour);
    const Evaluator *evaluator = evaluator_for(type, workspace->penalties.on);
    if (!evaluator->price_tour)
        return workspace_drive(workspace, tour, NULL).value;
    double value = evaluator->price_tour(workspace, tour);
    if (!type->has_segments)
        return value;
    SegmentSum sum = segments_of_tour(type, tour);
    return value + segments_value(&workspace->penalties, type, &sum);
}
