#include "common/model/check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/model/travel.h"

typedef struct {
    const Problem *problem;
    Violations *violations;
    Totals *totals;
    int *served, *parcels, *routes; /* counts by customer, locker and vehicle type */
    double loaded, room;            /* over the trips of vehicles that have a capacity */
} Audit;

/* One vehicle on its way. */
typedef struct {
    Audit *audit;
    const Vehicle *vehicle;
    PlanRoute *route;
    Stop *stop;
    int number, location, charges;
    double clock, load, battery;
} Journey;

void violations_add(Violations *violations, const char *format, ...) {
    char message[2 * ERROR_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    text_make_printable(message);
    *APPEND(violations->messages, violations->count) = duplicate(message, strlen(message) + 1, 1);
}

void violations_free(Violations *violations) {
    for (int i = 0; i < violations->count; i++)
        free(violations->messages[i]);
    free(violations->messages);
    *violations = (Violations){0};
}

static void violate(const Journey *journey, Phrase what) {
    violations_add(journey->audit->violations, "route %d, stop %d (%s): %s", journey->number,
                   (int)(journey->stop - journey->route->stops) + 1, STOP_TYPE_NAMES[journey->stop->type], what.text);
}

static void pay(const Journey *journey, CostKind kind, double amount) { journey->audit->totals->costs[kind] += amount; }

static double hours(const Journey *journey, double time) { return time / problem_hour(journey->audit->problem); }

static const char *place(const Journey *journey, int location) {
    return journey->audit->problem->locations[location].id;
}

static void drive_leg(Journey *journey, int to) {
    const Problem *problem = journey->audit->problem;
    const Vehicle *vehicle = journey->vehicle;
    int from = journey->location, step = 0;
    double distance = travel_distance(problem, from, to);
    if (isinf(distance)) {
        violate(journey, phrase("there is no road from %s to %s", place(journey, from), place(journey, to)));
        return;
    }
    Passage passage = travel_pass(problem, distance, travel_extent(problem, from, to, distance), journey->clock, &step);
    double rise = problem->locations[to].elevation - problem->locations[from].elevation;
    double energy = travel_energy(&vehicle->consumption, distance, passage.drag, rise, journey->load);
    journey->clock += passage.duration;
    journey->battery -= energy;
    journey->route->distance += distance;
    journey->audit->totals->energy += vehicle->electric ? energy : 0;
    pay(journey, COST_DISTANCE, distance * vehicle->costs.distance);
    pay(journey, COST_ENERGY, energy * vehicle->costs.energy);
    pay(journey, COST_DRIVING, hours(journey, passage.duration) * vehicle->costs.driving);
    if (journey->battery < vehicle->battery.reserve - TOLERANCE)
        violate(journey, phrase("arrives at %s with %.9g in its battery, under the reserve of %g", place(journey, to),
                                journey->battery, vehicle->battery.reserve));
}

/* Drives to the stop and waits for its window. */
static void arrive(Journey *journey, int location, Window window, bool soft) {
    Stop *stop = journey->stop;
    if (location != journey->location)
        drive_leg(journey, location);
    stop->location = journey->location = location;
    stop->arrival = journey->clock;
    stop->load = journey->load;
    stop->battery = journey->battery;
    stop->start = journey->clock = max(journey->clock, window.opens);
    double late = journey->clock - window.closes;
    stop->tardiness = late > TOLERANCE && soft ? late : 0;
    if (late > TOLERANCE && !soft)
        violate(journey, phrase("arrives at %s at %.9g, after its %s at %g", place(journey, location), journey->clock,
                                stop->type == STOP_END ? "shift ends" : "window closes", window.closes));
    journey->audit->totals->score.tardiness += stop->tardiness;
    journey->audit->totals->late += stop->tardiness > 0;
    pay(journey, COST_TARDINESS, hours(journey, stop->tardiness) * journey->vehicle->costs.tardiness);
}

static void serve(Journey *journey, double service) {
    const Stop *stop = journey->stop;
    journey->clock += service;
    pay(journey, COST_SERVICE, hours(journey, service) * journey->vehicle->costs.service);
    for (int i = 0; i < stop->customer_count; i++) {
        journey->audit->served[stop->customers[i]]++;
        journey->load = max(0, journey->load - journey->audit->problem->customers[stop->customers[i]].demand);
    }
}

/* Takes aboard the deliveries up to the next reload. */
static void take_load(Journey *journey) {
    const Stop *end = journey->route->stops + journey->route->stop_count;
    double capacity = journey->vehicle->capacity;
    journey->load = 0;
    for (const Stop *stop = journey->stop + 1; stop < end && stop->type != STOP_RELOAD; stop++)
        for (int i = 0; i < stop->customer_count; i++)
            journey->load += journey->audit->problem->customers[stop->customers[i]].demand;
    if (journey->load > capacity + TOLERANCE)
        violate(journey, phrase("loads %.9g, over the capacity of %g", journey->load, capacity));
    if (isfinite(capacity)) {
        journey->audit->loaded += journey->load;
        journey->audit->room += capacity;
    }
}

static void check_start(Journey *journey) {
    const Vehicle *vehicle = journey->vehicle;
    double latest = min(vehicle->latest_departure, vehicle->shift.closes);
    if (journey->stop != journey->route->stops) {
        violate(journey, phrase("only a route's first stop may be a start"));
        return;
    }
    journey->clock = journey->stop->departure;
    if (journey->clock < vehicle->shift.opens - TOLERANCE)
        violate(journey, phrase("leaves at %.9g, before its shift starts at %g", journey->clock, vehicle->shift.opens));
    if (journey->clock > latest + TOLERANCE)
        violate(journey, phrase("leaves at %.9g, after its latest departure at %g", journey->clock, latest));
    take_load(journey);
    arrive(journey, vehicle->start, ALWAYS, false);
}

static void check_delivery(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Customer *customer = &problem->customers[journey->stop->customers[0]];
    int choice = journey->stop->option;
    const Option *option = choice < customer->option_count ? &problem->options[customer->first_option + choice] : NULL;
    if (!option || option->locker != NONE) {
        violate(journey, phrase("customer %s has no delivery place as option %d", customer->id, choice));
        serve(journey, 0);
        return;
    }
    arrive(journey, option->location, option->window, problem->windows == WINDOWS_SOFT);
    serve(journey, option->service);
}

static bool may_use_locker(const Problem *problem, const Customer *customer, int locker) {
    for (int i = 0; i < customer->option_count; i++)
        if (problem->options[customer->first_option + i].locker == locker)
            return true;
    return false;
}

static void check_locker(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Stop *stop = journey->stop;
    const Locker *locker = &problem->lockers[stop->target];
    if (stop->customer_count == 0)
        violate(journey, phrase("visits locker %s with nothing for it", locker->id));
    for (int i = 0; i < stop->customer_count; i++) {
        const Customer *customer = &problem->customers[stop->customers[i]];
        if (!may_use_locker(problem, customer, stop->target))
            violate(journey, phrase("customer %s may not use locker %s", customer->id, locker->id));
    }
    journey->audit->parcels[stop->target] += stop->customer_count;
    arrive(journey, locker->location, locker->window, false);
    serve(journey, locker->service);
}

static void check_charge(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Vehicle *vehicle = journey->vehicle;
    Stop *stop = journey->stop;
    const Station *station = &problem->stations[stop->target];
    arrive(journey, station->location, station->window, false);
    if (!vehicle->electric) {
        violate(journey, phrase("vehicle type %s has no battery to charge", vehicle->id));
        return;
    }
    bool swap = station->kind == STATION_SWAP;
    double room = vehicle->battery.capacity - journey->battery, duration = station->duration;
    if (swap || problem->recharge == RECHARGE_FULL) {
        stop->charged = room;
    } else if (!(stop->charged >= -TOLERANCE && stop->charged <= room + TOLERANCE)) {
        violate(journey, isnan(stop->charged) ? phrase("does not say how much is \"charged\"")
                                              : phrase("charges %.9g, with room for %.9g", stop->charged, room));
        stop->charged = room;
    }
    if (!swap) {
        duration += stop->charged / min(station->power, vehicle->battery.max_power) * problem_hour(problem);
        if (++journey->charges > vehicle->max_charges)
            violate(journey, phrase("charges more often than max_charges, %d", vehicle->max_charges));
    }
    journey->audit->totals->charges++;
    journey->audit->totals->swaps += swap;
    pay(journey, swap ? COST_SWAPPING : COST_CHARGING,
        station->costs.visit + stop->charged * station->costs.energy + hours(journey, duration) * station->costs.time);
    journey->battery += stop->charged;
    journey->clock += duration;
}

static void check_reload(Journey *journey) {
    if (!journey->vehicle->reloads)
        violate(journey, phrase("vehicle type %s may not reload", journey->vehicle->id));
    arrive(journey, journey->vehicle->start, ALWAYS, false);
    serve(journey, journey->vehicle->reload);
    take_load(journey);
}

static void check_end(Journey *journey) {
    if (journey->vehicle->open)
        violate(journey, phrase("an open route has no end stop"));
    else if (journey->stop != &journey->route->stops[journey->route->stop_count - 1])
        violate(journey, phrase("only a route's last stop may be an end"));
    else
        arrive(journey, journey->vehicle->end, (Window){0, journey->vehicle->shift.closes}, false);
}

/* The rules that hold once the vehicle has done its last stop. */
static void check_finish(Journey *journey) {
    const Vehicle *vehicle = journey->vehicle;
    if (!vehicle->open && journey->stop->type != STOP_END)
        violate(journey, phrase("the last stop is not an end"));
    if (vehicle->open && journey->clock > vehicle->shift.closes + TOLERANCE)
        violate(journey, phrase("finishes at %.9g, after its shift ends at %g", journey->clock, vehicle->shift.closes));
    if (vehicle->battery.final > 0 && journey->battery < vehicle->battery.final - TOLERANCE)
        violate(journey, phrase("ends with %.9g in its battery, under the final charge of %g", journey->battery,
                                vehicle->battery.final));
}

static void check_route(Audit *audit, PlanRoute *route, int number) {
    static void (*const CHECK_STOP[])(Journey *) = {
        [STOP_START] = check_start,   [STOP_DELIVERY] = check_delivery, [STOP_LOCKER] = check_locker,
        [STOP_CHARGE] = check_charge, [STOP_RELOAD] = check_reload,     [STOP_END] = check_end,
    };
    const Vehicle *vehicle = &audit->problem->vehicles[route->vehicle];
    Journey journey = {.audit = audit,
                       .vehicle = vehicle,
                       .route = route,
                       .number = number,
                       .location = vehicle->start,
                       .clock = vehicle->shift.opens,
                       .battery = vehicle->battery.initial};
    if (route->stop_count == 0 || route->stops[0].type != STOP_START)
        violations_add(audit->violations, "route %d: the first stop is not a start", number);
    int customers = 0;
    route->distance = 0;
    for (int s = 0; s < route->stop_count; s++) {
        journey.stop = &route->stops[s];
        CHECK_STOP[journey.stop->type](&journey);
        journey.stop->departure = journey.clock;
        customers += journey.stop->customer_count;
    }
    if (journey.stop)
        check_finish(&journey);
    if (customers == 0)
        violations_add(audit->violations, "route %d: serves no customer", number);
    audit->routes[route->vehicle]++;
    audit->totals->score.distance += route->distance;
    pay(&journey, COST_FIXED, vehicle->costs.fixed);
}

static void check_counts(const Audit *audit) {
    const Problem *problem = audit->problem;
    for (int c = 0; c < problem->customer_count; c++) {
        if (audit->served[c] == 0)
            violations_add(audit->violations, "customer %s is neither served nor listed as unassigned",
                           problem->customers[c].id);
        else if (audit->served[c] > 1)
            violations_add(audit->violations, "customer %s appears %d times", problem->customers[c].id,
                           audit->served[c]);
    }
    for (int l = 0; l < problem->locker_count; l++)
        if (audit->parcels[l] > problem->lockers[l].capacity)
            violations_add(audit->violations, "locker %s gets %d parcels, over its capacity of %d",
                           problem->lockers[l].id, audit->parcels[l], problem->lockers[l].capacity);
    for (int v = 0; v < problem->vehicle_count; v++)
        if (audit->routes[v] > problem->vehicles[v].count)
            violations_add(audit->violations, "the plan uses %d vehicles of type %s, but there are %d",
                           audit->routes[v], problem->vehicles[v].id, problem->vehicles[v].count);
}

bool plan_check(const Problem *problem, Plan *plan, Violations *violations) {
    int before = violations->count;
    Totals *totals = &plan->totals;
    *totals = (Totals){.score = {.unassigned = plan->unassigned_count, .vehicles = plan->route_count}};
    Audit audit = {
        .problem = problem,
        .violations = violations,
        .totals = totals,
        .served = allocate((size_t)problem->customer_count, sizeof(int)),
        .parcels = allocate((size_t)problem->locker_count, sizeof(int)),
        .routes = allocate((size_t)problem->vehicle_count, sizeof(int)),
    };
    for (int r = 0; r < plan->route_count; r++)
        check_route(&audit, &plan->routes[r], r + 1);
    for (int u = 0; u < plan->unassigned_count; u++)
        audit.served[plan->unassigned[u].customer]++;
    check_counts(&audit);
    for (int kind = 0; kind < COST_KINDS; kind++)
        totals->score.cost += totals->costs[kind];
    totals->utilisation = audit.room > 0 ? audit.loaded / audit.room : 0;
    free(audit.served);
    free(audit.parcels);
    free(audit.routes);
    return violations->count == before;
}
