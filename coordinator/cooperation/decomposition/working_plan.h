/* A plan under change: which route serves whom, what is spare, and which customers are out in a subproblem. The routes
 * of a subproblem stay in the plan as they were until it is closed, so the plan is valid at every moment. */
#pragma once

#include "common/base/list.h"
#include "common/route/shared_limits.h"
#include "coordinator/cooperation/rank.h"

typedef struct {
    Tour tour; /* without sites in an entry that is not in use */
    int customers;
    double value;
} WorkingRoute;

typedef struct {
    int route, site; /* NONE while it is left out */
    int tries;       /* subproblems that have come back without it, in a row */
    bool out, optional;
    bool impossible; /* proven to have no place, and so never the reason for a subproblem */
    int64_t out_at;  /* the number of its last subproblem */
} WorkingCustomer;

/* Of the customers that are not impossible. An optional one is never absent. */
typedef struct {
    int all, absent;
} Headcount;

typedef struct {
    const Network *network;
    WorkingRoute *routes;
    int route_count;
    List unused; /* entries of `routes` */
    WorkingCustomer *customers;
    SharedLimits limits; /* what neither a route nor an open subproblem holds */
    Headcount total, available;
    Rank rank;
} WorkingPlan;

/* The tours must make a valid plan. */
void working_plan_init(WorkingPlan *plan, const Network *network, const Tours *tours);
void working_plan_free(WorkingPlan *plan);

/* Each books the route in or out of the shared limits. The route is a copy. */
void working_plan_add_route(WorkingPlan *plan, Tour tour);
void working_plan_remove_route(WorkingPlan *plan, int route);

void working_plan_set_out(WorkingPlan *plan, int customer, bool out);
/* Of a customer that is left out. */
void working_plan_mark_impossible(WorkingPlan *plan, int customer);

/* A view of the routes, of which only `items` is to be freed. */
Tours working_plan_tours(const WorkingPlan *plan);

static inline bool working_plan_is_absent(const WorkingCustomer *customer) {
    return customer->route == NONE && !customer->optional;
}

static inline bool working_plan_is_available(const WorkingPlan *plan, int customer) {
    return !plan->customers[customer].out && !plan->customers[customer].impossible;
}
