#include "common/route/diagnose.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/model/excerpt.h"
#include "common/route/drive.h"
#include "common/route/reach.h"

static double arrival_after(const Problem *problem, double departure, double extent) {
    int step = 0;
    return departure + travel_pass(problem, 0, extent, departure, &step).duration;
}

static Reason bound_site(const Network *network, const VehicleType *type, const Reach *reach, const Site *site) {
    const Problem *problem = network->problem;
    const Vehicle *vehicle = type->vehicle;
    int at = site->location;
    if (isinf(reach->outward[at]) || isinf(reach->homeward[at]))
        return REASON_NO_ROAD;
    if (vehicle->electric && !(reach->most_battery[at] >= reach->least_battery[at] - TOLERANCE))
        return REASON_OUT_OF_RANGE;
    double arrival = arrival_after(problem, vehicle->shift.opens, reach->outward[at]);
    double done = time_departure(arrival, site) + time_dwell(network->problem, site, &network->sites[type->end]);
    if (time_overrun(arrival, site) > TOLERANCE ||
        time_overrun(arrival_after(problem, done, reach->homeward[at]), &network->sites[type->end]) > TOLERANCE)
        return REASON_WINDOW;
    return site->kind == SITE_LOCKER && problem->lockers[site->facility].capacity == 0 ? REASON_LOCKER_FULL
                                                                                       : REASON_NO_ROOM;
}

static bool is_plainly_servable(const Network *network, const VehicleType *type, int site) {
    Outcome outcome =
        drive(network, &(Tour){(int[]){type->start, site, type->end}, 3, type->vehicle->shift.opens}, NULL);
    return outcome.verdict == FEASIBLE && !outcome.gaps && network->sites[site].kind != SITE_LOCKER;
}

/* The reasons are in the order of how near a vehicle gets, so the highest one counts. */
static void diagnose_type(const Network *network, const VehicleType *type, Reason *reasons) {
    Reach reach = {0};
    bool asked = false, bounded = false;
    for (int s = 0; s < network->first_station; s++) {
        const Site *site = &network->sites[s];
        if (reasons[s] == REASON_NO_ROOM || load_overload(load_at(site), type->vehicle) > TOLERANCE)
            continue;
        Reason reason = REASON_NO_ROOM;
        if (!is_plainly_servable(network, type, s)) {
            bounded = asked ? bounded : reach_compute(network, type, &reach);
            asked = true;
            reason = bounded ? bound_site(network, type, &reach, site) : reason;
        }
        if (reason > reasons[s])
            reasons[s] = reason;
    }
    reach_free(&reach);
}

Reason *diagnose_sites(const Network *network) {
    const Problem *problem = network->problem;
    Reason *reasons = allocate((size_t)network->first_station, sizeof *reasons);
    bool any_vehicle = false;
    for (int v = 0; v < problem->vehicle_count; v++) {
        any_vehicle = any_vehicle || problem->vehicles[v].count > 0;
        if (problem->vehicles[v].count > 0)
            diagnose_type(network, &network->types[v], reasons);
    }
    for (int s = 0; s < network->first_station && !any_vehicle; s++)
        reasons[s] = REASON_NO_ROOM;
    return reasons;
}

Reason *diagnose_customers(const Network *network) {
    Reason *by_site = diagnose_sites(network),
           *reasons = allocate((size_t)network->problem->customer_count, sizeof *reasons);
    for (int s = 0; s < network->first_station; s++)
        if (by_site[s] > reasons[network->sites[s].customer])
            reasons[network->sites[s].customer] = by_site[s];
    free(by_site);
    return reasons;
}

/* `customers` has the index in the diagnosis of each of the network's, or is NULL if they are the same. */
static void extend(Diagnosis *diagnosis, const Network *network, const int *customers) {
    Reason *reasons = diagnose_customers(network);
    for (int c = 0; c < network->problem->customer_count; c++) {
        diagnosis->known[customers ? customers[c] : c] = true;
        diagnosis->proven[customers ? customers[c] : c] = reasons[c];
    }
    free(reasons);
}

/* Where no other customer can be a shortcut, a customer's reason does not depend on the others. */
static void diagnose_apart(const Problem *problem, List customers, Diagnosis *diagnosis) {
    Excerpt excerpt = {.customers = customers};
    excerpt_take_all_facilities(problem, &excerpt);
    Problem *small = excerpt_problem(problem, &excerpt);
    Network *network = network_new(small, DISTANCES_ON_DEMAND);
    extend(diagnosis, network, customers.items);
    network_free(network);
    problem_free(small);
    excerpt.customers = (List){0};
    excerpt_free(&excerpt);
}

static void diagnose_unassigned(const Network *network, Diagnosis *diagnosis, const Plan *plan) {
    const Problem *problem = network->problem;
    List unknown = {0};
    if (!diagnosis->known) {
        diagnosis->proven = allocate((size_t)problem->customer_count, sizeof(Reason));
        diagnosis->known = allocate((size_t)problem->customer_count, sizeof(bool));
    }
    for (int u = 0; u < plan->unassigned_count; u++)
        if (!diagnosis->known[plan->unassigned[u].customer])
            list_append(&unknown, plan->unassigned[u].customer);
    if (unknown.count && travel_has_shortcuts(problem))
        extend(diagnosis, network, NULL);
    else if (unknown.count)
        diagnose_apart(problem, unknown, diagnosis);
    free(unknown.items);
}

void diagnosis_free(Diagnosis *diagnosis) {
    free(diagnosis->proven);
    free(diagnosis->known);
    *diagnosis = (Diagnosis){0};
}

static bool is_confined(const Problem *problem, int customer, const bool *closed) {
    const Customer *entry = &problem->customers[customer];
    for (int i = entry->first_option; i < entry->first_option + entry->option_count; i++)
        if (problem->options[i].locker == NONE || !closed[problem->options[i].locker])
            return false;
    return true;
}

/* The lockers that are full of parcels with nowhere to go but other such lockers. */
static bool *find_closed_lockers(const Problem *problem, const Plan *plan) {
    int *locker_of = allocate((size_t)problem->customer_count, sizeof *locker_of);
    int *parcels = allocate((size_t)problem->locker_count, sizeof *parcels);
    bool *closed = allocate((size_t)problem->locker_count, sizeof *closed);
    for (int c = 0; c < problem->customer_count; c++)
        locker_of[c] = NONE;
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++) {
        for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++) {
            for (int i = 0; stop->type == STOP_LOCKER && i < stop->customer_count; i++) {
                locker_of[stop->customers[i]] = stop->target;
                parcels[stop->target]++;
            }
        }
    }
    for (int l = 0; l < problem->locker_count; l++)
        closed[l] = parcels[l] >= problem->lockers[l].capacity;
    for (bool changed = true; changed;) {
        changed = false;
        for (int c = 0; c < problem->customer_count; c++) {
            if (locker_of[c] != NONE && closed[locker_of[c]] && !is_confined(problem, c, closed)) {
                closed[locker_of[c]] = false;
                changed = true;
            }
        }
    }
    free(locker_of);
    free(parcels);
    return closed;
}

static Phrase explain(const Problem *problem, const Plan *plan, const Unassigned *entry) {
    double largest = 0, vehicles = 0;
    for (int v = 0; v < problem->vehicle_count; v++) {
        vehicles += problem->vehicles[v].count;
        if (problem->vehicles[v].count > 0)
            largest = max(largest, problem->vehicles[v].capacity);
    }
    switch (entry->code) {
    case REASON_TOO_HEAVY:
        return phrase("Its demand of %g is over the largest capacity, %g. Split the order, or add a larger vehicle.",
                      problem->customers[entry->customer].demand, largest);
    case REASON_NO_ROAD:
        return phrase("No roads lead there from a depot and on to the route's end. Check the road matrix for nulls.");
    case REASON_OUT_OF_RANGE:
        return phrase("No vehicle can get there and finish its route on its battery, even by way of stations. "
                      "Add a station nearer to it, or a vehicle with more range.");
    case REASON_WINDOW:
        return phrase("No vehicle can get there before its window closes and still finish within its shift. "
                      "Widen the window, or the shift.");
    case REASON_LOCKER_FULL:
        return phrase("Its locker has no slot beyond those for parcels that can go nowhere else. "
                      "Add slots, or give it another option.");
    case REASON_NO_ROOM:
        break;
    }
    if (plan->route_count >= vehicles)
        return phrase(
            "No vehicle is left, and the search found no room on those in use. Add a vehicle, or allow reloads.");
    return phrase("The search found no route with room for it. Allow more time, widen its window, or add a vehicle "
                  "that suits it.");
}

void diagnose_plan(const Network *network, Diagnosis *diagnosis, Plan *plan) {
    const Problem *problem = network->problem;
    diagnose_unassigned(network, diagnosis, plan);
    bool *closed = find_closed_lockers(problem, plan);
    for (Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++) {
        entry->code = diagnosis->proven[entry->customer];
        if (entry->code == REASON_NO_ROOM && is_confined(problem, entry->customer, closed))
            entry->code = REASON_LOCKER_FULL;
        Phrase sentence = explain(problem, plan, entry);
        entry->reason = arena_text(&plan->texts, sentence.text, strlen(sentence.text));
    }
    free(closed);
}

void diagnose_plan_once(const Network *network, Plan *plan) {
    Diagnosis diagnosis = {0};
    if (plan->unassigned_count)
        diagnose_plan(network, &diagnosis, plan);
    diagnosis_free(&diagnosis);
}
