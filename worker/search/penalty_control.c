#include "worker/search/penalty_control.h"

/* How far a weight may fall below, and rise above, its first value. */
#define LOWEST 0.02
#define HIGHEST 1e3

void penalty_control_start(PenaltyControl *control, Workspace *workspace, double leg) {
    const Network *network = workspace->network;
    const Problem *problem = network->problem;
    const VehicleType *type = network->types;
    double demand = 0;
    for (int c = 0; c < problem->customer_count; c++)
        demand += problem->customers[c].demand / problem->customer_count;
    /* Breaking a limit must be able to cost more than the tardiness that keeping it would bring. */
    double per_time = type->rate / network->roads.pace + type->per_driving +
                      (problem->windows == WINDOWS_SOFT ? type->per_tardiness / 10 : 0);
    double per_distance = problem->travel.durations ? type->rate : per_time * network->roads.pace;
    double per_customer = max(leg, type->rate) * per_distance / type->rate;
    *control = (PenaltyControl){.first = {demand > 0 ? 3 * per_customer / demand : 1, 3 * per_time, 3 * per_distance}};
    workspace->penalties.weights = control->first;
}

static double adjusted(const PenaltyRule *rule, double weight, double first, int broken) {
    return clamp(broken > rule->share * rule->every ? weight * rule->factor : weight / rule->factor, LOWEST * first,
                 HIGHEST * first);
}

void penalty_control_observe(PenaltyControl *control, const PenaltyRule *rule, Solution *solution) {
    Violation sum = {0};
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++)
        sum = (Violation){sum.load + route->violation.load, sum.time + route->violation.time,
                          sum.energy + route->violation.energy};
    control->overloaded += sum.load > 0;
    control->late += sum.time > 0;
    control->flat += sum.energy > 0;
    if (++control->seen < rule->every)
        return;
    Violation weights = solution->workspace->penalties.weights, first = control->first;
    solution_reprice(solution, (Violation){adjusted(rule, weights.load, first.load, control->overloaded),
                                           adjusted(rule, weights.time, first.time, control->late),
                                           adjusted(rule, weights.energy, first.energy, control->flat)});
    *control = (PenaltyControl){.first = first};
}
