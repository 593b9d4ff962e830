#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

enum { MOST_CUSTOMERS_WEIGHED = 48, ROUTES_KEPT = 4 };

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

/* A customer with one route left, or none, cannot wait. */
static bool is_more_urgent(const Prospects *a, const Prospects *b) {
    if (a->count < 2 || b->count < 2)
        return a->count < b->count;
    return a->routes[1].key - a->routes[0].key > b->routes[1].key - b->routes[0].key;
}

bool repair_regret(Workshop *workshop) {
    List *pending = &workshop->solution.pending;
    Prospects waiting[MOST_CUSTOMERS_WEIGHED];
    int count = pending->count;
    if (count > MOST_CUSTOMERS_WEIGHED)
        return repair_greedy(workshop);
    workshop->inserter->skip = 0;
    workshop->inserter->thorough = false;
    random_shuffle(&workshop->random, pending->items, count);
    for (int i = 0; i < count; i++) {
        waiting[i] = (Prospects){.customer = pending->items[i]};
        const List *routes = workshop_routes_near(
            workshop, workshop->network->problem->customers[waiting[i].customer].first_option, false);
        for (int r = 0; r < routes->count; r++)
            price_route(workshop, &waiting[i], routes->items[r]);
    }
    pending->count = 0;
    while (count > 0) {
        int urgent = 0;
        for (int i = 1; i < count; i++)
            if (is_more_urgent(&waiting[i], &waiting[urgent]))
                urgent = i;
        int customer = waiting[urgent].customer;
        waiting[urgent] = waiting[--count];
        if (!place_customer(workshop, customer))
            return false;
        for (int i = 0; i < count && workshop->solution.route_of[customer] != NONE; i++)
            price_route(workshop, &waiting[i], workshop->solution.route_of[customer]);
    }
    return true;
}
