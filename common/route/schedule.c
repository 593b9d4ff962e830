#include "common/route/schedule.h"

#include <stdlib.h>

#include "common/route/alike_types.h"
#include "common/route/departure.h"
#include "common/route/drive.h"

static void add_stop(const Network *network, PlanRoute *route, int index, const StopState *state) {
    static const StopType STOP_FOR[] = {
        [SITE_DELIVERY] = STOP_DELIVERY, [SITE_LOCKER] = STOP_LOCKER, [SITE_CHARGER] = STOP_CHARGE,
        [SITE_SWAP] = STOP_CHARGE,       [SITE_START] = STOP_START,   [SITE_END] = STOP_END,
        [SITE_RELOAD] = STOP_RELOAD,
    };
    const Site *site = &network->sites[index];
    if (site->location == NONE)
        return;
    Stop *stop = route->stop_count ? &route->stops[route->stop_count - 1] : NULL;
    if (!stop || stop->type != STOP_LOCKER || site->kind != SITE_LOCKER || stop->target != site->facility)
        stop = plan_add_stop(route, STOP_FOR[site->kind]);
    stop->target = site->facility;
    stop->charged = state->charged;
    if (site->customer != NONE) {
        *APPEND(stop->customers, stop->customer_count) = site->customer;
        stop->option = index - network->problem->customers[site->customer].first_option;
    }
}

static void add_route(const Network *network, Tour tour, Departures departures, Plan *plan) {
    StopState *trace = allocate((size_t)tour.size, sizeof *trace);
    if (departures == DEPARTURES_TO_SETTLE)
        tour.departure = departure_settle(network, &tour);
    double starts[MOST_BREAKS];
    Outcome outcome = drive_with_breaks(network, &tour, trace, starts);
    PlanRoute *route = plan_add_route(plan, tour_vehicle(network, &tour));
    for (int i = 0; i < tour.size; i++)
        add_stop(network, route, tour.sites[i], &trace[i]);
    route->stops[0].departure = outcome.verdict == FEASIBLE ? outcome.departure : tour.departure;
    for (int b = 0; b < MOST_BREAKS; b++) {
        route->takes_break[b] = !isnan(starts[b]);
        route->break_starts[b] = starts[b];
    }
    free(trace);
}

void schedule_plan(const Network *network, const Tours *tours, Departures departures, Plan *plan) {
    bool *served = allocate((size_t)network->problem->customer_count, sizeof *served);
    Tours spread = tours_copy(tours);
    tours_spread_over_types(network, &spread);
    for (const Tour *tour = spread.items; tour < spread.items + spread.count; tour++) {
        add_route(network, *tour, departures, plan);
        for (int i = 0; i < tour->size; i++)
            if (network->sites[tour->sites[i]].customer != NONE)
                served[network->sites[tour->sites[i]].customer] = true;
    }
    for (int c = 0; c < network->problem->customer_count; c++)
        if (!served[c])
            plan_do_without(plan, network->problem, c);
    tours_free(&spread);
    free(served);
}

bool schedule_checked(const Network *network, const Tours *tours, Departures departures, Plan *plan,
                      Violations *violations) {
    for (int t = 0; t < tours->count; t++) {
        if (t >= network->problem->customer_count || !tour_is_well_formed(network, &tours->items[t])) {
            violations_add(violations, "route %d is no route of this problem", t + 1);
            return false;
        }
    }
    schedule_plan(network, tours, departures, plan);
    return plan_check(network->problem, plan, violations);
}
