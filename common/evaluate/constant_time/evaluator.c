#include "common/evaluate/constant_time/evaluator.h"

static void conclude(Workspace *workspace, Route *route, bool feasible) {
    int last = route->size - 1;
    feasible &= load_overload(bounds_at(route, last)->load, route->type->vehicle) <= ROUNDING_SLACK;
    route->value = feasible ? route->type->fixed + route->visits[last].value : INFINITY;
    workspace->work += (long)WORK_A_LABEL * route->size;
}

static void refresh_fuel(Workspace *workspace, Route *route, int from, int to) {
    conclude(workspace, route, bounds_refresh(workspace, route, from, to));
}

static void label_battery_ends(Route *route) {
    LinearBattery battery = route->type->battery;
    Window shift = route->type->vehicle->shift;
    BatteryLabel *start = battery_labels(route), *end = &start[route->size - 1];
    bounds_label_ends(route);
    start->forward = forward_start(battery, shift);
    start->full_at = shift.opens + battery.full - battery.initial;
    end->backward = backward_end(battery, shift);
    end->full_by = shift.closes + battery.full - battery.final;
}

bool battery_label_head(Route *route, int last) {
    const Site *sites = route->type->roads->sites;
    LinearBattery battery = route->type->battery;
    BatteryLabel *labels = battery_labels(route);
    ForwardLabel label = labels[route->labels.head].forward;
    bool feasible = true;
    for (int i = route->labels.head; i < last; i++) {
        const Visit *visit = &route->visits[i];
        feasible &= forward_extend(&label, battery, visit->leg.distance, visit->leg.time, &sites[visit[1].site]);
        labels[i + 1].forward = label;
    }
    route->labels.head = last;
    return feasible;
}

void battery_label_tail(Route *route, int first) {
    const Site *sites = route->type->roads->sites;
    LinearBattery battery = route->type->battery;
    BatteryLabel *labels = battery_labels(route);
    int known = route->size - 1 - route->labels.tail;
    BackwardLabel label = labels[known].backward;
    for (int i = known - 1; i >= first; i--) {
        const Visit *visit = &route->visits[i];
        backward_extend(&label, battery, visit->leg.distance, visit->leg.time, &sites[visit->site]);
        labels[i].backward = label;
    }
    route->labels.tail = route->size - 1 - first;
}

/* The stops up to `from` and from `to` on are the beginning and the end of a feasible route. */
static bool battery_lasts(Route *route, int from, int to) {
    route->labels.head = imin(route->labels.head, from);
    route->labels.tail = imin(route->labels.tail, route->size - 1 - to);
    bool reached = battery_label_head(route, to - 1);
    battery_label_for(route, to - 1, route, to);
    const BatteryLabel *before = &battery_labels(route)[to - 1];
    Leg leg = route->visits[to - 1].leg;
    return reached & labels_join(before->forward, route->type->battery, leg.distance, leg.time, before[1].backward);
}

/* These two are the sweeps of bounds.c, with the times at which the battery could be full in the same pass. Those
 * follow the rule of time, if each leg takes longer by the charging that it needs, and windows close later by a full
 * charge. */
static void sweep_backward(const Site *sites, Route *route, int from, int to) {
    BatteryLabel *labels = battery_labels(route);
    double late = labels[to].bounds.late, full_by = labels[to].full_by;
    double drain = route->type->least_drain, full = route->type->battery.full;
    for (int i = to - 1; i > 0; i--) {
        Leg leg = route->visits[i].leg;
        const Site *site = &sites[route->visits[i].site];
        late = time_extend_back(late, leg.time, site);
        full_by = time_extend_back(full_by, leg.time + leg.distance * drain,
                                   &(Site){.closes = site->closes + full, .service = site->service});
        if (i <= from && late == labels[i].bounds.late && full_by == labels[i].full_by)
            return;
        labels[i].bounds.late = late;
        labels[i].full_by = full_by;
        bounds_note_deadline(route, (unsigned)i - 1, late)->full_by[((unsigned)i - 1) % LANES] = lenient(full_by);
    }
}

static void sweep_forward(const Site *sites, Route *route, int from) {
    BatteryLabel *labels = battery_labels(route);
    Bounds head = labels[from].bounds;
    double full_at = labels[from].full_at, value = route->visits[from].value, drain = route->type->least_drain;
    for (unsigned i = (unsigned)from, last = (unsigned)route->size - 1; i < last; i++) {
        Visit *visit = &route->visits[i];
        BatteryLabel *next = &labels[i + 1];
        const Site *site = &sites[visit[1].site];
        LegBlock *block = bounds_note_leg(route, i, head.early, next->bounds.late);
        block->full_at[i % LANES] = (float)full_at;
        block->full_by[i % LANES] = lenient(next->full_by);
        bounds_extend(&head, visit->leg, site);
        next->bounds.early = head.early;
        next->bounds.load = head.load;
        next->full_at = full_at = time_extend(full_at, visit->leg.time + visit->leg.distance * drain, site);
        visit[1].value = value += visit->leg.value;
    }
}

static void refresh_battery(Workspace *workspace, Route *route, int from, int to) {
    sweep_backward(workspace->network->sites, route, from, to);
    bool lasts = battery_lasts(route, from, to);
    sweep_forward(workspace->network->sites, route, from);
    conclude(workspace, route, lasts);
}

static inline double price(Workspace *workspace, Route *head, Splice splice, Route *tail, bool electric) {
    const VehicleType *type = head->type;
    const Visit *from = &head->visits[splice.from], *to = &tail->visits[splice.to];
    workspace->work += (long)WORK_A_LABEL * (splice.count + 2);
    if (electric)
        battery_label_for(head, splice.from, tail, splice.to);
    Bounds bounds = *bounds_at(head, splice.from);
    ForwardLabel label = electric ? battery_labels(head)[splice.from].forward : (ForwardLabel){0};
    double value = type->fixed + from->value + (tail->visits[tail->size - 1].value - to->value);
    int at = from->site;
    for (int i = 0; i < splice.count; at = splice.sites[i++]) {
        const Site *site = &workspace->network->sites[splice.sites[i]];
        Leg leg = leg_between(type, at, splice.sites[i]);
        if (!bounds_extend(&bounds, leg, site) ||
            (electric && !forward_extend(&label, type->battery, leg.distance, leg.time, site)))
            return INFINITY;
        value += leg.value;
    }
    Leg leg = leg_between(type, at, to->site);
    bool feasible = bounds_join(bounds, leg, tail, splice.to) &&
                    (!electric || labels_join(label, type->battery, leg.distance, leg.time,
                                              battery_labels(tail)[splice.to].backward));
    return feasible ? value + leg.value : INFINITY;
}

static double price_fuel(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    return price(workspace, head, splice, tail, false);
}

static double price_battery(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    return price(workspace, head, splice, tail, true);
}

const Evaluator FUEL_EVALUATOR = {sizeof(Bounds), bounds_label_ends, refresh_fuel, price_fuel};
const Evaluator BATTERY_EVALUATOR = {sizeof(BatteryLabel), label_battery_ends, refresh_battery, price_battery};
