#include "coordinator/parts/loan.h"

#include <stdlib.h>

#include "common/model/features.h"
#include "common/route/schedule.h"

/* In customers, and as a share of the capacity. */
enum { LONG_ROUTE = 25 };
#define FULL_ROUTE 0.75

static void collect(Loan *loan, const Ledger *ledger, const Cut *cut) {
    const Network *network = ledger->network;
    Excerpt *excerpt = &loan->part.excerpt;
    for (int a = 0; a < cut->absent.count; a++)
        list_append(&excerpt->customers, cut->absent.items[a]);
    for (int s = 0; s < cut->stations.count; s++)
        list_append(&excerpt->stations, cut->stations.items[s]);
    for (int r = 0; r < cut->routes.count; r++) {
        const Tour *tour = &ledger->routes[cut->routes.items[r]].tour;
        list_append(&loan->routes, cut->routes.items[r]);
        tours_add(&loan->tours, *tour);
        for (int i = 0; i < tour->size; i++) {
            const Site *site = &network->sites[tour->sites[i]];
            if (site->customer != NONE)
                list_append(&excerpt->customers, site->customer);
            else if (site_is_station(site))
                list_append(&excerpt->stations, site->facility);
        }
    }
    list_make_set(&excerpt->customers);
    list_make_set(&excerpt->stations);
    excerpt->lockers = excerpt_find_lockers(network->problem, &excerpt->customers);
}

/* The excerpt's lists rise, and so this one does. */
static void list_sites(Loan *loan, const Network *network) {
    const Excerpt *excerpt = &loan->part.excerpt;
    for (int c = 0; c < excerpt->customers.count; c++) {
        const Customer *customer = &network->problem->customers[excerpt->customers.items[c]];
        for (int o = 0; o < customer->option_count; o++)
            list_append(&loan->sites, customer->first_option + o);
    }
    for (int s = 0; s < excerpt->stations.count; s++)
        list_append(&loan->sites, network->first_station + excerpt->stations.items[s]);
    for (int site = network->fleets->start; site < network->site_count; site++)
        list_append(&loan->sites, site);
}

/* Spare vehicles go first to where customers are left out: one is held back for each such customer elsewhere. */
static int share_of_vehicles(const Loan *loan, const Ledger *ledger, int spare) {
    int customers = loan->part.excerpt.customers.count;
    double share = loan->absent ? (double)spare * loan->absent / ledger->at_home.absent
                                : max(0, (double)spare - ledger->at_home.absent) * customers / ledger->at_home.all;
    return (int)min(min(ceil(share), spare), customers);
}

static void share_vehicles(Loan *loan, Ledger *ledger) {
    List *vehicles = &loan->part.excerpt.vehicles;
    for (int v = 0; v < ledger->network->problem->vehicle_count; v++) {
        int extra = share_of_vehicles(loan, ledger, ledger->spare_vehicles[v]);
        list_append(&loan->extra_vehicles, extra);
        list_append(vehicles, extra);
        ledger_add_vehicles(ledger, v, -extra);
    }
    for (int t = 0; t < loan->tours.count; t++)
        vehicles->items[tour_vehicle(ledger->network, &loan->tours.items[t])]++;
}

/* The part keeps the slots that it fills, and gets as many of the spare ones as it could use. */
static void share_slots(Loan *loan, Ledger *ledger) {
    Excerpt *excerpt = &loan->part.excerpt;
    for (int l = 0; l < excerpt->lockers.count; l++) {
        list_append(&excerpt->slots, 0);
        list_append(&loan->extra_slots, 0);
    }
    for (int s = 0; s < loan->sites.count; s++) {
        const Site *site = &ledger->network->sites[loan->sites.items[s]];
        if (site->kind != SITE_LOCKER)
            continue;
        int locker = list_find(&excerpt->lockers, site->facility);
        bool filled = ledger->customers[site->customer].site == loan->sites.items[s];
        bool granted = !filled && ledger->spare_slots[site->facility] > 0;
        excerpt->slots.items[locker] += filled || granted;
        loan->extra_slots.items[locker] += granted;
        ledger->spare_slots[site->facility] -= granted;
    }
}

Loan *loan_new(Ledger *ledger, const Cut *cut) {
    Loan *loan = allocate(1, sizeof *loan);
    *loan = (Loan){.absent = cut->absent.count, .cell = NONE};
    collect(loan, ledger, cut);
    list_sites(loan, ledger->network);
    share_vehicles(loan, ledger);
    share_slots(loan, ledger);
    for (Tour *tour = loan->tours.items; tour < loan->tours.items + loan->tours.count; tour++)
        for (int i = 0; i < tour->size; i++)
            tour->sites[i] = list_find(&loan->sites, tour->sites[i]);
    for (int c = 0; c < loan->part.excerpt.customers.count; c++)
        ledger_set_lent(ledger, loan->part.excerpt.customers.items[c], true);
    return loan;
}

bool loan_check(const Loan *loan, const Problem *whole, const Tours *tours, Score *score, Violations *violations) {
    Problem *problem = excerpt_problem(whole, &loan->part.excerpt);
    Network *network = network_new(problem, DISTANCES_ON_DEMAND);
    Plan plan = {0};
    bool valid = schedule_checked(network, tours, DEPARTURES_AS_GIVEN, &plan, violations);
    *score = plan.totals.score;
    plan_free(&plan);
    network_free(network);
    problem_free(problem);
    return valid;
}

static void replace_routes(const Loan *loan, Ledger *ledger, const Tours *tours) {
    Tours whole = tours_copy(tours);
    for (int r = 0; r < loan->routes.count; r++)
        ledger_remove_route(ledger, loan->routes.items[r]);
    for (Tour *tour = whole.items; tour < whole.items + whole.count; tour++) {
        for (int i = 0; i < tour->size; i++)
            tour->sites[i] = loan->sites.items[tour->sites[i]];
        ledger_add_route(ledger, *tour);
    }
    tours_free(&whole);
}

void loan_settle(Loan *loan, Ledger *ledger, const Tours *tours) {
    Excerpt *excerpt = &loan->part.excerpt;
    for (int v = 0; v < loan->extra_vehicles.count; v++)
        ledger_add_vehicles(ledger, v, loan->extra_vehicles.items[v]);
    for (int l = 0; l < loan->extra_slots.count; l++)
        ledger->spare_slots[excerpt->lockers.items[l]] += loan->extra_slots.items[l];
    if (tours)
        replace_routes(loan, ledger, tours);
    for (int c = 0; c < excerpt->customers.count; c++)
        ledger_set_lent(ledger, excerpt->customers.items[c], false);
    excerpt_free(excerpt);
    tours_free(&loan->tours);
    free(loan->routes.items);
    free(loan->sites.items);
    free(loan->extra_vehicles.items);
    free(loan->extra_slots.items);
    free(loan);
}

bool loan_has_long_full_routes(const Loan *loan, const Network *network) {
    const List *customers = &loan->part.excerpt.customers;
    return customers->count >= LONG_ROUTE * loan->tours.count &&
           problem_full_loads(network->problem, customers) >= FULL_ROUTE * loan->tours.count;
}
