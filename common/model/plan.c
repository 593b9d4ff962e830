#include "common/model/plan.h"

#include <stdlib.h>
#include <string.h>

const char *const STOP_TYPE_NAMES[] = {"start", "delivery", "locker", "charge", "reload", "end", NULL};
const char *const REASON_NAMES[] = {"no-skill",    "too-heavy", "no-road", "out-of-range", "window", "too-long",
                                    "locker-full", "no-room",   NULL};
const char *const COST_KIND_NAMES[] = {"fixed",    "distance", "energy",   "driving",  "service",   "tardiness",
                                       "charging", "swapping", "duration", "overtime", "penalties", NULL};

PlanRoute *plan_add_route(Plan *plan, int vehicle) {
    PlanRoute *route = APPEND(plan->routes, plan->route_count);
    route->vehicle = vehicle;
    return route;
}

Stop *plan_add_stop(PlanRoute *route, StopType type) {
    Stop *stop = APPEND(route->stops, route->stop_count);
    stop->type = type;
    return stop;
}

void plan_leave_out(Plan *plan, int customer, Reason code, const char *reason) {
    *APPEND(plan->unassigned, plan->unassigned_count) =
        (Unassigned){customer, code, arena_text(&plan->texts, reason, strlen(reason))};
}

void plan_do_without(Plan *plan, const Problem *problem, int customer) {
    if (problem->customers[customer].terms->optional)
        list_append(&plan->skipped, customer);
    else
        plan_leave_out(plan, customer, REASON_NO_ROOM, "");
}

void plan_free(Plan *plan) {
    for (int r = 0; r < plan->route_count; r++) {
        for (int s = 0; s < plan->routes[r].stop_count; s++)
            free(plan->routes[r].stops[s].customers);
        free(plan->routes[r].stops);
    }
    free(plan->routes);
    free(plan->unassigned);
    free(plan->skipped.items);
    arena_free(&plan->texts);
    *plan = (Plan){0};
}
