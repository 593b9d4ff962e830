#include "tests/support/judge.h"

#include <stdlib.h>

#include "common/model/check.h"

enum { MOST_AMOUNTS = 16, CORRECTIONS = 4 };

/* A plan of one route, and its problem in two forms. Both have only the route's vehicle type. */
typedef struct {
    Plan plan;
    Problem strict, lenient; /* the lenient one lets the battery go below its limits */
    Vehicle vehicle, lenient_vehicle;
    Locker *lockers;
    bool feasible;
    Score best;
} Case;

static void add_stop(const Network *network, PlanRoute *route, int index) {
    static const StopType TYPES[] = {
        [SITE_DELIVERY] = STOP_DELIVERY, [SITE_LOCKER] = STOP_LOCKER, [SITE_CHARGER] = STOP_CHARGE,
        [SITE_SWAP] = STOP_CHARGE,       [SITE_START] = STOP_START,   [SITE_END] = STOP_END,
        [SITE_RELOAD] = STOP_RELOAD};
    const Site *site = &network->sites[index];
    Stop *last = route->stop_count ? &route->stops[route->stop_count - 1] : NULL;
    bool same_visit = last && last->type == STOP_LOCKER && site->kind == SITE_LOCKER && last->target == site->facility;
    Stop *stop = same_visit ? last : plan_add_stop(route, TYPES[site->kind]);
    stop->target = site->facility;
    stop->charged = 0;
    if (site->customer != NONE) {
        *APPEND(stop->customers, stop->customer_count) = site->customer;
        stop->option = index - network_sites_of(network, site->customer).first;
    }
}

static void open_case(Case *judged, const Network *network, const Tour *tour) {
    const Problem *problem = network->problem;
    *judged = (Case){.strict = *problem, .vehicle = *tour_type(network, tour)->vehicle};
    judged->lockers = duplicate(problem->lockers, (size_t)problem->locker_count, sizeof(Locker));
    for (int l = 0; l < problem->locker_count; l++)
        judged->lockers[l].capacity = UNLIMITED;
    judged->vehicle.count = 1;
    judged->lenient_vehicle = judged->vehicle;
    judged->lenient_vehicle.battery.reserve = -INFINITY;
    judged->lenient_vehicle.battery.final = 0;
    judged->strict.lockers = judged->lockers;
    judged->strict.vehicle_count = 1;
    judged->strict.vehicles = &judged->vehicle;
    judged->lenient = judged->strict;
    judged->lenient.vehicles = &judged->lenient_vehicle;
    PlanRoute *route = plan_add_route(&judged->plan, 0);
    bool *served = allocate((size_t)problem->customer_count, sizeof *served);
    for (int i = 0; i < tour->size; i++) {
        const Site *site = &network->sites[tour->sites[i]];
        if (site->location != NONE)
            add_stop(network, route, tour->sites[i]);
        if (site->customer != NONE)
            served[site->customer] = true;
    }
    route->stops->departure = tour->departure;
    for (int c = 0; c < problem->customer_count; c++)
        if (!served[c])
            plan_leave_out(&judged->plan, c, REASON_NO_ROOM, "");
    free(served);
}

static void close_case(Case *judged) {
    plan_free(&judged->plan);
    free(judged->lockers);
}

static bool passes(const Problem *problem, Plan *plan) {
    Violations violations = {0};
    bool valid = plan_check(problem, plan, &violations);
    violations_free(&violations);
    return valid;
}

/* What the last check found the battery to lack at a later station, or at the route's last stop. */
static double lack_at(const Case *judged, int at) {
    const PlanRoute *route = judged->plan.routes;
    const Battery *battery = &judged->vehicle.battery;
    bool ends = at == route->stop_count - 1 && route->stops[at].type != STOP_CHARGE;
    return (ends ? max(battery->reserve, battery->final) : battery->reserve) - route->stops[at].battery;
}

/* The amounts worth trying at a charger, from a check in which it and the later ones gave nothing: what reaches each
 * later station or the end, what also uses up each wait on the way, and a full battery. */
static int list_amounts(const Case *judged, int charger, double *amounts) {
    const PlanRoute *route = judged->plan.routes;
    const Stop *stop = &route->stops[charger];
    double room = judged->vehicle.battery.capacity - stop->battery, waiting = 0;
    double power = min(judged->strict.stations[stop->target].power, judged->vehicle.battery.max_power);
    int count = 0;
    amounts[count++] = room;
    amounts[count++] = clamp(judged->vehicle.battery.final - stop->battery, 0, room);
    for (int at = charger + 1; at < route->stop_count && count + 2 <= MOST_AMOUNTS; at++) {
        double wait = route->stops[at].start - route->stops[at].arrival;
        waiting += wait;
        if (wait > 0)
            amounts[count++] = min(room, waiting * power / problem_hour(&judged->strict));
        if (route->stops[at].type == STOP_CHARGE || at == route->stop_count - 1)
            amounts[count++] = clamp(lack_at(judged, at), 0, room);
    }
    return count;
}

static int next_charge(const PlanRoute *route, int after) {
    int at = after + 1;
    while (at < route->stop_count && route->stops[at].type != STOP_CHARGE)
        at++;
    return at;
}

/* Raises the charger's amount until it reaches the next station. Under traffic a longer charge changes the energy of
 * the legs after it, so that can take several steps. */
static bool reaches_next_station(Case *judged, int charger) {
    PlanRoute *route = judged->plan.routes;
    int next = imin(next_charge(route, charger), route->stop_count - 1);
    for (int step = 0; step < CORRECTIONS && passes(&judged->lenient, &judged->plan); step++) {
        if (next == charger || lack_at(judged, next) <= 1e-9)
            return true;
        route->stops[charger].charged += lack_at(judged, next);
    }
    return false;
}

static bool is_among(double amount, const double *amounts, int count) {
    for (int i = 0; i < count; i++)
        if (fabs(amounts[i] - amount) <= 1e-9)
            return true;
    return false;
}

/* The stops up to `after` have their amounts, and the lenient check has just passed. */
static void choose_amounts(Case *judged, int after) {
    PlanRoute *route = judged->plan.routes;
    int at = next_charge(route, after);
    if (at == route->stop_count) {
        if (!passes(&judged->strict, &judged->plan))
            return;
        const Score *score = &judged->plan.totals.score;
        if (!judged->feasible || score_compare(judged->strict.objective, score, &judged->best) < 0)
            judged->best = *score;
        judged->feasible = true;
        return;
    }
    if (lack_at(judged, at) > TOLERANCE)
        return;
    if (judged->strict.recharge == RECHARGE_FULL ||
        judged->strict.stations[route->stops[at].target].kind == STATION_SWAP) {
        choose_amounts(judged, at);
        return;
    }
    double amounts[MOST_AMOUNTS], tried[MOST_AMOUNTS];
    for (int i = 0, count = list_amounts(judged, at, amounts), tries = 0; i < count; i++) {
        for (int later = at; later < route->stop_count; later++)
            route->stops[later].charged = later == at ? amounts[i] : 0;
        if (is_among(amounts[i], amounts, i) || !reaches_next_station(judged, at) ||
            is_among(route->stops[at].charged, tried, tries))
            continue;
        tried[tries++] = route->stops[at].charged;
        choose_amounts(judged, at);
    }
}

bool judge_tour(const Network *network, const Tour *tour, Score *score) {
    Case judged;
    open_case(&judged, network, tour);
    if (passes(&judged.lenient, &judged.plan))
        choose_amounts(&judged, 0);
    close_case(&judged);
    *score = judged.best;
    score->unassigned = 0;
    return judged.feasible;
}

bool judge_may_go_on(const Network *network, const Tour *beginning) {
    Case judged;
    open_case(&judged, network, beginning);
    judged.lenient_vehicle.open = true;
    bool may = passes(&judged.lenient, &judged.plan);
    close_case(&judged);
    return may;
}
