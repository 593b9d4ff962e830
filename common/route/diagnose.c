#include "common/route/diagnose.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/model/excerpt.h"
#include "common/route/drive.h"
#include "common/route/reach.h"

static double arrival_after(const VehicleType *type, double departure, double extent) {
    int step = 0;
    return departure +
           travel_pass(type->roads->problem, 0, extent, type->vehicle->speed_factor, departure, &step).duration;
}

/* At the highest speed, leaving as late as it may. Without durations, a way's extent is its distance. */
static bool is_too_long(const VehicleType *type, const Reach *reach, const Site *site) {
    const Problem *problem = type->roads->problem;
    double out = reach->outward[site->location], home = reach->homeward[site->location];
    double pace = type->pace * (problem->travel.durations ? problem_hour(problem) : 1);
    bool parks = site->location != type->vehicle->start && !(type->vehicle->electric && problem->station_count);
    double parking = parks ? problem->locations[site->location].parking : 0;
    double duration = max(out * pace + parking, site->opens - type->latest_departure) + site->service + home * pace;
    return duration > type->vehicle->max_duration + TOLERANCE ||
           (!problem->travel.durations && out + home > type->vehicle->max_distance + TOLERANCE);
}

static Reason bound_site(const Network *network, const VehicleType *type, const Reach *reach, const Site *site) {
    const Problem *problem = network->problem;
    const Vehicle *vehicle = type->vehicle;
    int at = site->location;
    if (isinf(reach->outward[at]) || isinf(reach->homeward[at]))
        return REASON_NO_ROAD;
    if (vehicle->electric && !(reach->most_battery[at] >= reach->least_battery[at] - TOLERANCE))
        return REASON_OUT_OF_RANGE;
    double arrival = arrival_after(type, vehicle->shift.opens, reach->outward[at]);
    double done = time_departure(arrival, site) + time_dwell(network->problem, site, &network->sites[type->end]);
    if (time_overrun(arrival, site) > TOLERANCE ||
        time_overrun(arrival_after(type, done, reach->homeward[at]), &network->sites[type->end]) > TOLERANCE)
        return REASON_WINDOW;
    if (is_too_long(type, reach, site))
        return REASON_TOO_LONG;
    return site->kind == SITE_LOCKER && problem->lockers[site->facility].capacity == 0 ? REASON_LOCKER_FULL
                                                                                       : REASON_NO_ROOM;
}

static bool is_plainly_servable(const Network *network, const VehicleType *type, int site) {
    Outcome outcome =
        drive(network, &(Tour){(int[]){type->start, site, type->end}, 3, type->vehicle->shift.opens}, NULL);
    return outcome.verdict == FEASIBLE && !outcome.gaps && network->sites[site].kind != SITE_LOCKER;
}

/* The first load of which the customer has more than that capacity, or NONE. */
static int load_over(const Problem *problem, const Customer *customer, const double *capacity) {
    for (int load = 0; load < problem->load_count; load++)
        if (cargo_overload(cargo_of(customer->demand[load], customer->terms->pickup[load]), capacity[load]) > TOLERANCE)
            return load;
    return NONE;
}

static bool is_too_heavy(const Network *network, const VehicleType *type, int site) {
    const Problem *problem = network->problem;
    return load_over(problem, &problem->customers[network->sites[site].customer], type->vehicle->capacity) != NONE;
}

/* The reasons are in the order of how near a vehicle gets, so the highest one counts. */
static void diagnose_type(const Network *network, const VehicleType *type, Reason *reasons) {
    Reach reach = {0};
    bool asked = false, bounded = false;
    for (int s = 0; s < network->first_station; s++) {
        const Site *site = &network->sites[s];
        if (reasons[s] == REASON_NO_ROOM || !vehicle_type_may_visit(type, s))
            continue;
        Reason reason = is_too_heavy(network, type, s) ? REASON_TOO_HEAVY : REASON_NO_ROOM;
        if (reason == REASON_NO_ROOM && !is_plainly_servable(network, type, s)) {
            bounded = asked ? bounded : reach_compute(network, type, &reach);
            asked = true;
            reason = bounded ? bound_site(network, type, &reach, site) : reason;
        }
        if (reason > reasons[s])
            reasons[s] = reason;
    }
    reach_free(&reach);
}

static bool lacks_skilled_vehicle(const Network *network, const Customer *customer) {
    for (int t = 0; t < network->usable_count; t++)
        if (vehicle_type_is_eligible(network->ranked_types[t], customer))
            return false;
    return network->usable_count && customer->terms->needs.count;
}

Reason *diagnose_sites(const Network *network) {
    Reason *reasons = allocate((size_t)network->first_station, sizeof *reasons);
    for (int t = 0; t < network->usable_count; t++)
        diagnose_type(network, network->ranked_types[t], reasons);
    /* No vehicle may take it, and not for lack of a skill: there is none, or all are under way with other goods. */
    for (int s = 0; s < network->first_station; s++)
        if (reasons[s] == REASON_NO_SKILL &&
            !lacks_skilled_vehicle(network, &network->problem->customers[network->sites[s].customer]))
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

/* The lockers that are full of parcels with nowhere to go but other such lockers. Only required parcels of this
 * priority count, since one of a lower priority could make way, and one of a higher has displaced the others. */
static bool *find_closed_lockers(const Problem *problem, const Plan *plan, int priority) {
    int *locker_of = allocate((size_t)problem->customer_count, sizeof *locker_of);
    int *parcels = allocate((size_t)problem->locker_count, sizeof *parcels);
    bool *closed = allocate((size_t)problem->locker_count, sizeof *closed);
    for (int c = 0; c < problem->customer_count; c++)
        locker_of[c] = NONE;
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++) {
        for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++) {
            for (int i = 0; stop->type == STOP_LOCKER && i < stop->customer_count; i++) {
                const OrderTerms *terms = problem->customers[stop->customers[i]].terms;
                locker_of[stop->customers[i]] = stop->target;
                parcels[stop->target] += terms->priority == priority && !terms->optional;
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

/* What the reasons of one plan share. */
typedef struct {
    const Network *network;
    bool no_vehicle_left;
    bool orders_at_limit; /* of every vehicle */
    int highest_served;   /* priority */
} Circumstances;

static Circumstances circumstances_of(const Network *network, const Plan *plan) {
    const Problem *problem = network->problem;
    double vehicles = 0, room = 0;
    int highest = 0, served = 0;
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        vehicles += vehicle->count;
        room += (double)vehicle->count * vehicle->max_orders;
    }
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
        for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++)
            for (int i = 0; i < stop->customer_count; i++, served++)
                highest = imax(highest, network_terms(network, stop->customers[i])->priority);
    return (Circumstances){network, plan->route_count >= vehicles, vehicles > 0 && served >= room, highest};
}

static Phrase explain_needs(const Problem *problem, const Customer *customer) {
    const List *needs = &customer->terms->needs;
    Phrase names = phrase("\"%.40s\"", problem->skills[needs->items[0]]);
    for (int i = 1; i < imin(needs->count, 3); i++)
        names = phrase("%s, \"%.40s\"", names.text, problem->skills[needs->items[i]]);
    return phrase("No vehicle that could carry it has all that it needs: %s%s. Add that to a vehicle's skills.",
                  names.text, needs->count > 3 ? " and more" : "");
}

static Phrase explain_load(const Network *network, const Customer *customer) {
    const Problem *problem = network->problem;
    double largest[MOST_LOADS] = {0};
    for (int t = 0; t < network->usable_count; t++)
        for (int load = 0; load < problem->load_count && vehicle_type_may_serve(network->ranked_types[t], customer);
             load++)
            largest[load] = max(largest[load], network->ranked_types[t]->vehicle->capacity[load]);
    int load = load_over(problem, customer, largest);
    if (load == NONE)
        return phrase("No one vehicle has room for all of its loads. Split the order, or add a larger vehicle.");
    bool delivered = customer->demand[load] >= customer->terms->pickup[load];
    Phrase name = problem->loads[load].id ? phrase(" in %.40s", problem->loads[load].id) : phrase("%s", "");
    return phrase(
        "Its %s of %g%s is over the largest capacity%s, %g. Split the order, or add a larger vehicle.",
        delivered ? "demand" : "pickup", delivered ? customer->demand[load] : customer->terms->pickup[load], name.text,
        customer->terms->needs.count || customer->terms->carrier != NONE ? " that may serve it" : "", largest[load]);
}

static Phrase explain_no_room(const Circumstances *circumstances, const Customer *customer) {
    const Problem *problem = circumstances->network->problem;
    if (customer->terms->carrier != NONE)
        return phrase(
            "Its goods are aboard %.60s, and the search found no time for it there. Widen its window, or lengthen that "
            "vehicle's day.",
            problem->vehicles[customer->terms->carrier].id);
    if (customer->terms->priority < circumstances->highest_served)
        return phrase(
            "Orders of a higher priority come first, and the search found no room beside them. Raise its priority, or "
            "add a vehicle.");
    if (circumstances->orders_at_limit)
        return phrase("Every vehicle has as many orders as it may take. Add a vehicle, or raise max_orders.");
    if (circumstances->no_vehicle_left)
        return phrase(
            "No vehicle is left, and the search found no room on those in use. Add a vehicle, or allow reloads.");
    return phrase("The search found no route with room for it. Allow more time, widen its window, or add a vehicle "
                  "that suits it.");
}

static Phrase explain(const Circumstances *circumstances, const Unassigned *entry) {
    const Problem *problem = circumstances->network->problem;
    const Customer *customer = &problem->customers[entry->customer];
    switch (entry->code) {
    case REASON_NO_SKILL:
        return explain_needs(problem, customer);
    case REASON_TOO_HEAVY:
        return explain_load(circumstances->network, customer);
    case REASON_TOO_LONG:
        return phrase("Even a route for it alone is too long for every vehicle that could serve it. Raise a vehicle's "
                      "max_duration or max_distance, or add one that starts nearer to it.");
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
    return explain_no_room(circumstances, customer);
}

void diagnose_plan(const Network *network, Diagnosis *diagnosis, Plan *plan) {
    const Problem *problem = network->problem;
    diagnose_unassigned(network, diagnosis, plan);
    bool *closed[HIGHEST_PRIORITY + 1] = {0};
    Circumstances circumstances = circumstances_of(network, plan);
    for (Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++) {
        entry->code = diagnosis->proven[entry->customer];
        int priority = network_terms(network, entry->customer)->priority;
        if (!closed[priority])
            closed[priority] = find_closed_lockers(problem, plan, priority);
        if (entry->code == REASON_NO_ROOM && is_confined(problem, entry->customer, closed[priority]))
            entry->code = REASON_LOCKER_FULL;
        Phrase sentence = explain(&circumstances, entry);
        entry->reason = arena_text(&plan->texts, sentence.text, strlen(sentence.text));
    }
    for (int priority = 0; priority <= HIGHEST_PRIORITY; priority++)
        free(closed[priority]);
}

void diagnose_plan_once(const Network *network, Plan *plan) {
    Diagnosis diagnosis = {0};
    if (plan->unassigned_count)
        diagnose_plan(network, &diagnosis, plan);
    diagnosis_free(&diagnosis);
}
