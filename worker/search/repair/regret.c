#include <stdlib.h>

#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

enum { ROUTES_KEPT = 4 };

/* A pending customer's cheapest routes. */
typedef struct {
    int customer, count;
    Ranked routes[ROUTES_KEPT];
} Prospects;

static void price_route(Workshop *workshop, Prospects *prospects, int route) {
    const Customer *customer = &workshop->network->problem->customers[prospects->customer];
    int kept = 0;
    for (int i = 0; i < prospects->count; i++)
        if (prospects->routes[i].item != route)
            prospects->routes[kept++] = prospects->routes[i];
    prospects->count = kept;
    insertion_begin(workshop->inserter, kept == ROUTES_KEPT ? prospects->routes[kept - 1].key : INFINITY);
    for (int site = customer->first_option; site < customer->first_option + customer->option_count; site++)
        if (site_is_available(workshop, site))
            insertion_scan(workshop->inserter, &workshop->solution.routes[route], site);
    insertion_resolve(workshop->inserter);
    if (workshop->inserter->offer.route)
        prospects->count =
            ranked_offer(prospects->routes, kept, ROUTES_KEPT, (Ranked){workshop->inserter->offer.delta, route});
}

/* What it would cost the customer to lose its best routes, one after the other. */
static double regret_of(const Prospects *prospects, int depth) {
    double regret = 0;
    for (int i = 1; i < imin(depth, prospects->count); i++)
        regret += prospects->routes[i].key - prospects->routes[0].key;
    return regret;
}

/* A customer that is running out of routes cannot wait. At depth 1 nobody looks ahead, and the cheapest goes first. */
static bool is_more_urgent(const Prospects *a, const Prospects *b, int depth) {
    if (depth == 1)
        return a->count && (!b->count || a->routes[0].key < b->routes[0].key);
    if (imin(a->count, depth) != imin(b->count, depth))
        return a->count < b->count;
    return regret_of(a, depth) > regret_of(b, depth);
}

/* If it is `interruptible` and told to stop, the rest stay pending. */
static bool insert_by_regret(Workshop *workshop, int depth, bool interruptible) {
    Solution *solution = &workshop->solution;
    int count = solution->pending.count;
    Prospects *waiting = allocate((size_t)count, sizeof *waiting);
    workshop->inserter->skip = 0;
    workshop->inserter->thorough = false;
    random_shuffle(&workshop->random, solution->pending.items, count);
    for (int i = 0; i < count; i++) {
        waiting[i].customer = solution->pending.items[i];
        if (!solution->vehicles)
            continue;
        const List *routes =
            workshop_routes_near(workshop, workshop->network->problem->customers[waiting[i].customer].first_option);
        for (int r = 0; r < routes->count; r++)
            price_route(workshop, &waiting[i], routes->items[r]);
    }
    solution->pending.count = 0;
    bool hopeful = true;
    while (count > 0 && hopeful && !(interruptible && workshop_must_stop(workshop))) {
        int urgent = 0;
        for (int i = 1; i < count; i++)
            if (is_more_urgent(&waiting[i], &waiting[urgent], depth))
                urgent = i;
        int customer = waiting[urgent].customer;
        waiting[urgent] = waiting[--count];
        hopeful = place_customer(workshop, customer, NULL);
        for (int i = 0; i < count && solution->route_of[customer] != NONE; i++)
            price_route(workshop, &waiting[i], solution->route_of[customer]);
    }
    while (count > 0)
        list_push(&solution->pending, waiting[--count].customer);
    free(waiting);
    return hopeful;
}

bool repair_regret(Workshop *workshop, const double *with) {
    /* A whole long route's customers would make the iteration quadratic in its length. */
    if (workshop->solution.pending.count > 100)
        return repair_as_usual(workshop);
    return insert_by_regret(workshop, (int)with[REGRET_DEPTH], false);
}

void start_cheapest(Workshop *workshop, const double *with) {
    (void)with;
    Solution *solution = &workshop->solution;
    while (solution->absent.count)
        list_push(&solution->pending, solution->absent.items[--solution->absent.count]);
    insert_by_regret(workshop, 1, true);
    solution_commit(solution);
}
