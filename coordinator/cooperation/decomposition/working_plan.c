#include "coordinator/cooperation/decomposition/working_plan.h"

#include <stdlib.h>

#include "common/route/drive.h"

/* Counts the customer in (`change` 1) or out (-1), as it stands. */
static void count(WorkingPlan *plan, const WorkingCustomer *customer, int change) {
    if (customer->impossible)
        return;
    int absent = working_plan_is_absent(customer) ? change : 0;
    plan->total.all += change;
    plan->total.absent += absent;
    plan->available.all += customer->out ? 0 : change;
    plan->available.absent += customer->out ? 0 : absent;
}

void working_plan_init(WorkingPlan *plan, const Network *network, const Tours *tours) {
    const Problem *problem = network->problem;
    *plan = (WorkingPlan){.network = network,
                          .customers = allocate((size_t)problem->customer_count, sizeof(WorkingCustomer)),
                          .limits = limits_new(network)};
    for (int c = 0; c < problem->customer_count; c++) {
        plan->customers[c] = (WorkingCustomer){NONE, NONE, .optional = network_terms(network, c)->optional};
        rank_leave_out(&plan->rank, &problem->customers[c], 1);
        count(plan, &plan->customers[c], 1);
    }
    for (int t = 0; t < tours->count; t++)
        working_plan_add_route(plan, tours->items[t]);
}

void working_plan_free(WorkingPlan *plan) {
    for (int r = 0; r < plan->route_count; r++)
        free(plan->routes[r].tour.sites);
    free(plan->routes);
    free(plan->unused.items);
    free(plan->customers);
    limits_free(&plan->limits);
}

static void book(WorkingPlan *plan, int index, int change) {
    WorkingRoute *route = &plan->routes[index];
    limits_book_tour(&plan->limits, &route->tour, change);
    plan->rank.vehicles += change;
    plan->rank.value += change * route->value;
    for (int i = 0; i < route->tour.size; i++) {
        const Site *site = &plan->network->sites[route->tour.sites[i]];
        if (site->customer == NONE)
            continue;
        WorkingCustomer *customer = &plan->customers[site->customer];
        count(plan, customer, -1);
        *customer = (WorkingCustomer){change > 0 ? index : NONE, change > 0 ? route->tour.sites[i] : NONE,
                                      .out = customer->out, .optional = customer->optional, .out_at = customer->out_at};
        count(plan, customer, 1);
        route->customers += change;
        rank_leave_out(&plan->rank, &plan->network->problem->customers[site->customer], -change);
    }
}

void working_plan_add_route(WorkingPlan *plan, Tour tour) {
    WorkingRoute *route = plan->unused.count ? &plan->routes[plan->unused.items[--plan->unused.count]]
                                             : APPEND(plan->routes, plan->route_count);
    tour.sites = duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites);
    tour_set_type(plan->network, &tour, tour_type(plan->network, &tour)->representative);
    route->tour = tour;
    route->value = drive(plan->network, &tour, NULL).value;
    book(plan, (int)(route - plan->routes), 1);
}

void working_plan_remove_route(WorkingPlan *plan, int route) {
    book(plan, route, -1);
    free(plan->routes[route].tour.sites);
    plan->routes[route].tour = (Tour){0};
    list_append(&plan->unused, route);
}

void working_plan_set_out(WorkingPlan *plan, int customer, bool out) {
    count(plan, &plan->customers[customer], -1);
    plan->customers[customer].out = out;
    count(plan, &plan->customers[customer], 1);
}

void working_plan_mark_impossible(WorkingPlan *plan, int customer) {
    count(plan, &plan->customers[customer], -1);
    plan->customers[customer].impossible = true;
}

Tours working_plan_tours(const WorkingPlan *plan) {
    Tours tours = {allocate((size_t)plan->route_count, sizeof(Tour))};
    for (int r = 0; r < plan->route_count; r++)
        if (plan->routes[r].customers)
            tours.items[tours.count++] = plan->routes[r].tour;
    return tours;
}
