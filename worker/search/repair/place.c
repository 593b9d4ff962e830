#include "worker/search/repair/place.h"

bool site_is_available(const Workshop *workshop, int site) {
    const Site *entry = &workshop->network->sites[site];
    if (workshop->impossible && workshop->impossible[site])
        return false;
    return entry->kind != SITE_LOCKER || workshop->solution.locker_room[entry->facility] > 0;
}

static bool is_wanted(const Workshop *workshop, int site, Steer steer) {
    return site_is_available(workshop, site) && (steer.site == NONE || (site == steer.site) != steer.avoid);
}

/* False if it has passed over routes that are far away. */
static bool try_routes(Workshop *workshop, const Customer *customer, Steer steer, PositionRule *rule, bool all) {
    bool tried_all = true;
    for (int site = customer->first_option; site < customer->first_option + customer->option_count; site++) {
        if (!is_wanted(workshop, site, steer))
            continue;
        tried_all = workshop_list_hosts(workshop, site, all) && tried_all;
        insertion_scan_all(workshop->inserter, workshop->solution.routes, &workshop->nearby, site);
    }
    if (rule)
        insertion_resolve_by(workshop->inserter, rule);
    else
        insertion_resolve(workshop->inserter);
    return tried_all;
}

static void try_alone(Workshop *workshop, const Customer *customer, Steer steer, int type) {
    Solution *solution = &workshop->solution;
    if (!workshop_may_open(workshop, type))
        return;
    for (int site = customer->first_option; site < customer->first_option + customer->option_count; site++)
        if (is_wanted(workshop, site, steer))
            insertion_try_alone(workshop->inserter, &solution->blanks[type], site);
}

static bool find_offer(Workshop *workshop, const Customer *customer, Steer steer, PositionRule *rule) {
    const Solution *solution = &workshop->solution;
    const Offer *offer = &workshop->inserter->offer;
    /* An emptied route would be worth more than any value. */
    bool unlimited = workshop->goal.ceiling == INFINITY ||
                     (workshop->counts_fleet && solution->vehicles < solution->committed.vehicles);
    insertion_begin(workshop->inserter,
                    unlimited ? INFINITY : workshop->goal.ceiling - solution_standing(solution).value);
    if (!try_routes(workshop, customer, steer, rule, false) && !offer->route && unlimited)
        try_routes(workshop, customer, steer, rule, true);
    if (!offer->route || (!rule && (!workshop->counts_fleet || workshop->evaluator->penalties.on))) {
        /* Among equally cheap types none is preferred. */
        int types = workshop->network->problem->vehicle_count,
            first = types > 1 ? random_below(&workshop->random, types) : 0;
        for (int t = 0; t < types; t++)
            try_alone(workshop, customer, steer, (first + t) % types);
    }
    return offer->route != NULL;
}

static bool may_stay_out(const Workshop *workshop) {
    const List *absent = &workshop->solution.absent;
    if (absent->count <= workshop->goal.most_absent)
        return true;
    long absences = 0;
    for (int a = 0; a < absent->count && absences < workshop->goal.absence_limit; a++)
        absences += workshop->absences[absent->items[a]];
    return absences < workshop->goal.absence_limit;
}

bool place_customer(Workshop *workshop, int customer, PositionRule *rule) {
    const Customer *entry = &workshop->network->problem->customers[customer];
    Steer steer = workshop->steers[customer];
    if (find_offer(workshop, entry, steer, rule) ||
        (steer.site != NONE && find_offer(workshop, entry, (Steer){.site = NONE}, rule))) {
        solution_accept(&workshop->solution, &workshop->inserter->offer);
        return true;
    }
    list_push(&workshop->solution.absent, customer);
    return may_stay_out(workshop);
}

bool place_customer_alone(Workshop *workshop, int customer) {
    const Problem *problem = workshop->network->problem;
    insertion_begin(workshop->inserter, INFINITY);
    try_alone(workshop, &problem->customers[customer], workshop->steers[customer],
              random_below(&workshop->random, problem->vehicle_count));
    if (workshop->inserter->offer.route)
        solution_accept(&workshop->solution, &workshop->inserter->offer);
    return workshop->inserter->offer.route != NULL;
}
