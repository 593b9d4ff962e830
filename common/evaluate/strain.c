#include "common/evaluate/strain.h"

/* A fuel vehicle is one that uses none of an empty battery. */
static Charging charging_of(const Network *network, const VehicleType *type) {
    return type->vehicle->electric ? labels_charging(network, type) : (Charging){0};
}

static Forward first_label(const VehicleType *type) {
    return type->vehicle->electric ? forward_start(type) : (Forward){type->vehicle->shift.opens, 0, 0};
}

static Backward last_label(const VehicleType *type) {
    return type->vehicle->electric ? backward_end(type) : (Backward){type->vehicle->shift.closes, 0, INFINITY};
}

static inline void force_forward(Forward *label, Charging charging, Leg leg, const Site *site, Strain *strain) {
    double used = leg.distance * charging.drain, lack = max(0, used - label->reach);
    label->energy += lack;
    label->reach += lack;
    double late = max(0, label->time + leg.time + max(0, used - label->energy) - site->closes);
    label->time -= late;
    *strain = (Strain){strain->time + late, strain->energy + lack};
    forward_extend(label, charging, leg, site);
}

static inline void force_backward(Backward *label, Charging charging, Leg leg, const Site *site, Strain *strain) {
    double lack = max(0, label->need + leg.distance * charging.drain - charging.full);
    double late = max(0, site->opens + site->service + leg.time - label->latest);
    *label = (Backward){label->latest + late, label->need - lack, label->mixed + lack + late};
    backward_extend(label, charging, leg, site);
    /* A need above a full battery comes from charging that there is no time for. */
    double hurry = max(0, label->need - charging.full);
    *label = (Backward){label->latest, label->need - hurry, label->mixed + hurry};
    *strain = (Strain){strain->time + late + hurry, strain->energy + lack};
}

static inline void force_join(Forward head, Charging charging, Leg leg, Backward tail, Strain *strain) {
    double used = leg.distance * charging.drain, lack = max(0, tail.need + used - head.reach);
    double time = head.time + leg.time, energy = head.energy - used + lack;
    strain->time += max(0, max(time + max(0, tail.need - energy) - tail.latest, time - energy - tail.mixed));
    strain->energy += lack;
}

static Violation excess_of(const VehicleType *type, double load, Strain strain) {
    double overload = load - type->vehicle->capacity;
    return (Violation){overload > LABEL_SLACK ? overload : 0, strain.time > LABEL_SLACK ? strain.time : 0,
                       strain.energy > LABEL_SLACK ? strain.energy / (type->drain > 0 ? type->drain : 1) : 0};
}

void strain_refresh(const Workspace *workspace, Route *route) {
    const VehicleType *type = route->type;
    Charging charging = charging_of(workspace->network, type);
    Visit *visits = route->visits;
    int last = route->size - 1;
    Forward forward = visits[0].forward = first_label(type);
    Backward backward = visits[last].backward = last_label(type);
    Strain before = route->strains[0].before = (Strain){0}, after = route->strains[last].after = (Strain){0};
    for (int i = 1, j = last - 1; i < last; i++, j--) {
        const Site *ahead = route_site(workspace, route, i), *behind = route_site(workspace, route, j);
        force_forward(&forward, charging, visits[i - 1].leg, ahead, &before);
        visits[i].forward = forward;
        visits[i].early =
            clamp(visits[i - 1].early + visits[i - 1].leg.time, ahead->opens, ahead->closes) + ahead->service;
        visits[i].delivered = visits[i - 1].delivered + ahead->demand;
        visits[i].value = visits[i - 1].value + visits[i - 1].leg.value;
        route->strains[i].before = before;
        force_backward(&backward, charging, visits[j].leg, behind, &after);
        visits[j].backward = backward;
        visits[j].late =
            clamp(visits[j + 1].late - visits[j].leg.time - behind->service, behind->opens, behind->closes);
        route->strains[j].after = after;
    }
    visits[last].delivered = visits[last - 1].delivered;
    visits[last].value = visits[last - 1].value + visits[last - 1].leg.value;
    force_join(forward, charging, visits[last - 1].leg, visits[last].backward, &before);
    route->violation = excess_of(type, visits[last].delivered, before);
    route->value = type->fixed + visits[last].value + penalty_for(&workspace->penalties, route->violation);
}

/* The sum of a route so far. */
typedef struct {
    int at;
    Forward label;
    Strain strain;
    double load, value;
} Sum;

static inline double finish(const Workspace *workspace, const VehicleType *type, Sum sum, const int *sites, int count,
                            int end, Backward tail) {
    const Network *network = workspace->network;
    Charging charging = charging_of(network, type);
    for (int i = 0; i < count; sum.at = sites[i++]) {
        Leg leg = network_leg(network, type, sum.at, sites[i]);
        force_forward(&sum.label, charging, leg, &network->sites[sites[i]], &sum.strain);
        sum.load += network->sites[sites[i]].demand;
        sum.value += leg.value;
    }
    Leg leg = network_leg(network, type, sum.at, end);
    force_join(sum.label, charging, leg, tail, &sum.strain);
    return type->fixed + sum.value + leg.value +
           penalty_for(&workspace->penalties, excess_of(type, sum.load, sum.strain));
}

double strain_price(const Workspace *workspace, const Tour *tour) {
    const VehicleType *type = &workspace->network->types[tour_vehicle(workspace->network, tour)];
    return finish(workspace, type, (Sum){type->start, first_label(type)}, tour->sites + 1, tour->size - 2, type->end,
                  last_label(type));
}

double strain_estimate(const Workspace *workspace, const Route *head, Splice splice, const Route *tail) {
    const Visit *from = &head->visits[splice.from], *to = &tail->visits[splice.to],
                *end = &tail->visits[tail->size - 1];
    Strain before = head->strains[splice.from].before, after = tail->strains[splice.to].after;
    Sum sum = {from->site,
               from->forward,
               {before.time + after.time, before.energy + after.energy},
               from->delivered + end->delivered - to[-1].delivered,
               from->value + end->value - to->value};
    return finish(workspace, head->type, sum, splice.sites, splice.count, to->site, to->backward);
}
