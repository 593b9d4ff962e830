#include "worker/search/operators.h"

enum { ATTEMPTS = 16 };

/* A locker option of a random customer: one that is in use, or one that is not. NONE if none turns up. */
static int random_locker_site(Workshop *workshop, bool used) {
    const Network *network = workshop->network;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        int customer = workshop->customers.items[random_below(&workshop->random, workshop->customers.count)];
        const Customer *entry = &network->problem->customers[customer];
        int site = entry->first_option + random_below(&workshop->random, entry->option_count);
        if (network->sites[site].kind == SITE_LOCKER && (workshop->solution.site_of[customer] == site) == used)
            return site;
    }
    return NONE;
}

static bool same_locker(const Network *network, int site, int other) {
    return network->sites[other].kind == SITE_LOCKER && network->sites[other].facility == network->sites[site].facility;
}

void destroy_close_locker(Workshop *workshop, int count) {
    int site = random_locker_site(workshop, true);
    if (site == NONE) {
        destroy_strings(workshop, count);
        return;
    }
    Route *route = solution_route_of(&workshop->solution, workshop->network->sites[site].customer);
    /* Left unsteered, the parcels can move to another route together. */
    bool close = random_chance(&workshop->random, 0.7);
    for (int i = 1; i < route->size - 1; i++) {
        if (!same_locker(workshop->network, site, route->visits[i].site))
            continue;
        solution_strike(&workshop->solution, route, i);
        if (close)
            workshop_steer(workshop, route->visits[i].site, true);
    }
    destroy_strings_near(workshop, site, count / 3);
}

void destroy_open_locker(Workshop *workshop, int count) {
    const Network *network = workshop->network;
    Solution *solution = &workshop->solution;
    int site = random_locker_site(workshop, false), length = 0;
    if (site == NONE) {
        destroy_strings(workshop, count);
        return;
    }
    /* A locker's sites are all at one location, so they lead each other's neighbours. */
    const int *neighbours = neighbours_of(&workshop->neighbours, site);
    for (int i = 0; i < workshop->neighbours.length; i++)
        if (same_locker(network, site, neighbours[i]))
            workshop->ranked[length++] = (Ranked){i ? random_unit(&workshop->random) : 0, neighbours[i]};
    ranked_sort(workshop->ranked, length);
    int wanted = imin(length, random_between(&workshop->random, 2, imax(2, count)));
    int room = solution->locker_room[network->sites[site].facility];
    for (int i = 0; i < length; i++) {
        int parcel = workshop->ranked[i].item, customer = network->sites[parcel].customer;
        bool inside = solution->site_of[customer] == parcel;
        if (i < wanted) {
            solution_strike_customer(solution, customer);
            workshop_steer(workshop, parcel, false);
            room -= !inside;
        } else if (inside && room < 0) {
            solution_strike_customer(solution, customer);
            room++;
        }
    }
}
