#include "worker/search/workshop.h"

#include <stdlib.h>
#include <string.h>

enum { SMALL_PLAN = 200, ROUTE_NEIGHBOURS = 40 };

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
    workshop->nearby.items = allocate(2 * count + 1, sizeof(int));
    workshop->stamps = allocate(2 * count + 1, sizeof(int));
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
        workshop->customers.items, workshop->absences, workshop->steers,   workshop->steered.items, workshop->ranked,
        workshop->nearby.items,    workshop->stamps,   workshop->sites[0], workshop->sites[1],      workshop};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
}

int workshop_fewest_routes(const Workshop *workshop) {
    const Problem *problem = workshop->network->problem;
    double demand = 0, capacity = 0;
    for (int i = 0; i < workshop->customers.count; i++)
        demand += problem->customers[workshop->customers.items[i]].demand;
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++)
        if (vehicle->count)
            capacity = max(capacity, vehicle->reloads ? INFINITY : vehicle->capacity);
    return demand > 0 && capacity > 0 ? imax(1, (int)ceil(demand / (capacity + TOLERANCE))) : 1;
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

const List *workshop_routes_near(Workshop *workshop, int site, bool all) {
    const Solution *solution = &workshop->solution;
    List *nearby = &workshop->nearby;
    nearby->count = 0;
    if (all || workshop->customers.count <= SMALL_PLAN) {
        for (int r = 0; r < solution->route_count; r++)
            if (solution->routes[r].customers)
                list_push(nearby, r);
        return nearby;
    }
    const int *neighbours = neighbours_of(&workshop->neighbours, site);
    int stamp = workshop->stamp = workshop->stamp % INT_MAX + 1;
    for (int i = 0; i < ROUTE_NEIGHBOURS; i++) {
        int customer = workshop->network->sites[neighbours[i]].customer, route = solution->route_of[customer];
        if (solution->site_of[customer] == neighbours[i] && workshop->stamps[route] != stamp) {
            workshop->stamps[route] = stamp;
            list_push(nearby, route);
        }
    }
    /* A route that just lost stops has room, and may have lost the very ones that were near. */
    for (int t = 0; t < solution->touched.count && t < 8; t++) {
        int route = solution->touched.items[t];
        if (workshop->stamps[route] != stamp && solution->routes[route].customers)
            list_push(nearby, route);
    }
    workshop->evaluator->work += ROUTE_NEIGHBOURS / 2;
    return nearby;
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
