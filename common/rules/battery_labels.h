/* The rule of energy for whole stretches of a route. Charging takes time, so these labels couple the two. A forward
 * label sums up a route's head and a backward label its tail. docs/architecture.md gives the recurrences. */
#pragma once

#include "common/rules/energy.h"
#include "common/rules/time.h"
#include "common/rules/violation.h"

/* The earliest time, the energy then, and the most energy that charging longer at the last charger could give. */
typedef struct {
    double time, energy, most_energy;
} ForwardLabel;

/* The three steps that extend a forward label. `charging_time` is for a unit of energy at the last charger. */

/* Drives a leg. Returns what the last charger has to give in addition, for the battery to arrive with `floor`. */
static inline double forward_drive(ForwardLabel *label, double duration, double used, double floor,
                                   double charging_time) {
    double more = max(0, used - (label->energy - floor));
    *label = (ForwardLabel){label->time + duration + more * charging_time, label->energy - used + more,
                            label->most_energy - used};
    return more;
}

/* Whether the label may arrive at the site. */
static inline bool forward_arrives(ForwardLabel label, double floor, const Site *site) {
    return label.most_energy >= floor - ROUNDING_SLACK && time_overrun(label.time, site) <= ROUNDING_SLACK;
}

/* Waits and serves. A wait is better spent at the last charger, and the window's close bounds the time there. */
static inline void forward_serve(ForwardLabel *label, const Site *site, double charging_time) {
    double start = time_service_start(label->time, site);
    double energy = min(label->most_energy, label->energy + (start - label->time) / charging_time);
    double most_energy = min(label->most_energy, energy - time_overrun(start, site) / charging_time);
    *label = (ForwardLabel){start + site->service, energy, most_energy};
}

/* Makes a station the last charger. Returns the energy that it must give at once. */
static inline double forward_recharge(ForwardLabel *label, double capacity, bool fills, double charging_time) {
    double amount = fills ? capacity - label->energy : 0;
    *label = (ForwardLabel){label->time + amount * charging_time, fills ? capacity : label->energy, capacity};
    return amount;
}

/* A battery that uses energy in proportion to distance, and has the same power at every charger. Its labels join in
 * constant time. Energy is counted from the reserve, in the time that it takes to charge. A zeroed one uses nothing. */
typedef struct {
    double drain; /* for a unit of distance */
    double full, initial, final;
    Recharge policy;
} LinearBattery;

/* On arrival, the tail is feasible if time <= latest, energy >= need and time - energy <= mixed. */
typedef struct {
    double latest, need, mixed;
} BackwardLabel;

static inline ForwardLabel forward_start(LinearBattery battery, Window shift) {
    return (ForwardLabel){shift.opens, battery.initial, battery.initial};
}

static inline BackwardLabel backward_end(LinearBattery battery, Window shift) {
    return (BackwardLabel){shift.closes, battery.final, INFINITY};
}

/* Extends the label over a leg and the stop at its end. False if that breaks a limit. */
static inline bool forward_extend(ForwardLabel *label, LinearBattery battery, double distance, double travel,
                                  const Site *site) {
    forward_drive(label, travel, distance * battery.drain, 0, 1);
    bool feasible = forward_arrives(*label, 0, site);
    forward_serve(label, site, 1);
    if (site_is_station(site))
        forward_recharge(label, battery.full, energy_is_filled_at(battery.policy, site), site->kind == SITE_CHARGER);
    return feasible;
}

/* Extends the label back over a leg and the stop at its start. False if no arrival there could work. */
static inline bool backward_extend(BackwardLabel *label, LinearBattery battery, double distance, double travel,
                                   const Site *site) {
    double used = distance * battery.drain;
    double latest = label->latest - travel, need = label->need + used, mixed = label->mixed - travel - used;
    bool feasible = need <= battery.full + ROUNDING_SLACK;
    if (site->kind == SITE_CHARGER) {
        mixed = min(mixed, latest - (energy_is_filled_at(battery.policy, site) ? battery.full : need));
        need = 0;
    } else if (site->kind == SITE_SWAP) {
        latest = min(latest, mixed + battery.full);
        need = 0;
        mixed = INFINITY;
    }
    double ready = time_departure(site->opens, site);
    *label = (BackwardLabel){time_extend_back(latest, 0, site), max(need, ready - mixed), mixed - site->service};
    return feasible && ready <= latest + ROUNDING_SLACK;
}

/* What breaks a limit when labels are extended or joined by force, in the labels' own units. */
typedef struct {
    double time, energy;
} LabelViolation;

/* What a head lacks for a tail, if a leg joins them. Each amount is negative if there is some to spare. */
static inline double join_lack(ForwardLabel head, double used, BackwardLabel tail) {
    return tail.need + used - head.most_energy;
}

static inline double join_lateness(double arrival, double energy, BackwardLabel tail) {
    return max(arrival + max(0, tail.need - energy) - tail.latest, arrival - energy - tail.mixed);
}

/* Whether a head, a leg and a tail make a feasible route. This is exact under either recharge policy. */
static inline bool labels_join(ForwardLabel head, LinearBattery battery, double distance, double travel,
                               BackwardLabel tail) {
    double used = distance * battery.drain;
    return max(join_lack(head, used, tail), join_lateness(head.time + travel, head.energy - used, tail)) <=
           ROUNDING_SLACK;
}

/* The same three for a route that may break its limits. A vehicle that is late is set back in time, and one that runs
 * flat is given the energy. Both are added to `violation`. */
static inline void forward_force(ForwardLabel *label, LinearBattery battery, double distance, double travel,
                                 const Site *site, LabelViolation *violation) {
    double used = distance * battery.drain, lack = max(0, used - label->most_energy);
    label->energy += lack;
    label->most_energy += lack;
    double late = max(0, time_overrun(label->time + travel + max(0, used - label->energy), site));
    label->time -= late;
    *violation = (LabelViolation){violation->time + late, violation->energy + lack};
    forward_extend(label, battery, distance, travel, site);
}

static inline void backward_force(BackwardLabel *label, LinearBattery battery, double distance, double travel,
                                  const Site *site, LabelViolation *violation) {
    double lack = max(0, label->need + distance * battery.drain - battery.full);
    double late = max(0, time_join(time_departure(site->opens, site), travel, label->latest));
    *label = (BackwardLabel){label->latest + late, label->need - lack, label->mixed + lack + late};
    backward_extend(label, battery, distance, travel, site);
    /* A need above a full battery comes from charging that there is no time for. */
    double hurry = max(0, label->need - battery.full);
    *label = (BackwardLabel){label->latest, label->need - hurry, label->mixed + hurry};
    *violation = (LabelViolation){violation->time + late + hurry, violation->energy + lack};
}

static inline void labels_join_by_force(ForwardLabel head, LinearBattery battery, double distance, double travel,
                                        BackwardLabel tail, LabelViolation *violation) {
    double used = distance * battery.drain, lack = max(0, join_lack(head, used, tail));
    violation->time += max(0, join_lateness(head.time + travel, head.energy - used + lack, tail));
    violation->energy += lack;
}
