#include <string.h>

#include "common/model/journey.h"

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
    double extent = travel_extent(problem, from, to, distance), factor = vehicle->speed_factor;
    Passage passage = journey->pauses.count
                          ? travel_pass_with_pauses(problem, distance, extent, factor, journey->clock, &journey->pauses)
                          : travel_pass(problem, distance, extent, factor, journey->clock, &step);
    double rise = problem->locations[to].elevation - problem->locations[from].elevation;
    double energy = travel_energy(&vehicle->consumption, distance, passage.drag, rise, journey->load[0]);
    journey->audit->totals->score.arrivals++;
    journey->clock += passage.duration + passage.paused;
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

static void work(Journey *journey, double length) {
    journey->clock += length;
    pay(journey, COST_SERVICE, hours(journey, length) * journey->vehicle->costs.service);
}

/* Drives to the stop. Returns whether that is another location. */
static bool arrive(Journey *journey, int location) {
    Stop *stop = journey->stop;
    size_t loads = (size_t)journey->audit->problem->load_count;
    bool moves = location != journey->location;
    if (moves)
        drive_leg(journey, location);
    stop->location = journey->location = location;
    stop->arrival = journey->clock;
    stop->battery = journey->battery;
    stop->load = journey->load[0];
    if (loads > 1)
        stop->loads =
            memcpy(arena_allocate(journey->audit->arena, loads, sizeof(double)), journey->load, loads * sizeof(double));
    return moves;
}

static void wait_until(Journey *journey, double opens) {
    double waiting = max(0, opens - journey->clock) - check_time_on_break(journey, journey->clock, opens);
    journey->stop->waiting = waiting;
    journey->audit->totals->waiting += waiting;
    journey->clock = max(journey->clock, opens);
}

/* The stop's service or charge starts now. */
static void start_by(Journey *journey, double closes, bool soft) {
    Stop *stop = journey->stop;
    double late = journey->clock - closes;
    stop->start = journey->clock;
    stop->tardiness = late > TOLERANCE && soft ? late : 0;
    if (late > TOLERANCE && !soft)
        violate(journey, phrase("arrives at %s at %.9g, after its %s at %g", place(journey, stop->location),
                                journey->clock, stop->type == STOP_END ? "shift ends" : "window closes", closes));
    journey->audit->totals->score.tardiness += stop->tardiness;
    journey->audit->totals->late += stop->tardiness > 0;
    pay(journey, COST_TARDINESS, hours(journey, stop->tardiness) * journey->vehicle->costs.tardiness);
}

/* A delivery, a locker or a reload: drives there, parks, waits for the window, and serves. */
static void serve(Journey *journey, int location, Window window, bool soft, double service) {
    double parking = journey->audit->problem->locations[location].parking;
    if (arrive(journey, location) && parking > 0) {
        check_wait_for_breaks(journey, parking);
        work(journey, parking);
    }
    wait_until(journey, window.opens);
    check_wait_for_breaks(journey, service);
    start_by(journey, window.closes, soft);
    work(journey, service);
    check_exchange_orders(journey);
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
    check_begin_trip(journey);
    arrive(journey, vehicle->start);
    start_by(journey, INFINITY, false);
}

static void check_delivery(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Customer *customer = &problem->customers[journey->stop->customers[0]];
    int choice = journey->stop->option;
    const Option *option = choice < customer->option_count ? &problem->options[customer->first_option + choice] : NULL;
    if (!option || option->locker != NONE) {
        violate(journey, phrase("customer %s has no delivery place as option %d", customer->id, choice));
        check_exchange_orders(journey);
        return;
    }
    serve(journey, option->location, option->window, problem->windows == WINDOWS_SOFT, option->service);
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
    serve(journey, locker->location, locker->window, false, locker->service);
}

static void check_charge(Journey *journey) {
    const Problem *problem = journey->audit->problem;
    const Vehicle *vehicle = journey->vehicle;
    Stop *stop = journey->stop;
    const Station *station = &problem->stations[stop->target];
    arrive(journey, station->location);
    wait_until(journey, station->window.opens);
    start_by(journey, station->window.closes, false);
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
    serve(journey, vehicle_depot(journey->vehicle), ALWAYS, false, journey->vehicle->reload);
    check_end_trip(journey);
    journey->reloaded = true;
    check_begin_trip(journey);
}

static void check_end(Journey *journey) {
    if (journey->vehicle->open)
        violate(journey, phrase("an open route has no end stop"));
    else if (journey->stop != &journey->route->stops[journey->route->stop_count - 1])
        violate(journey, phrase("only a route's last stop may be an end"));
    else {
        arrive(journey, journey->vehicle->end);
        start_by(journey, journey->vehicle->shift.closes, false);
    }
}

/* The rules that hold once the vehicle has done its last stop. */
static void check_finish(Journey *journey) {
    const Vehicle *vehicle = journey->vehicle;
    if (!vehicle->open && journey->stop->type != STOP_END)
        violate(journey, phrase("the last stop is not an end"));
    check_end_trip(journey);
    check_end_day(journey);
    if (vehicle->battery.final > 0 && journey->battery < vehicle->battery.final - TOLERANCE)
        violate(journey, phrase("ends with %.9g in its battery, under the final charge of %g", journey->battery,
                                vehicle->battery.final));
}

void check_route(Audit *audit, PlanRoute *route, int number) {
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
    check_begin_day(&journey);
    route->distance = 0;
    for (int s = 0; s < route->stop_count; s++) {
        journey.stop = &route->stops[s];
        CHECK_STOP[journey.stop->type](&journey);
        journey.stop->departure = journey.clock;
    }
    if (journey.stop)
        check_finish(&journey);
    if (journey.orders == 0)
        violations_add(audit->violations, "route %d: serves no customer", number);
    audit->routes[route->vehicle]++;
    audit->totals->score.distance += route->distance;
    pay(&journey, COST_FIXED, vehicle->costs.fixed);
}
