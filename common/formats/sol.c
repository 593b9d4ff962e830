#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/text.h"
#include "common/formats/lines.h"
#include "common/formats/plan_file.h"
#include "common/model/features.h"
#include "common/route/rebuild.h"
#include "common/route/schedule.h"

void plan_write_sol(const Problem *problem, const Plan *plan, Buffer *out) {
    for (int r = 0; r < plan->route_count; r++) {
        const PlanRoute *route = &plan->routes[r];
        buffer_printf(out, "Route #%d:", r + 1);
        for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++)
            for (int i = 0; i < stop->customer_count; i++)
                buffer_printf(out, " %d", stop->customers[i] + 1);
        buffer_puts(out, "\n");
    }
    const Score *score = &plan->totals.score;
    buffer_printf(out, "Cost %.12g\n", problem->objective == OBJECTIVE_COST ? score->cost : score->distance);
}

const char *plan_sol_loses(const Problem *problem, const Plan *plan) {
    if (plan->route_count && problem_features(problem) & FEATURE_MIXED_FLEET)
        return "vehicle types";
    if (problem->option_count > problem->customer_count)
        return "the choice of delivery places";
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
        for (int s = 0; s < route->stop_count; s++)
            if (route->stops[s].type == STOP_CHARGE || route->stops[s].type == STOP_RELOAD)
                return route->stops[s].type == STOP_CHARGE ? "charging stops" : "reloads";
    return plan->route_count && problem->travel.step_count > 1 ? "departure times" : NULL;
}

/* "Route #1: 12 7 3". Adds the customers as a Tour of their indices. */
static bool read_route(Lines *lines, const Problem *problem, Reading reading, Tours *orders) {
    char *colon = strchr(lines->line, ':');
    if (!colon)
        return lines_fail(lines, "write a route as \"Route #1: 12 7 3\"");
    lines->line = colon + 1 + strspn(colon + 1, " \t");
    int *customers = NULL, count = 0, number = 0;
    bool ok = true;
    while (ok && *lines->line && (ok = lines_count(lines, "customer", &number))) {
        bool fits = number >= 1 && number <= problem->customer_count && count < problem->customer_count;
        if (!fits && reading == READ_STRICTLY)
            ok = lines_fail(lines, "customer %d does not fit; the problem's are numbered from 1 to %d", number,
                            problem->customer_count);
        else if (fits)
            *APPEND(customers, count) = number - 1;
    }
    if (ok && count)
        tours_add(orders, (Tour){.sites = customers, .size = count});
    free(customers);
    return ok;
}

bool plan_parse_sol(char *text, const char *source, const Problem *problem, Reading reading, Plan *plan, Error *error) {
    Lines lines = lines_open(text, source, error);
    Tours orders = {0};
    bool ok = true, recognised = false;
    while (ok && lines_next(&lines)) {
        bool route = strncasecmp(lines.line, "Route", 5) == 0;
        recognised = recognised || route || strncasecmp(lines.line, "Cost", 4) == 0;
        /* Other lines that start with a word are remarks, such as the cost or the running time. */
        if (route || isdigit((unsigned char)lines.line[0]))
            ok = read_route(&lines, problem, reading, &orders);
    }
    ok = ok && (recognised || FAIL(error, "%s:1: this is no plan; give a plan file (JSON) or a .sol", source));
    if (ok) {
        Network *network = network_new(problem, DISTANCES_ON_DEMAND);
        Tours tours = rebuild_tours(network, &orders);
        schedule_plan(network, &tours, DEPARTURES_TO_SETTLE, plan);
        tours_free(&tours);
        network_free(network);
    }
    tours_free(&orders);
    return ok;
}
