#include <stdlib.h>

#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

enum { ROUTES_KEPT = 4 };

/* Regret insertion takes time with the square of the pending customers, so more than these, such as a whole long
 * route's, are inserted greedily. Set by judgement, not tuned. */
enum { MOST_PENDING = 100 };

/* A pending customer's cheapest routes. */
typedef struct {
    int customer, count;
    Ranked routes[ROUTES_KEPT];
} RouteChoices;

static void price_route(SearchState *state, RouteChoices *choices, int route) {
    SiteRange sites = network_sites_of(state->network, choices->customer);
    int kept = 0;
    for (int i = 0; i < choices->count; i++)
        if (choices->routes[i].item != route)
            choices->routes[kept++] = choices->routes[i];
    choices->count = kept;
    insertion_begin(state->inserter, kept == ROUTES_KEPT ? choices->routes[kept - 1].key : INFINITY);
    for (int site = sites.first; site < sites.end; site++)
        if (site_is_available(state, site))
            insertion_scan(state->inserter, &state->solution.routes[route], site);
    insertion_resolve(state->inserter);
    if (state->inserter->best.route)
        choices->count = ranked_offer(choices->routes, kept, ROUTES_KEPT, (Ranked){state->inserter->best.delta, route});
}

/* What it would cost the customer to lose its best routes, one after the other. */
static double regret_of(const RouteChoices *choices, int depth) {
    double regret = 0;
    for (int i = 1; i < imin(depth, choices->count); i++)
        regret += choices->routes[i].key - choices->routes[0].key;
    return regret;
}

/* A customer that is running out of routes cannot wait. At depth 1 nobody looks ahead, and the cheapest goes first. */
static bool is_more_urgent(const RouteChoices *a, const RouteChoices *b, int depth) {
    if (depth == 1)
        return a->count && (!b->count || a->routes[0].key < b->routes[0].key);
    if (imin(a->count, depth) != imin(b->count, depth))
        return a->count < b->count;
    return regret_of(a, depth) > regret_of(b, depth);
}

/* If it is `interruptible` and told to stop, the rest stay pending. */
static bool insert_by_regret(SearchState *state, int depth, bool interruptible) {
    Solution *solution = &state->solution;
    int count = solution->pending.count;
    RouteChoices *waiting = allocate((size_t)count, sizeof *waiting);
    state->inserter->skip = 0;
    state->inserter->thorough = false;
    random_shuffle(&state->random, solution->pending.items, count);
    for (int i = 0; i < count; i++) {
        waiting[i].customer = solution->pending.items[i];
        if (!solution->vehicles)
            continue;
        const List *routes =
            state_routes_near(state, state->network->problem->customers[waiting[i].customer].first_option);
        for (int r = 0; r < routes->count; r++)
            price_route(state, &waiting[i], routes->items[r]);
    }
    solution->pending.count = 0;
    bool hopeful = true;
    while (count > 0 && hopeful && !(interruptible && state_must_stop(state))) {
        int urgent = 0;
        for (int i = 1; i < count; i++)
            if (is_more_urgent(&waiting[i], &waiting[urgent], depth))
                urgent = i;
        int customer = waiting[urgent].customer;
        waiting[urgent] = waiting[--count];
        hopeful = place_customer(state, customer, NULL);
        for (int i = 0; i < count && solution->route_of[customer] != NONE; i++)
            price_route(state, &waiting[i], solution->route_of[customer]);
    }
    while (count > 0)
        list_push(&solution->pending, waiting[--count].customer);
    free(waiting);
    return hopeful;
}

bool repair_regret(SearchState *state, const double *with) {
    if (state->solution.pending.count > MOST_PENDING)
        return repair_as_usual(state);
    return insert_by_regret(state, (int)with[REGRET_DEPTH], false);
}

void start_cheapest(SearchState *state, const double *with) {
    (void)with;
    Solution *solution = &state->solution;
    while (solution->absent.count)
        list_push(&solution->pending, solution->absent.items[--solution->absent.count]);
    insert_by_regret(state, 1, true);
    solution_commit(solution);
}
