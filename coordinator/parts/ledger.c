#include "coordinator/parts/ledger.h"

#include <stdlib.h>

/* Counts the customer in (`change` 1) or out (-1), as it stands. */
static void count(Ledger *ledger, const LedgerCustomer *customer, int change) {
    if (customer->hopeless)
        return;
    int absent = customer->route == NONE ? change : 0;
    ledger->total.all += change;
    ledger->total.absent += absent;
    ledger->at_home.all += customer->lent ? 0 : change;
    ledger->at_home.absent += customer->lent ? 0 : absent;
}

void ledger_init(Ledger *ledger, const Network *network, const Tours *tours) {
    const Problem *problem = network->problem;
    *ledger = (Ledger){.network = network,
                       .customers = allocate((size_t)problem->customer_count, sizeof(LedgerCustomer)),
                       .spare_vehicles = allocate((size_t)problem->vehicle_count, sizeof(int)),
                       .spare_slots = allocate((size_t)problem->locker_count, sizeof(int))};
    for (int c = 0; c < problem->customer_count; c++) {
        ledger->customers[c] = (LedgerCustomer){NONE, NONE};
        count(ledger, &ledger->customers[c], 1);
    }
    for (int v = 0; v < problem->vehicle_count; v++)
        ledger->spare_vehicles[v] = problem->vehicles[v].count;
    for (int l = 0; l < problem->locker_count; l++)
        ledger->spare_slots[l] = problem->lockers[l].capacity;
    for (int t = 0; t < tours->count; t++)
        ledger_add_route(ledger, tours->items[t]);
}

void ledger_free(Ledger *ledger) {
    for (int r = 0; r < ledger->route_count; r++)
        free(ledger->routes[r].tour.sites);
    free(ledger->routes);
    free(ledger->unused.items);
    free(ledger->customers);
    free(ledger->spare_vehicles);
    free(ledger->spare_slots);
}

void ledger_add_vehicles(Ledger *ledger, int type, int count) {
    if (ledger->network->problem->vehicles[type].count != UNLIMITED)
        ledger->spare_vehicles[type] += count;
}

static void book(Ledger *ledger, int index, int change) {
    LedgerRoute *route = &ledger->routes[index];
    ledger_add_vehicles(ledger, tour_vehicle(ledger->network, &route->tour), -change);
    for (int i = 0; i < route->tour.size; i++) {
        const Site *site = &ledger->network->sites[route->tour.sites[i]];
        if (site->customer == NONE)
            continue;
        LedgerCustomer *customer = &ledger->customers[site->customer];
        count(ledger, customer, -1);
        *customer = (LedgerCustomer){change > 0 ? index : NONE, change > 0 ? route->tour.sites[i] : NONE,
                                     .lent = customer->lent, .lent_at = customer->lent_at};
        count(ledger, customer, 1);
        route->customers += change;
        if (site->kind == SITE_LOCKER)
            ledger->spare_slots[site->facility] -= change;
    }
}

void ledger_add_route(Ledger *ledger, Tour tour) {
    LedgerRoute *route = ledger->unused.count ? &ledger->routes[ledger->unused.items[--ledger->unused.count]]
                                              : APPEND(ledger->routes, ledger->route_count);
    tour.sites = duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites);
    route->tour = tour;
    book(ledger, (int)(route - ledger->routes), 1);
}

void ledger_remove_route(Ledger *ledger, int route) {
    book(ledger, route, -1);
    free(ledger->routes[route].tour.sites);
    ledger->routes[route].tour = (Tour){0};
    list_append(&ledger->unused, route);
}

void ledger_set_lent(Ledger *ledger, int customer, bool lent) {
    count(ledger, &ledger->customers[customer], -1);
    ledger->customers[customer].lent = lent;
    count(ledger, &ledger->customers[customer], 1);
}

void ledger_write_off(Ledger *ledger, int customer) {
    count(ledger, &ledger->customers[customer], -1);
    ledger->customers[customer].hopeless = true;
}

Tours ledger_tours(const Ledger *ledger) {
    Tours tours = {allocate((size_t)ledger->route_count, sizeof(Tour))};
    for (int r = 0; r < ledger->route_count; r++)
        if (ledger->routes[r].customers)
            tours.items[tours.count++] = ledger->routes[r].tour;
    return tours;
}
