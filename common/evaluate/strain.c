#include "common/evaluate/strain.h"

/* A fuel vehicle is one that uses none of an empty battery. */
static Charging charging_of(const Network *network, const Fleet *fleet) {
    return fleet->vehicle->electric ? labels_charging(network, fleet) : (Charging){0};
}

static Forward first_label(const Fleet *fleet) {
    return fleet->vehicle->electric ? forward_start(fleet) : (Forward){fleet->vehicle->shift.opens, 0, 0};
}

static Backward last_label(const Fleet *fleet) {
    return fleet->vehicle->electric ? backward_end(fleet) : (Backward){fleet->vehicle->shift.closes, 0, INFINITY};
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

static Excess excess_of(const Fleet *fleet, double load, Strain strain) {
    double overload = load - fleet->vehicle->capacity;
    return (Excess){overload > LABEL_SLACK ? overload : 0, strain.time > LABEL_SLACK ? strain.time : 0,
                    strain.energy > LABEL_SLACK ? strain.energy / (fleet->drain > 0 ? fleet->drain : 1) : 0};
}

void strain_refresh(const Evaluator *evaluator, Route *route) {
    const Fleet *fleet = route->fleet;
    Charging charging = charging_of(evaluator->network, fleet);
    Visit *visits = route->visits;
    int last = route->size - 1;
    Forward forward = visits[0].forward = first_label(fleet);
    Backward backward = visits[last].backward = last_label(fleet);
    Strain before = route->strains[0].before = (Strain){0}, after = route->strains[last].after = (Strain){0};
    for (int i = 1, j = last - 1; i < last; i++, j--) {
        const Site *ahead = route_site(evaluator, route, i), *behind = route_site(evaluator, route, j);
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
    route->excess = excess_of(fleet, visits[last].delivered, before);
    route->value = fleet->fixed + visits[last].value + penalty_for(&evaluator->penalties, route->excess);
}

/* The sum of a route so far. */
typedef struct {
    int at;
    Forward label;
    Strain strain;
    double load, value;
} Sum;

static inline double finish(const Evaluator *evaluator, const Fleet *fleet, Sum sum, const int *sites, int count,
                            int end, Backward tail) {
    const Network *network = evaluator->network;
    Charging charging = charging_of(network, fleet);
    for (int i = 0; i < count; sum.at = sites[i++]) {
        Leg leg = network_leg(network, fleet, sum.at, sites[i]);
        force_forward(&sum.label, charging, leg, &network->sites[sites[i]], &sum.strain);
        sum.load += network->sites[sites[i]].demand;
        sum.value += leg.value;
    }
    Leg leg = network_leg(network, fleet, sum.at, end);
    force_join(sum.label, charging, leg, tail, &sum.strain);
    return fleet->fixed + sum.value + leg.value +
           penalty_for(&evaluator->penalties, excess_of(fleet, sum.load, sum.strain));
}

double strain_price(const Evaluator *evaluator, const Tour *tour) {
    const Fleet *fleet = &evaluator->network->fleets[tour_vehicle(evaluator->network, tour)];
    return finish(evaluator, fleet, (Sum){fleet->start, first_label(fleet)}, tour->sites + 1, tour->size - 2,
                  fleet->end, last_label(fleet));
}

double strain_estimate(const Evaluator *evaluator, const Route *head, Splice splice, const Route *tail) {
    const Visit *from = &head->visits[splice.from], *to = &tail->visits[splice.to],
                *end = &tail->visits[tail->size - 1];
    Strain before = head->strains[splice.from].before, after = tail->strains[splice.to].after;
    Sum sum = {from->site,
               from->forward,
               {before.time + after.time, before.energy + after.energy},
               from->delivered + end->delivered - to[-1].delivered,
               from->value + end->value - to->value};
    return finish(evaluator, head->fleet, sum, splice.sites, splice.count, to->site, to->backward);
}
