#include "worker/search/workshop.h"

#include <stdlib.h>
#include <string.h>

#include "common/model/features.h"

enum { SMALL_PLAN = 200, ROUTE_NEIGHBOURS = 20, MOST_TOUCHED = 8, FEW_ROUTES = 100, FEW_CUSTOMERS = 130 };

Workshop *workshop_new(const Network *network, const bool *impossible, uint64_t seed) {
    size_t count = (size_t)network->problem->customer_count;
    Workshop *workshop = allocate(1, sizeof *workshop);
    workshop->network = network;
    workshop->impossible = impossible;
    workshop->evaluator = evaluator_new(network);
    workshop->random = (Random){scramble(seed)};
    workshop->inserter = inserter_new(workshop->evaluator, &workshop->random);
    neighbours_init(&workshop->neighbours, network);
    workshop->counts_fleet = network->problem->objective == OBJECTIVE_VEHICLES_DISTANCE;
    workshop->goal = (Goal){INFINITY, UNLIMITED, UNLIMITED, 0};
    workshop->customers.items = allocate(count, sizeof(int));
    workshop->absences = allocate(count, sizeof(long));
    workshop->steers = allocate(count, sizeof(Steer));
    workshop->steered.items = allocate(count, sizeof(int));
    workshop->ranked = allocate((size_t)network->site_count, sizeof(Ranked));
    workshop->nearby.items = allocate(2 * count + 2, sizeof(int));
    workshop->last_seen = allocate(2 * count + 2, sizeof(int));
    for (int i = 0; i < COUNT_OF(workshop->sites); i++)
        workshop->sites[i] = allocate(2 * (size_t)network->most_stops, sizeof(int));
    for (int c = 0; c < (int)count; c++) {
        workshop->steers[c].site = NONE;
        const Customer *customer = &network->problem->customers[c];
        if (!impossible || memchr(&impossible[customer->first_option], false, (size_t)customer->option_count))
            list_push(&workshop->customers, c);
    }
    solution_init(&workshop->solution, workshop->evaluator, &workshop->customers);
    return workshop;
}

void workshop_free(Workshop *workshop) {
    if (!workshop)
        return;
    solution_free(&workshop->solution);
    neighbours_free(&workshop->neighbours);
    inserter_free(workshop->inserter);
    evaluator_free(workshop->evaluator);
    void *arrays[] = {
        workshop->customers.items, workshop->absences,  workshop->steers,   workshop->steered.items, workshop->ranked,
        workshop->nearby.items,    workshop->last_seen, workshop->sites[0], workshop->sites[1],      workshop};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

int workshop_fewest_routes(const Workshop *workshop) {
    return imax(1, (int)ceil(problem_full_loads(workshop->network->problem, &workshop->customers)));
}

int workshop_random_site(Workshop *workshop) {
    const Solution *solution = &workshop->solution;
    bool outside = solution->pending.count && random_chance(&workshop->random, 0.5);
    const List *list = outside ? &solution->pending : &workshop->customers;
    int customer = list->items[random_below(&workshop->random, list->count)];
    if (solution->site_of[customer] != NONE)
        return solution->site_of[customer];
    const Customer *entry = &workshop->network->problem->customers[customer];
    return entry->first_option + random_below(&workshop->random, entry->option_count);
}

int workshop_other_option(Workshop *workshop, int site) {
    const Customer *customer = &workshop->network->problem->customers[workshop->network->sites[site].customer];
    int shift = random_between(&workshop->random, 1, customer->option_count - 1);
    return customer->first_option + (site - customer->first_option + shift) % customer->option_count;
}

Route *workshop_random_route(Workshop *workshop) {
    Solution *solution = &workshop->solution;
    return solution->route_count ? &solution->routes[random_below(&workshop->random, solution->route_count)] : NULL;
}

/* Which routes get onto these lists cannot be predicted, so each is written, and counted only if it belongs. */
static void list_near_routes(Workshop *workshop, int site) {
    const Solution *solution = &workshop->solution;
    const int *neighbours = neighbours_of(&workshop->neighbours, site);
    int *listed = workshop->nearby.items, *last_seen = workshop->last_seen + 1, count = 0, met = 0;
    int routes[ROUTE_NEIGHBOURS + MOST_TOUCHED];
    for (int near = imin(ROUTE_NEIGHBOURS, workshop->neighbours.length); met < near; met++)
        routes[met] = solution->route_at[neighbours[met]];
    /* A route that just lost stops has room, and may have lost the very ones that were near. */
    for (int t = 0; t < imin(solution->touched.count, MOST_TOUCHED); t++)
        routes[met++] = solution->routes[solution->touched.items[t]].customers ? solution->touched.items[t] : NONE;
    for (int i = 0; i < met; i++)
        last_seen[routes[i]] = i;
    last_seen[NONE] = NONE;
    for (int i = 0; i < met; i++) {
        listed[count] = routes[i];
        count += last_seen[routes[i]] == i;
    }
    workshop->nearby.count = count;
    workshop->evaluator->work += ROUTE_NEIGHBOURS / 4;
}

const List *workshop_routes_near(Workshop *workshop, int site) {
    const Solution *solution = &workshop->solution;
    List *nearby = &workshop->nearby;
    nearby->count = 0;
    if (workshop->customers.count > SMALL_PLAN)
        list_near_routes(workshop, site);
    else
        for (int r = 0; r < solution->route_count; r++)
            if (solution->routes[r].customers)
                list_push(nearby, r);
    return nearby;
}

/* Keeps those of `count` routes that have room, and returns their customers. NULL stands for the first routes. */
static inline int keep_hosts(Workshop *workshop, const int *routes, int count, double demand) {
    int *listed = workshop->nearby.items, kept = 0, customers = 0;
    for (int r = 0; r < count; r++) {
        const Route *route = &workshop->solution.routes[listed[kept] = routes ? routes[r] : r];
        bool has_room = demand <= route->admits;
        kept += has_room;
        customers += has_room * route->customers;
    }
    workshop->nearby.count = kept;
    workshop->evaluator->work += count / 2;
    return customers;
}

bool workshop_list_hosts(Workshop *workshop, int site, bool all) {
    double demand = workshop->network->sites[site].demand;
    int count = workshop->solution.route_count;
    if ((all || count <= FEW_ROUTES) && (keep_hosts(workshop, NULL, count, demand) <= FEW_CUSTOMERS || all))
        return true;
    list_near_routes(workshop, site);
    keep_hosts(workshop, workshop->nearby.items, workshop->nearby.count, demand);
    return false;
}

void workshop_install(Workshop *workshop, Route *route, const Tour *tour) {
    Tour placed;
    bool mended = tour->size > 2 &&
                  workshop->network->fleets[tour_vehicle(workshop->network, tour)].vehicle->electric &&
                  evaluator_drive(workshop->evaluator, tour, NULL).verdict != FEASIBLE &&
                  evaluator_place(workshop->evaluator, tour, (Wish){.breadth = NEAR_STATIONS, .limit = INFINITY},
                                  &placed) < INFINITY;
    solution_replace(&workshop->solution, route, mended ? &placed : tour);
}

void workshop_steer(Workshop *workshop, int site, bool avoid) {
    int customer = workshop->network->sites[site].customer;
    if (workshop->steers[customer].site == NONE)
        list_push(&workshop->steered, customer);
    workshop->steers[customer] = (Steer){site, avoid};
}

void workshop_clear_steers(Workshop *workshop) {
    while (workshop->steered.count)
        workshop->steers[workshop->steered.items[--workshop->steered.count]].site = NONE;
}

int workshop_compare(const Workshop *workshop, Standing a, Standing b) {
    if (a.absent != b.absent)
        return a.absent - b.absent;
    if (workshop->counts_fleet && a.vehicles != b.vehicles)
        return a.vehicles - b.vehicles;
    double noise = value_noise(min(a.value, b.value));
    return (a.value > b.value + noise) - (a.value < b.value - noise);
}
