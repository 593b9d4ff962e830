#include "common/route/refit.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/list.h"
#include "common/route/drive.h"
#include "common/route/placement.h"
#include "common/route/schedule.h"
#include "common/route/shared_limits.h"

/* In a longer route, trying the removal of each customer would take too long. */
enum { MOST_TRIED_SINGLY = 100 };

typedef struct {
    const Network *network;
    Placer *placer;
    SharedLimits limits;
    bool *served;
    List stops;  /* of the route in hand, between its start and its end */
    int *sites;  /* room for a tour */
    Tours tried; /* the last that worked */
} Refitter;

/* The customer's option that the stop stands for, or else the first that is free. NONE if it has only full lockers. */
static int choose_site(const Refitter *refitter, const Stop *stop, int index) {
    const Problem *problem = refitter->network->problem;
    const Customer *customer = &problem->customers[index];
    int chosen = NONE;
    for (int o = 0; o < customer->option_count; o++) {
        int site = customer->first_option + o, locker = problem->options[site].locker;
        bool meant = stop->type == STOP_LOCKER ? locker == stop->target : o == stop->option;
        if (limits_room_at(&refitter->limits, site) > 0 && (meant || chosen == NONE))
            chosen = site;
    }
    return chosen;
}

/* Books the site's customer and what it takes of the shared limits, or with -1 frees them. */
static void book(Refitter *refitter, int index, int change) {
    const Site *site = &refitter->network->sites[index];
    if (site->customer != NONE)
        refitter->served[site->customer] = change > 0;
    limits_book(&refitter->limits, index, change);
}

/* A reload stands as NONE, since its site depends on the vehicle. */
static void collect_stops(Refitter *refitter, const PlanRoute *route) {
    List *stops = &refitter->stops;
    stops->count = 0;
    for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++) {
        if (stop->type == STOP_CHARGE || stop->type == STOP_RELOAD)
            list_append(stops, stop->type == STOP_CHARGE ? refitter->network->first_station + stop->target : NONE);
        for (int i = 0; i < stop->customer_count; i++) {
            int site = refitter->served[stop->customers[i]] ? NONE : choose_site(refitter, stop, stop->customers[i]);
            if (site != NONE) {
                list_append(stops, site);
                book(refitter, site, 1);
            }
        }
    }
    for (int i = 0; i < stops->count; i++)
        if (stops->items[i] != NONE)
            book(refitter, stops->items[i], -1);
}

/* The first `count` stops, without the one at `skipped`. */
static Tour assemble(const Refitter *refitter, const VehicleType *type, double departure, int count, int skipped) {
    const Network *network = refitter->network;
    Tour tour = {refitter->sites, 0, max(type->vehicle->shift.opens, min(departure, type->latest_departure))};
    tour.sites[tour.size++] = type->start;
    for (int i = 0; i < count && tour.size < network->most_stops - 1; i++) {
        int site = refitter->stops.items[i] == NONE ? type->reload : refitter->stops.items[i];
        if (i != skipped && (site < network->first_station || vehicle_type_may_visit(type, site)))
            tour.sites[tour.size++] = site;
    }
    tour.sites[tour.size++] = type->end;
    return tour;
}

static bool keep_if_drivable(Refitter *refitter, const Tour *tour, double *value) {
    if (!tour_is_drivable(refitter->network, tour, value))
        return false;
    tours_free(&refitter->tried);
    tours_add(&refitter->tried, *tour);
    return true;
}

/* As it is; else leaving early; else with other stations and places. */
static bool try_tour(Refitter *refitter, Tour tour, double *value) {
    const Network *network = refitter->network;
    if (!tour_is_well_formed(network, &tour))
        return false;
    if (keep_if_drivable(refitter, &tour, value))
        return true;
    tour.departure = tour_type(network, &tour)->vehicle->shift.opens;
    Tour placed;
    PlacementOptions options = {placement_breadth(network, &tour), INFINITY, true, NULL};
    return keep_if_drivable(refitter, &tour, value) ||
           (isfinite(place_stations(refitter->placer, &tour, options, &placed, &(long){0})) &&
            keep_if_drivable(refitter, &placed, value));
}

static bool is_customer(const Refitter *refitter, int position) {
    int site = refitter->stops.items[position];
    return site != NONE && site < refitter->network->first_station;
}

/* One changed order is the usual cause, and the best route without one customer finds it. Failing that, each customer
 * stays if the route up to there works. */
static void shorten(Refitter *refitter, const VehicleType *type, double departure) {
    List *stops = &refitter->stops;
    int culprit = NONE;
    double least = INFINITY, value;
    for (int i = 0; i < stops->count && stops->count <= MOST_TRIED_SINGLY; i++) {
        if (is_customer(refitter, i) &&
            try_tour(refitter, assemble(refitter, type, departure, stops->count, i), &value) && value < least) {
            least = value;
            culprit = i;
        }
    }
    if (culprit != NONE) {
        try_tour(refitter, assemble(refitter, type, departure, stops->count, culprit), &value);
        return;
    }
    for (int i = 0, kept = 0; i < stops->count; i++) {
        stops->items[kept] = stops->items[i];
        kept += !is_customer(refitter, kept) ||
                try_tour(refitter, assemble(refitter, type, departure, kept + 1, NONE), &value);
    }
}

static double departure_of(const PlanRoute *route) { return route->stop_count ? route->stops->departure : 0; }

/* Leaves the result in `tried`, which stays empty if nothing of the route works. Its own type is tried first. */
static void repair_route(Refitter *refitter, const PlanRoute *route) {
    const Network *network = refitter->network;
    const VehicleType *first_free = NULL;
    double departure = departure_of(route), value;
    collect_stops(refitter, route);
    for (int turn = -1; turn < network->usable_count; turn++) {
        const VehicleType *type = turn < 0 ? &network->types[route->vehicle] : network->ranked_types[turn];
        if (limits_spare_vehicles(&refitter->limits, type) <= 0 ||
            (turn >= 0 && type->rank == network->types[route->vehicle].rank))
            continue;
        if (try_tour(refitter, assemble(refitter, type, departure, refitter->stops.count, NONE), &value))
            return;
        first_free = first_free ? first_free : type;
    }
    if (first_free)
        shorten(refitter, first_free, departure);
}

/* Takes the result in `tried`, if there is one. */
static bool admit(Refitter *refitter, Tours *tours) {
    const Tour *tour = refitter->tried.items;
    if (!tour)
        return false;
    tours_add(tours, *tour);
    for (int i = 0; i < tour->size; i++)
        book(refitter, tour->sites[i], 1);
    tours_free(&refitter->tried);
    return true;
}

/* Routes that work on their own type go first, so that one under repair does not take their vehicle. */
static void refit_routes(Refitter *refitter, const Plan *plan, Tours *tours) {
    List broken = {0};
    for (int r = 0; r < plan->route_count; r++) {
        const PlanRoute *route = &plan->routes[r];
        collect_stops(refitter, route);
        const VehicleType *type = &refitter->network->types[route->vehicle];
        if (limits_spare_vehicles(&refitter->limits, type) > 0)
            try_tour(refitter, assemble(refitter, type, departure_of(route), refitter->stops.count, NONE),
                     &(double){0});
        if (!admit(refitter, tours))
            list_append(&broken, r);
    }
    for (int b = 0; b < broken.count; b++) {
        repair_route(refitter, &plan->routes[broken.items[b]]);
        admit(refitter, tours);
    }
    free(broken.items);
}

Tours refit_tours(const Network *network, const Plan *plan) {
    const Problem *problem = network->problem;
    Detours detours;
    detours_init(&detours, network);
    Refitter refitter = {network, placer_new(network, &detours), limits_new(network),
                         allocate((size_t)problem->customer_count, sizeof(bool)),
                         .sites = allocate((size_t)network->most_stops + 2, sizeof(int))};
    Tours tours = {0};
    refit_routes(&refitter, plan, &tours);
    placer_free(refitter.placer);
    detours_free(&detours);
    limits_free(&refitter.limits);
    free(refitter.served);
    free(refitter.stops.items);
    free(refitter.sites);
    return tours;
}

/* A plan's own amounts to charge can be better than those that a drive decides on. */
void refit_plan(const Network *network, Plan *plan) {
    Tours tours = refit_tours(network, plan);
    Plan refitted = {0};
    Violations violations = {0};
    schedule_checked(network, &tours, DEPARTURES_TO_SETTLE, &refitted, &violations);
    if (plan_check(network->problem, plan, &violations) &&
        score_compare(network->problem->objective, &plan->totals.score, &refitted.totals.score) < 0) {
        plan_free(&refitted);
    } else {
        plan_free(plan);
        *plan = refitted;
    }
    violations_free(&violations);
    tours_free(&tours);
}
