#include "worker/search/solution.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A change can empty every route before it opens new ones. */
static size_t most_routes(const Solution *solution) {
    return 2 * (size_t)solution->network->problem->customer_count + 1;
}

static List list_new(size_t room) { return (List){allocate(room, sizeof(int)), 0}; }

static void list_copy(List *to, const List *from) {
    to->count = from->count;
    if (from->count)
        memcpy(to->items, from->items, (size_t)from->count * sizeof(int));
}

void solution_init(Solution *solution, Evaluator *evaluator, const List *customers) {
    const Network *network = evaluator->network;
    const Problem *problem = network->problem;
    size_t count = (size_t)problem->customer_count;
    *solution = (Solution){.evaluator = evaluator, .network = network};
    solution->routes = allocate(most_routes(solution), sizeof(Route));
    solution->saved = allocate(most_routes(solution), sizeof(Route));
    solution->is_touched = allocate(most_routes(solution), sizeof(bool));
    solution->has_struck = allocate(most_routes(solution), sizeof(bool));
    solution->touched = list_new(most_routes(solution));
    solution->blanks = allocate((size_t)problem->vehicle_count, sizeof(Route));
    solution->route_of = allocate(count, sizeof(int));
    solution->site_of = allocate(count, sizeof(int));
    solution->vehicles_left = allocate((size_t)problem->vehicle_count, sizeof(int));
    solution->locker_room = allocate((size_t)problem->locker_count, sizeof(int));
    solution->absent = list_new(count);
    solution->pending = list_new(count);
    solution->committed_absent = list_new(count);
    solution->sites = allocate((size_t)network->most_stops, sizeof(int));
    for (size_t c = 0; c < count; c++)
        solution->route_of[c] = solution->site_of[c] = NONE;
    for (int v = 0; v < problem->vehicle_count; v++) {
        solution->vehicles_left[v] = problem->vehicles[v].count;
        route_clear(evaluator, &solution->blanks[v], &network->fleets[v]);
    }
    for (int l = 0; l < problem->locker_count; l++)
        solution->locker_room[l] = problem->lockers[l].capacity;
    list_copy(&solution->absent, customers);
    solution_commit(solution);
}

void solution_free(Solution *solution) {
    for (size_t r = 0; r < most_routes(solution); r++) {
        route_free(&solution->routes[r]);
        route_free(&solution->saved[r]);
    }
    for (int v = 0; v < solution->network->problem->vehicle_count; v++)
        route_free(&solution->blanks[v]);
    void *arrays[] = {solution->routes,
                      solution->saved,
                      solution->is_touched,
                      solution->has_struck,
                      solution->touched.items,
                      solution->blanks,
                      solution->route_of,
                      solution->site_of,
                      solution->vehicles_left,
                      solution->locker_room,
                      solution->absent.items,
                      solution->pending.items,
                      solution->committed_absent.items,
                      solution->sites};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

static int index_of(const Solution *solution, const Route *route) { return (int)(route - solution->routes); }

/* Books the stops strictly between `from` and `to` in (`change` 1) or out (-1). */
static void book_stops(Solution *solution, const Route *route, int from, int to, int change) {
    int index = index_of(solution, route);
    for (int i = from + 1; i < to; i++) {
        const Site *site = route_site(solution->evaluator, route, i);
        if (site->customer == NONE)
            continue;
        if (site->kind == SITE_LOCKER)
            solution->locker_room[site->facility] -= change;
        /* A customer that moves between routes may be booked into the new one first. */
        if (change > 0 || solution->route_of[site->customer] == index) {
            solution->route_of[site->customer] = change > 0 ? index : NONE;
            solution->site_of[site->customer] = change > 0 ? route->visits[i].site : NONE;
        }
    }
}

static void book_vehicle(Solution *solution, const Route *route, int change) {
    if (route->customers) {
        solution->vehicles += change;
        solution->vehicles_left[route_vehicle(solution->evaluator, route)] -= change;
    }
}

static void book_route(Solution *solution, const Route *route, int change) {
    book_stops(solution, route, 0, route->size - 1, change);
    book_vehicle(solution, route, change);
}

static void touch(Solution *solution, const Route *route) {
    int index = index_of(solution, route);
    if (!solution->is_touched[index]) {
        solution->is_touched[index] = true;
        list_push(&solution->touched, index);
        route_copy(&solution->saved[index], route);
    }
}

Route *solution_open_route(Solution *solution, const Route *blank) {
    for (int t = 0; t < solution->touched.count; t++) {
        Route *emptied = &solution->routes[solution->touched.items[t]];
        if (!emptied->customers) {
            route_copy(emptied, blank);
            return emptied;
        }
    }
    Route *route = &solution->routes[solution->route_count++];
    route_copy(route, blank);
    touch(solution, route);
    return route;
}

Standing solution_standing(const Solution *solution) {
    double change = 0;
    int strained = solution->committed.strained;
    for (int t = 0; t < solution->touched.count; t++) {
        const Route *now = &solution->routes[solution->touched.items[t]],
                    *before = &solution->saved[solution->touched.items[t]];
        change += now->value - before->value;
        strained += has_excess(now->excess) - has_excess(before->excess);
    }
    return (Standing){solution->absent.count + solution->pending.count, solution->vehicles,
                      solution->committed.value + change, strained};
}

void solution_reprice(Solution *solution, Excess weights) {
    Penalties *penalties = &solution->evaluator->penalties, next = {penalties->on, weights};
    solution->committed.value = 0;
    for (int r = 0; r < solution->route_count; r++) {
        Route *route = &solution->routes[r], *saved = &solution->saved[r];
        route->value += penalty_for(&next, route->excess) - penalty_for(penalties, route->excess);
        if (solution->is_touched[r])
            saved->value += penalty_for(&next, saved->excess) - penalty_for(penalties, saved->excess);
        solution->committed.value += solution->is_touched[r] ? saved->value : route->value;
    }
    *penalties = next;
}

static void swap_routes(Route *a, Route *b) {
    Route first = *a;
    *a = *b;
    *b = first;
}

static void forget_touches(Solution *solution) {
    while (solution->touched.count)
        solution->is_touched[solution->touched.items[--solution->touched.count]] = false;
}

void solution_commit(Solution *solution) {
    while (solution->pending.count)
        list_push(&solution->absent, solution->pending.items[--solution->pending.count]);
    forget_touches(solution);
    double value = 0;
    int strained = 0;
    for (int r = solution->route_count - 1; r >= 0; r--) {
        Route *route = &solution->routes[r], *last = &solution->routes[solution->route_count - 1];
        value += route->value;
        strained += has_excess(route->excess);
        if (route->customers)
            continue;
        book_route(solution, last, -1);
        swap_routes(route, last);
        book_route(solution, route, 1);
        solution->route_count--;
    }
    assert(value < INFINITY && solution->vehicles == solution->route_count);
    solution->committed = (Standing){solution->absent.count, solution->vehicles, value, strained};
    list_copy(&solution->committed_absent, &solution->absent);
}

void solution_undo(Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++)
        book_route(solution, &solution->routes[solution->touched.items[t]], -1);
    for (int t = 0; t < solution->touched.count; t++) {
        int index = solution->touched.items[t];
        swap_routes(&solution->routes[index], &solution->saved[index]);
        book_route(solution, &solution->routes[index], 1);
    }
    forget_touches(solution);
    solution->route_count = solution->committed.vehicles;
    solution->pending.count = 0;
    list_copy(&solution->absent, &solution->committed_absent);
}

int solution_position(const Solution *solution, int customer) {
    const Visit *visits = solution_route_of(solution, customer)->visits;
    int position = 1;
    while (visits[position].site != solution->site_of[customer])
        position++;
    return position;
}

bool solution_strike(Solution *solution, Route *route, int position) {
    if (route->visits[position].struck)
        return false;
    touch(solution, route);
    route->visits[position].struck = solution->has_struck[index_of(solution, route)] = true;
    int customer = route_site(solution->evaluator, route, position)->customer;
    if (customer != NONE)
        list_push(&solution->pending, customer);
    return true;
}

bool solution_strike_customer(Solution *solution, int customer) {
    Route *route = solution_route_of(solution, customer);
    return route && solution_strike(solution, route, solution_position(solution, customer));
}

static void assign(Solution *solution, Route *route, const Tour *tour) {
    touch(solution, route);
    book_route(solution, route, -1);
    route_assign(solution->evaluator, route, tour);
    book_route(solution, route, 1);
}

static void remove_struck(Solution *solution, Route *route) {
    Tour tour = {solution->sites, 0, route->departure};
    for (int i = 0; i < route->size; i++)
        if (!route->visits[i].struck)
            tour.sites[tour.size++] = route->visits[i].site;
    solution->has_struck[index_of(solution, route)] = false;
    assign(solution, route, &tour);
}

/* The stop to give up in an infeasible route: the customer with the longest detour in the stretch that lacks
 * energy, or else the stop nearest to the failure. */
static int find_culprit(Solution *solution, const Route *route) {
    Tour tour = route_tour(route, solution->sites);
    Outcome outcome = evaluator_drive(solution->evaluator, &tour, NULL);
    int culprit = imin(imax(outcome.failed_at, 1), route->size - 2);
    double longest = -INFINITY;
    for (int i = outcome.failed_at - 1; outcome.verdict == LACKS_ENERGY && i > 0; i--) {
        if (site_is_station(route_site(solution->evaluator, route, i)))
            break;
        double detour = route->visits[i - 1].leg.distance + route->visits[i].leg.distance -
                        network_leg(solution->network, route->fleet, tour.sites[i - 1], tour.sites[i + 1]).distance;
        if (detour > longest) {
            longest = detour;
            culprit = i;
        }
    }
    return culprit;
}

static void make_feasible(Solution *solution, Route *route) {
    while (route->value == INFINITY) {
        solution_strike(solution, route, find_culprit(solution, route));
        remove_struck(solution, route);
    }
}

void solution_settle(Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++) {
        if (solution->has_struck[solution->touched.items[t]]) {
            remove_struck(solution, &solution->routes[solution->touched.items[t]]);
            make_feasible(solution, &solution->routes[solution->touched.items[t]]);
        }
    }
}

void solution_replace(Solution *solution, Route *route, const Tour *tour) {
    assign(solution, route, tour);
    make_feasible(solution, route);
}

void solution_close_gaps(Solution *solution, Route *route) {
    while (route->gaps) {
        int culprit = NONE;
        double least = INFINITY;
        for (int i = 1; i < route->size - 1; i++) {
            const Visit *visit = &route->visits[i];
            if (network_distance(solution->network, visit[-1].site, visit->site) < INFINITY &&
                network_distance(solution->network, visit->site, visit[1].site) < INFINITY)
                continue;
            double value = route_price(solution->evaluator, route, (Splice){.from = i - 1, .to = i + 1}, route);
            if (culprit == NONE || value < least) {
                least = value;
                culprit = i;
            }
        }
        solution_strike(solution, route, culprit);
        solution_settle(solution);
    }
}

static void splice(Solution *solution, Route *route, Splice change) {
    touch(solution, route);
    book_stops(solution, route, change.from, change.to, -1);
    book_vehicle(solution, route, -1);
    route_splice(solution->evaluator, route, change);
    book_stops(solution, route, change.from, change.from + change.count + 1, 1);
    book_vehicle(solution, route, 1);
}

Route *solution_accept(Solution *solution, const Offer *offer) {
    Route *route = offer->route->customers ? offer->route : solution_open_route(solution, offer->route);
    __attribute__((unused)) double before = route->value;
    touch(solution, route);
    route->departure = offer->departure;
    splice(solution, route, offer->splice);
    assert(route->value == INFINITY ||
           fabs(route->value - before - offer->delta) <=
               1e-6 + 1e-8 * max(before, route->value) + penalty_noise(&solution->evaluator->penalties));
    /* Within rounding of a limit, the offer and the route can disagree. */
    make_feasible(solution, route);
    return route;
}

void solution_drop_spare_stops(Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        for (int i = route->size - 2; i > 0 && route->size - 2 > route->customers; i--) {
            Splice without = {.from = i - 1, .to = i + 1};
            if (site_is_support(route_site(solution->evaluator, route, i)) &&
                route_price(solution->evaluator, route, without, route) <= route->value + value_noise(route->value)) {
                splice(solution, route, without);
                make_feasible(solution, route);
                i = imin(i, route->size - 1);
            }
        }
    }
}

void solution_forget_placed(Solution *solution) {
    int kept = 0;
    for (int a = 0; a < solution->absent.count; a++)
        if (solution->route_of[solution->absent.items[a]] == NONE)
            solution->absent.items[kept++] = solution->absent.items[a];
    solution->absent.count = kept;
}

void solution_load(Solution *solution, const Tours *tours) {
    for (int r = 0; r < solution->route_count; r++)
        for (int i = 1; i < solution->routes[r].size - 1; i++)
            solution_strike(solution, &solution->routes[r], i);
    solution_settle(solution);
    solution_commit(solution);
    for (const Tour *tour = tours->items; tour < tours->items + tours->count; tour++) {
        Route *route = &solution->routes[solution->route_count++];
        route_copy(route, solution->blanks);
        solution_replace(solution, route, tour);
    }
    solution->pending.count = 0;
    solution_forget_placed(solution);
    solution_commit(solution);
}
