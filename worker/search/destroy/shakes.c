/* Random changes that are made whatever they break, for a local search to mend. */
#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

enum { ATTEMPTS = 8 };

/* False if the random customer has no other place, or its route has been changed already. */
static bool switch_a_place(Workshop *workshop) {
    Solution *solution = &workshop->solution;
    int site = workshop_random_site(workshop), customer = workshop->network->sites[site].customer;
    const Customer *entry = &workshop->network->problem->customers[customer];
    Route *route = solution_route_of(solution, customer);
    if (!route || entry->option_count == 1 || solution->is_touched[solution->route_of[customer]])
        return false;
    int other = workshop_other_option(workshop, site);
    if (!site_is_available(workshop, other))
        return false;
    Tour tour = route_tour(route, workshop->sites[0]);
    tour.sites[solution_position(solution, customer)] = other;
    solution_replace(solution, route, &tour);
    return true;
}

void shake_switch_places(Workshop *workshop, int count, const double *with) {
    (void)count;
    for (int left = (int)with[0], attempts = ATTEMPTS * left; left > 0 && attempts > 0; attempts--)
        left -= switch_a_place(workshop);
}

/* Moves a random route's first `customers` to the end of another of its type. A station joins them if need be. */
static void append_from(Workshop *workshop, int customers) {
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        Route *taker = workshop_random_route(workshop), *giver = workshop_random_route(workshop);
        if (!taker || !giver || taker == giver || taker->fleet != giver->fleet || !taker->customers ||
            !giver->customers || taker->size + giver->size > workshop->network->most_stops)
            continue;
        int last = 0;
        while (customers > 0 && last < giver->size - 2)
            customers -= route_site(workshop->evaluator, giver, ++last)->customer != NONE;
        Tour longer = route_joined_tour(taker, (Splice){.from = taker->size - 2, .to = 1}, giver, workshop->sites[0]);
        longer.size = taker->size + last;
        longer.sites[longer.size - 1] = taker->fleet->end;
        Tour shorter = route_joined_tour(giver, (Splice){.from = 0, .to = last + 1}, giver, workshop->sites[1]);
        solution_replace(&workshop->solution, giver, &shorter);
        workshop_install(workshop, taker, &longer);
        return;
    }
}

void shake_shift_customers(Workshop *workshop, int count, const double *with) {
    (void)count;
    append_from(workshop, (int)with[0]);
}

void shake_join_routes(Workshop *workshop, int count, const double *with) {
    (void)count, (void)with;
    append_from(workshop, INT_MAX);
}
