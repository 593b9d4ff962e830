#include "worker/search/solution.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

typedef struct Booking {
    int customer, route, site;
    bool skipped;
} Booking;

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

static double urgency_of(const Solution *solution, const UrgentCounts *urgent) {
    double urgency = 0;
    for (int i = 0; solution->network->order_rules & RULE_PRIORITIES && i < HIGHEST_PRIORITY; i++)
        urgency += urgent->counts[i] * solution->urgency_weights[i];
    return urgency;
}

static void weigh_customers(Solution *solution, const List *customers) {
    for (int c = 0; c < customers->count; c++) {
        const Customer *customer = &solution->network->problem->customers[customers->items[c]];
        urgent_count(&solution->all_urgent, customer, 1);
        solution->empty.absent += !customer->terms->optional;
        solution->empty.value += customer->terms->penalty;
    }
    solution->unplaced = solution->all_urgent;
    for (int i = 0; i < HIGHEST_PRIORITY; i++)
        solution->urgency_weights[i] =
            i ? solution->urgency_weights[i - 1] * (solution->all_urgent.counts[i - 1] + 1) : 1;
}

void solution_init(Solution *solution, Workspace *workspace, const List *customers) {
    const Network *network = workspace->network;
    const Problem *problem = network->problem;
    size_t count = (size_t)problem->customer_count;
    *solution = (Solution){.workspace = workspace, .network = network};
    solution->routes = allocate(most_routes(solution), sizeof(Route));
    solution->saved = allocate(most_routes(solution), sizeof(Route));
    solution->is_touched = allocate(most_routes(solution), sizeof(bool));
    solution->removed = allocate(most_routes(solution), sizeof(Span));
    solution->touched = list_new(most_routes(solution));
    solution->empty_routes = allocate((size_t)problem->vehicle_count, sizeof(Route));
    solution->route_of = allocate(count, sizeof(int));
    solution->site_of = allocate(count, sizeof(int));
    solution->route_at = allocate((size_t)network->first_station, sizeof(int));
    solution->journal = allocate(count + 1, sizeof(Booking));
    solution->is_journalled = allocate(count, sizeof(bool));
    solution->is_skipped = allocate(count, sizeof(bool));
    solution->limits = limits_new(network);
    solution->absent = list_new(count);
    solution->pending = list_new(count);
    solution->committed_absent = list_new(count);
    solution->sites = allocate((size_t)network->most_stops, sizeof(int));
    for (size_t c = 0; c < count; c++)
        solution->route_of[c] = solution->site_of[c] = NONE;
    for (int site = 0; site < network->first_station; site++)
        solution->route_at[site] = NONE;
    for (int t = 0; t < network->usable_count; t++)
        route_clear(workspace, &solution->empty_routes[network->ranked_types[t]->index], network->ranked_types[t]);
    weigh_customers(solution, customers);
    list_copy(&solution->absent, customers);
    solution_commit(solution);
}

void solution_free(Solution *solution) {
    for (size_t r = 0; r < most_routes(solution); r++) {
        route_free(&solution->routes[r]);
        route_free(&solution->saved[r]);
    }
    for (int v = 0; v < solution->network->problem->vehicle_count; v++)
        route_free(&solution->empty_routes[v]);
    limits_free(&solution->limits);
    void *arrays[] = {solution->is_skipped,   solution->routes,        solution->saved,
                      solution->is_touched,   solution->removed,       solution->touched.items,
                      solution->empty_routes, solution->route_of,      solution->site_of,
                      solution->route_at,     solution->journal,       solution->is_journalled,
                      solution->absent.items, solution->pending.items, solution->committed_absent.items,
                      solution->sites};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

static int index_of(const Solution *solution, const Route *route) { return (int)(route - solution->routes); }

static void occupy(Solution *solution, int site, int route, int change) {
    if (site == NONE)
        return;
    solution->route_at[site] = route;
    limits_book(&solution->limits, site, change);
}

static void enter_terms(Solution *solution, Booking booking) {
    const Customer *customer = &solution->network->problem->customers[booking.customer];
    urgent_count(&solution->unplaced, customer,
                 (booking.route == NONE) - (solution->route_of[booking.customer] == NONE));
    if (booking.skipped != solution->is_skipped[booking.customer])
        solution->penalties += booking.skipped ? customer->terms->penalty : -customer->terms->penalty;
    solution->is_skipped[booking.customer] = booking.skipped;
}

ALWAYS_INLINE void enter(Solution *solution, Booking booking) {
    if (solution->network->order_rules & (RULE_PRIORITIES | RULE_OPTIONAL))
        enter_terms(solution, booking);
    occupy(solution, solution->site_of[booking.customer], NONE, -1);
    occupy(solution, booking.site, booking.route, 1);
    solution->route_of[booking.customer] = booking.route;
    solution->site_of[booking.customer] = booking.site;
}

ALWAYS_INLINE void book(Solution *solution, Booking booking) {
    int customer = booking.customer;
    solution->journal[solution->journal_count] =
        (Booking){customer, solution->route_of[customer], solution->site_of[customer], solution->is_skipped[customer]};
    solution->journal_count += !solution->is_journalled[customer];
    solution->is_journalled[customer] = true;
    enter(solution, booking);
}

/* Books the stops strictly between `from` and `to` in (`change` 1) or out (-1). */
static void book_stops(Solution *solution, const Route *route, int from, int to, int change) {
    int index = index_of(solution, route);
    for (int i = from + 1; i < to; i++) {
        int site = route->visits[i].site, customer = solution->network->sites[site].customer;
        if (customer != NONE && change > 0)
            book(solution, (Booking){customer, index, site});
        /* A customer that moves between routes may be booked into the new one first. */
        else if (customer != NONE && solution->route_of[customer] == index)
            book(solution, (Booking){customer, NONE, NONE, solution->is_skipped[customer]});
    }
}

static inline void book_vehicle(Solution *solution, const Route *route, int change) {
    if (route->customers) {
        solution->vehicles += change;
        limits_book_vehicle(&solution->limits, route->type, change);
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

Route *solution_open_route(Solution *solution, const VehicleType *type) {
    const Route *empty = &solution->empty_routes[type->representative->index];
    for (int t = 0; t < solution->touched.count; t++) {
        Route *emptied = &solution->routes[solution->touched.items[t]];
        if (!emptied->customers) {
            route_copy(emptied, empty);
            return emptied;
        }
    }
    Route *route = &solution->routes[solution->route_count++];
    route_copy(route, empty);
    touch(solution, route);
    return route;
}

Standing solution_standing(const Solution *solution) {
    double change = solution->network->order_rules & RULE_OPTIONAL
                        ? (double)(solution->penalties - solution->committed_penalties)
                        : 0;
    int infeasible = solution->committed.infeasible;
    for (int t = 0; t < solution->touched.count; t++) {
        const Route *now = &solution->routes[solution->touched.items[t]],
                    *before = &solution->saved[solution->touched.items[t]];
        change += now->value - before->value;
        infeasible += is_violated(now->violation) - is_violated(before->violation);
    }
    return (Standing){solution->absent.count + solution->pending.count, solution->vehicles,
                      solution->committed.value + change, infeasible, urgency_of(solution, &solution->unplaced)};
}

Standing solution_standing_of(const Solution *solution, const Tours *tours) {
    const Network *network = solution->network;
    Standing standing = {solution->empty.absent, tours->count, solution->empty.value};
    UrgentCounts urgent = solution->all_urgent;
    for (const Tour *tour = tours->items; tours->count && tour < tours->items + tours->count; tour++) {
        standing.value -= tour_penalties(network, tour);
        for (int i = 0; i < tour->size; i++) {
            int customer = network->sites[tour->sites[i]].customer;
            if (customer == NONE)
                continue;
            standing.absent -= !network_terms(network, customer)->optional;
            urgent_count(&urgent, &network->problem->customers[customer], -1);
        }
    }
    standing.urgency = urgency_of(solution, &urgent);
    return standing;
}

void solution_reprice(Solution *solution, Violation weights) {
    Penalties *penalties = &solution->workspace->penalties, next = {penalties->on, weights};
    solution->committed.value = (double)solution->committed_penalties;
    for (int r = 0; r < solution->route_count; r++) {
        Route *route = &solution->routes[r], *saved = &solution->saved[r];
        route->value += penalty_for(&next, route->violation) - penalty_for(penalties, route->violation);
        if (solution->is_touched[r])
            saved->value += penalty_for(&next, saved->violation) - penalty_for(penalties, saved->violation);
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
    while (solution->journal_count)
        solution->is_journalled[solution->journal[--solution->journal_count].customer] = false;
}

void solution_skip(Solution *solution, int customer) { book(solution, (Booking){customer, NONE, NONE, true}); }

static void leave_out(Solution *solution, int customer) {
    if (network_terms(solution->network, customer)->optional)
        solution_skip(solution, customer);
    else
        list_push(&solution->absent, customer);
}

void solution_commit(Solution *solution) {
    while (solution->pending.count)
        leave_out(solution, solution->pending.items[--solution->pending.count]);
    solution->committed_penalties = solution->penalties;
    double value = (double)solution->penalties;
    int infeasible = 0;
    for (int r = solution->route_count - 1; r >= 0; r--) {
        Route *route = &solution->routes[r], *last = &solution->routes[solution->route_count - 1];
        value += route->value;
        infeasible += is_violated(route->violation);
        if (route->customers)
            continue;
        book_route(solution, last, -1);
        swap_routes(route, last);
        book_route(solution, route, 1);
        solution->route_count--;
    }
    forget_touches(solution);
    assert(value < INFINITY && solution->vehicles == solution->route_count);
    solution->committed = (Standing){solution->absent.count, solution->vehicles, value, infeasible,
                                     urgency_of(solution, &solution->unplaced)};
    list_copy(&solution->committed_absent, &solution->absent);
}

void solution_undo(Solution *solution) {
    for (int j = 0; j < solution->journal_count; j++)
        enter(solution, solution->journal[j]);
    for (int t = 0; t < solution->touched.count; t++) {
        int index = solution->touched.items[t];
        book_vehicle(solution, &solution->routes[index], -1);
        swap_routes(&solution->routes[index], &solution->saved[index]);
        book_vehicle(solution, &solution->routes[index], 1);
    }
    forget_touches(solution);
    solution->penalties = solution->committed_penalties;
    solution->route_count = solution->committed.vehicles;
    solution->pending.count = 0;
    list_copy(&solution->absent, &solution->committed_absent);
}

int solution_position(const Solution *solution, int customer) {
    return route_find(solution_route_of(solution, customer), solution->site_of[customer]);
}

bool solution_remove_stop(Solution *solution, Route *route, int position) {
    if (route->visits[position].removed)
        return false;
    touch(solution, route);
    route->visits[position].removed = true;
    Span *removed = &solution->removed[index_of(solution, route)];
    *removed = (Span){removed->last ? imin(removed->first, position) : position, imax(removed->last, position)};
    int customer = route_site(solution->workspace, route, position)->customer;
    if (customer != NONE)
        list_push(&solution->pending, customer);
    return true;
}

void solution_skip_stop(Solution *solution, Route *route, int position) {
    int site = route->visits[position].site, customer = solution->network->sites[site].customer;
    if (solution_remove_stop(solution, route, position) && customer != NONE) {
        solution->pending.count--;
        book(solution, (Booking){customer, index_of(solution, route), site, true});
    }
}

bool solution_recall(Solution *solution, int customer) {
    if (!solution->is_skipped[customer])
        return false;
    book(solution, (Booking){customer, NONE, NONE});
    list_push(&solution->pending, customer);
    return true;
}

void solution_recall_all(Solution *solution) {
    for (int customer = 0; customer < solution->network->problem->customer_count; customer++)
        if (solution_recall(solution, customer))
            list_push(&solution->absent, solution->pending.items[--solution->pending.count]);
    solution_commit(solution);
}

bool solution_remove_customer(Solution *solution, int customer) {
    Route *route = solution_route_of(solution, customer);
    return route && solution_remove_stop(solution, route, solution_position(solution, customer));
}

static void assign(Solution *solution, Route *route, const Tour *tour) {
    touch(solution, route);
    book_route(solution, route, -1);
    solution->removed[index_of(solution, route)] = (Span){0};
    route_assign(solution->workspace, route, tour);
    book_route(solution, route, 1);
}

static void splice(Solution *solution, Route *route, Splice change) {
    touch(solution, route);
    book_stops(solution, route, change.from, change.to, -1);
    book_vehicle(solution, route, -1);
    route_splice(solution->workspace, route, change);
    if (route->customers)
        book_stops(solution, route, change.from, change.from + change.count + 1, 1);
    book_vehicle(solution, route, 1);
}

static void apply_removals(Solution *solution, Route *route) {
    Span *removed = &solution->removed[index_of(solution, route)];
    /* A splice would not notice a fault before it. */
    if (route->value == INFINITY)
        *removed = (Span){1, route->size - 2};
    Splice rest = {removed->first - 1, removed->last + 1, solution->sites, 0};
    for (int i = removed->first; i <= removed->last; i++) {
        solution->sites[rest.count] = route->visits[i].site;
        rest.count += !route->visits[i].removed;
    }
    *removed = (Span){0};
    splice(solution, route, rest);
}

/* The stop to give up in an infeasible route: the customer with the longest detour in the stretch that lacks
 * energy, or else the stop nearest to the failure. */
static int find_culprit(Solution *solution, const Route *route) {
    Tour tour = route_tour(route, solution->sites);
    Outcome outcome = workspace_drive(solution->workspace, &tour, NULL);
    int culprit = imin(imax(outcome.failed_at, 1), route->size - 2);
    double longest = -INFINITY;
    for (int i = outcome.failed_at - 1; outcome.verdict == LACKS_ENERGY && i > 0; i--) {
        if (site_is_station(route_site(solution->workspace, route, i)))
            break;
        double detour = route->visits[i - 1].leg.distance + route->visits[i].leg.distance -
                        leg_between(route->type, tour.sites[i - 1], tour.sites[i + 1]).distance;
        if (detour > longest) {
            longest = detour;
            culprit = i;
        }
    }
    return culprit;
}

static void make_feasible(Solution *solution, Route *route) {
    while (route->value == INFINITY) {
        solution_remove_stop(solution, route, find_culprit(solution, route));
        apply_removals(solution, route);
    }
}

void solution_apply_removals(Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++) {
        if (solution_has_removals(solution, solution->touched.items[t])) {
            apply_removals(solution, &solution->routes[solution->touched.items[t]]);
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
            if (roads_distance(route->type->roads, visit[-1].site, visit->site) < INFINITY &&
                roads_distance(route->type->roads, visit->site, visit[1].site) < INFINITY)
                continue;
            double value = route_price(solution->workspace, route, (Splice){.from = i - 1, .to = i + 1}, route);
            if (culprit == NONE || value < least) {
                least = value;
                culprit = i;
            }
        }
        solution_remove_stop(solution, route, culprit);
        solution_apply_removals(solution);
    }
}

Route *solution_insert(Solution *solution, const Insertion *insertion) {
    Route *route =
        insertion->route->customers ? insertion->route : solution_open_route(solution, insertion->route->type);
    __attribute__((unused)) double before = route->value;
    touch(solution, route);
    route->departure = insertion->departure;
    splice(solution, route, insertion->splice);
    assert(route->value == INFINITY ||
           fabs(route->value - before - insertion->delta) <=
               1e-6 + 1e-8 * max(before, route->value) + penalty_noise(&solution->workspace->penalties));
    /* Within rounding of a limit, the insertion and the route can disagree. */
    make_feasible(solution, route);
    return route;
}

void solution_drop_spare_stops(Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++) {
        Route *route = &solution->routes[solution->touched.items[t]];
        for (int i = route->size - 2; i > 0 && route->size - 2 > route->customers; i--) {
            Splice without = {.from = i - 1, .to = i + 1};
            if (site_is_support(route_site(solution->workspace, route, i)) &&
                route_price(solution->workspace, route, without, route) <= route->value + value_noise(route->value)) {
                splice(solution, route, without);
                make_feasible(solution, route);
                i = imin(i, route->size - 1);
            }
        }
    }
}

static void keep_unplaced(const Solution *solution, List *customers) {
    int kept = 0;
    for (int i = 0; i < customers->count; i++)
        if (solution->route_of[customers->items[i]] == NONE)
            customers->items[kept++] = customers->items[i];
    customers->count = kept;
}

void solution_forget_placed(Solution *solution) {
    keep_unplaced(solution, &solution->absent);
    keep_unplaced(solution, &solution->pending);
}

void solution_load(Solution *solution, const Tours *tours) {
    for (int r = 0; r < solution->route_count; r++)
        for (int i = 1; i < solution->routes[r].size - 1; i++)
            solution_remove_stop(solution, &solution->routes[r], i);
    solution_apply_removals(solution);
    solution_commit(solution);
    for (const Tour *tour = tours->items; tour < tours->items + tours->count; tour++) {
        Route *route = &solution->routes[solution->route_count++];
        route_copy(route, &solution->empty_routes[tour_type(solution->network, tour)->representative->index]);
        solution_replace(solution, route, tour);
    }
    solution_forget_placed(solution);
    List *absent = &solution->absent, *dropped = &solution->pending;
    int count = absent->count;
    absent->count = 0;
    for (int a = 0; a < count; a++)
        leave_out(solution, absent->items[a]);
    /* The others that did not fit are still listed as absent. */
    for (; dropped->count; dropped->count--)
        if (network_terms(solution->network, dropped->items[dropped->count - 1])->optional)
            solution_skip(solution, dropped->items[dropped->count - 1]);
    solution_commit(solution);
}
