#include "common/model/check.h"

#include <stdlib.h>

#include "common/model/journey.h"

static void check_counts(const Audit *audit) {
    const Problem *problem = audit->problem;
    for (int c = 0; c < problem->customer_count; c++) {
        if (audit->served[c] == 0)
            violations_add(audit->violations, "customer %s is neither served nor listed as unassigned",
                           problem->customers[c].id);
        else if (audit->served[c] > 1)
            violations_add(audit->violations, "customer %s appears %d times", problem->customers[c].id,
                           audit->served[c]);
    }
    for (int l = 0; l < problem->locker_count; l++)
        if (audit->parcels[l] > problem->lockers[l].capacity)
            violations_add(audit->violations, "locker %s gets %d parcels, over its capacity of %d",
                           problem->lockers[l].id, audit->parcels[l], problem->lockers[l].capacity);
    for (int v = 0; v < problem->vehicle_count; v++)
        if (audit->routes[v] > problem->vehicles[v].count)
            violations_add(audit->violations, "the plan uses %d vehicles of type %s, but there are %d",
                           audit->routes[v], problem->vehicles[v].id, problem->vehicles[v].count);
}

static void check_left_out(const Audit *audit, const Plan *plan) {
    const Customer *customers = audit->problem->customers;
    for (const Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++) {
        const Customer *customer = &customers[entry->customer];
        audit->served[entry->customer]++;
        urgent_count(&audit->totals->score.urgent, customer, 1);
        if (customer->terms->optional)
            violations_add(audit->violations, "customer %s has a penalty, so it belongs in \"skipped\"", customer->id);
    }
    for (int i = 0; i < plan->skipped.count; i++) {
        const Customer *customer = &customers[plan->skipped.items[i]];
        audit->served[plan->skipped.items[i]]++;
        audit->totals->costs[COST_PENALTIES] += customer->terms->penalty;
        if (!customer->terms->optional)
            violations_add(audit->violations, "customer %s is skipped, but has no penalty", customer->id);
    }
}

bool plan_check(const Problem *problem, Plan *plan, Violations *violations) {
    int before = violations->count;
    Totals *totals = &plan->totals;
    *totals = (Totals){.score = {.unassigned = plan->unassigned_count, .vehicles = plan->route_count},
                       .skipped = plan->skipped.count};
    Audit audit = {
        .problem = problem,
        .violations = violations,
        .totals = totals,
        .arena = &plan->texts,
        .served = allocate((size_t)problem->customer_count, sizeof(int)),
        .parcels = allocate((size_t)problem->locker_count, sizeof(int)),
        .routes = allocate((size_t)problem->vehicle_count, sizeof(int)),
    };
    for (int r = 0; r < plan->route_count; r++)
        check_route(&audit, &plan->routes[r], r + 1);
    check_left_out(&audit, plan);
    check_counts(&audit);
    for (int kind = 0; kind < COST_KINDS; kind++)
        totals->score.cost += totals->costs[kind];
    for (int load = 0; load < problem->load_count; load++)
        totals->utilisation =
            max(totals->utilisation, audit.room[load] > 0 ? audit.loaded[load] / audit.room[load] : 0);
    free(audit.served);
    free(audit.parcels);
    free(audit.routes);
    return violations->count == before;
}
