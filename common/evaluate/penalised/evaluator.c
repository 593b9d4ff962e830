#include "common/evaluate/penalised/evaluator.h"

#include "common/evaluate/bounds.h"

/* A fuel vehicle has these labels too, for a battery that is empty and never used. */
typedef struct {
    Bounds bounds; /* with time warp */
    ForwardLabel forward;
    BackwardLabel backward;
    LabelViolation before, after; /* in the head and in the tail */
} PenalisedLabel;

static PenalisedLabel *labels_of(const Route *route) { return route->labels.stops.bytes; }

static Violation violation_of(const VehicleType *type, LoadSegment load, LabelViolation in_labels) {
    double drain = type->battery.drain;
    return (Violation){beyond_rounding(load_overload(load, type->vehicle)), beyond_rounding(in_labels.time),
                       beyond_rounding(in_labels.energy) / (drain > 0 ? drain : 1)};
}

static void label_ends(Route *route) {
    const VehicleType *type = route->type;
    labels_of(route)[0] = (PenalisedLabel){.forward = forward_start(type->battery, type->vehicle->shift)};
    labels_of(route)[route->size - 1] = (PenalisedLabel){.backward = backward_end(type->battery, type->vehicle->shift)};
    bounds_label_ends(route);
}

/* Both directions go in one loop, so that the processor can overlap them. */
static void sweep(const Site *sites, Route *route) {
    LinearBattery battery = route->type->battery;
    Visit *visits = route->visits;
    PenalisedLabel *labels = labels_of(route);
    int last = route->size - 1;
    ForwardLabel forward = labels[0].forward;
    BackwardLabel backward = labels[last].backward;
    LabelViolation before = {0}, after = {0};
    for (int i = 1, j = last - 1; i < last; i++, j--) {
        const Site *ahead = &sites[visits[i].site], *behind = &sites[visits[j].site];
        Leg in = visits[i - 1].leg, out = visits[j].leg;
        forward_force(&forward, battery, in.distance, in.time, ahead, &before);
        labels[i].forward = forward;
        labels[i].before = before;
        labels[i].bounds.early = time_extend_warped(labels[i - 1].bounds.early, in.time, ahead);
        labels[i].bounds.load = load_extend(labels[i - 1].bounds.load, ahead);
        visits[i].value = visits[i - 1].value + in.value;
        backward_force(&backward, battery, out.distance, out.time, behind, &after);
        labels[j].backward = backward;
        labels[j].after = after;
        labels[j].bounds.late = time_extend_back_warped(labels[j + 1].bounds.late, out.time, behind);
    }
    labels[last].bounds.load = labels[last - 1].bounds.load;
    visits[last].value = visits[last - 1].value + visits[last - 1].leg.value;
}

static void refresh(Workspace *workspace, Route *route, int from, int to) {
    (void)from, (void)to;
    const VehicleType *type = route->type;
    const PenalisedLabel *labels = labels_of(route);
    int last = route->size - 1;
    sweep(workspace->network->sites, route);
    LabelViolation violation = labels[last - 1].before;
    Leg home = route->visits[last - 1].leg;
    labels_join_by_force(labels[last - 1].forward, type->battery, home.distance, home.time, labels[last].backward,
                         &violation);
    route->violation = violation_of(type, labels[last].bounds.load, violation);
    route->value = type->fixed + route->visits[last].value + penalty_for(&workspace->penalties, route->violation);
    for (unsigned i = 0; i < (unsigned)last; i++) {
        LegBlock *block = bounds_note_leg(route, i, labels[i].bounds.early, labels[i + 1].bounds.late);
        block->arrival[i % LANES] = (float)(labels[i].bounds.early + route->visits[i].leg.time);
    }
    workspace->work += 3L * WORK_A_LABEL * route->size;
}

/* A head, and the load, value and violation of the tail that it is to get. */
typedef struct {
    int at;
    ForwardLabel label;
    LabelViolation violation;
    LoadSegment load;
    double value;
} Sum;

static inline double finish(const Workspace *workspace, const VehicleType *type, Sum sum, const int *sites, int count,
                            int end, BackwardLabel tail) {
    LinearBattery battery = type->battery;
    for (int i = 0; i < count; sum.at = sites[i++]) {
        const Site *site = &workspace->network->sites[sites[i]];
        Leg leg = leg_between(type, sum.at, sites[i]);
        forward_force(&sum.label, battery, leg.distance, leg.time, site, &sum.violation);
        sum.load = load_join(sum.load, load_at(site));
        sum.value += leg.value;
    }
    Leg leg = leg_between(type, sum.at, end);
    labels_join_by_force(sum.label, battery, leg.distance, leg.time, tail, &sum.violation);
    return type->fixed + sum.value + leg.value +
           penalty_for(&workspace->penalties, violation_of(type, sum.load, sum.violation));
}

static double price_tour(Workspace *workspace, const Tour *tour) {
    const VehicleType *type = tour_type(workspace->network, tour);
    Sum sum = {type->start, forward_start(type->battery, type->vehicle->shift)};
    workspace->work += 2L * WORK_A_LABEL * tour->size;
    return finish(workspace, type, sum, tour->sites + 1, tour->size - 2, type->end,
                  backward_end(type->battery, type->vehicle->shift));
}

static double estimate(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    const PenalisedLabel *front = &labels_of(head)[splice.from], *back = &labels_of(tail)[splice.to];
    const Visit *from = &head->visits[splice.from], *to = &tail->visits[splice.to];
    Sum sum = {from->site,
               front->forward,
               {front->before.time + back->after.time, front->before.energy + back->after.energy},
               load_join(front->bounds.load, bounds_tail_load(tail, splice.to)),
               from->value + tail->visits[tail->size - 1].value - to->value};
    workspace->work += 2L * WORK_A_LABEL * (splice.count + 2);
    return finish(workspace, head->type, sum, splice.sites, splice.count, to->site, back->backward);
}

const Evaluator PENALISED_EVALUATOR = {sizeof(PenalisedLabel), label_ends, refresh, .estimate = estimate,
                                       .price_tour = price_tour};
