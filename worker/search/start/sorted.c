/* Starts that go through the customers in a fixed order. */
#include "worker/search/operators.h"
#include "worker/search/start/series.h"

typedef double SiteKey(const Network *network, int site);

static double from_depot(const Network *network, int site) {
    return network_distance(network, network->fleets->start, site);
}
static double due_time(const Network *network, int site) { return network->sites[site].due; }

/* Sorts the absent customers by the least key among their sites, and leaves those sites in workshop->ranked. */
static void sort_absent(Workshop *workshop, SiteKey *key) {
    const Network *network = workshop->network;
    List *absent = &workshop->solution.absent;
    for (int a = 0; a < absent->count; a++) {
        const Customer *customer = &network->problem->customers[absent->items[a]];
        for (int i = 0, count = 0; i < customer->option_count; i++)
            count = ranked_offer(&workshop->ranked[a], count, 1,
                                 (Ranked){key(network, customer->first_option + i), customer->first_option + i});
    }
    ranked_sort(workshop->ranked, absent->count);
    for (int a = 0; a < absent->count; a++)
        absent->items[a] = network->sites[workshop->ranked[a].item].customer;
}

void start_far_first(Workshop *workshop, const double *with) {
    (void)with;
    sort_absent(workshop, from_depot);
    solution_commit(&workshop->solution);
}

void start_due_date(Workshop *workshop, const double *with) {
    (void)with;
    Route *route = NULL;
    sort_absent(workshop, due_time);
    for (int a = 0; a < workshop->solution.absent.count && !workshop_must_stop(workshop); a++) {
        int site = workshop->ranked[a].item;
        if (!series_is_free(workshop, site) || (route && series_append(workshop, route, site)))
            continue;
        Route *opened = series_open(workshop, site);
        route = opened ? opened : route;
    }
    series_finish(workshop);
}

/* Makes the cheapest insertion of any absent customer into the route. False if none fits. */
static bool insert_cheapest(Workshop *workshop, Route *route) {
    const Inserter *inserter = workshop->inserter;
    insertion_begin(workshop->inserter, INFINITY);
    for (int a = 0; a < workshop->solution.absent.count; a++) {
        const Customer *customer = &workshop->network->problem->customers[workshop->solution.absent.items[a]];
        for (int site = customer->first_option; site < customer->first_option + customer->option_count; site++)
            if (series_is_free(workshop, site))
                series_offer(workshop, route, site, false);
    }
    /* A position that only makes the route later still is no fit. */
    bool tardy = workshop->network->problem->windows == WINDOWS_SOFT && inserter->offer.delta > route->value;
    return inserter->offer.route && !tardy && solution_accept(&workshop->solution, &inserter->offer);
}

void start_farthest_seed(Workshop *workshop, const double *with) {
    (void)with;
    sort_absent(workshop, from_depot);
    for (int a = workshop->solution.absent.count - 1; a >= 0 && !workshop_must_stop(workshop); a--) {
        Route *route =
            series_is_free(workshop, workshop->ranked[a].item) ? series_open(workshop, workshop->ranked[a].item) : NULL;
        while (route && !workshop_must_stop(workshop) && insert_cheapest(workshop, route))
            continue;
    }
    series_finish(workshop);
}
