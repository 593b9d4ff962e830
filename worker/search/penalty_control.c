#include "worker/search/penalty_control.h"

/* How far a weight may fall below, and rise above, its first value. Set by judgement, not tuned. */
#define LOWEST 0.02
#define HIGHEST 1e3

/* At first, a violation costs this many times what it could save: a mean customer's load saves a leg, and time and
 * range save the driving that they stand for. The control soon corrects this, so it only has to be of the right size,
 * and was set by judgement. */
#define FIRST_FACTOR 3

static Violation first_weights(const VehicleType *type, double leg, double demand) {
    const Problem *problem = type->roads->problem;
    /* Breaking a limit must be able to cost more than the tardiness that keeping it would bring. */
    double per_time =
        type->rate / type->pace + type->per_driving + (problem->windows == WINDOWS_SOFT ? type->per_tardiness / 10 : 0);
    double per_distance = problem->travel.durations ? type->rate : per_time * type->pace;
    double per_customer = max(leg, type->rate) * per_distance / type->rate;
    return (Violation){demand > 0 ? FIRST_FACTOR * per_customer / demand : 1, FIRST_FACTOR * per_time,
                       FIRST_FACTOR * per_distance};
}

/* The weights hold for all vehicle types, so each is the highest that any of them needs. */
void penalty_control_start(PenaltyControl *control, Workspace *workspace, double leg) {
    const Network *network = workspace->network;
    const Problem *problem = network->problem;
    double demand = 0;
    for (int c = 0; c < problem->customer_count; c++)
        demand +=
            max(problem->customers[c].demand[0], problem->customers[c].terms->pickup[0]) / problem->customer_count;
    Violation first = {0};
    for (int t = 0; t < network->usable_count; t++) {
        Violation own = first_weights(network->ranked_types[t], leg, demand);
        first = (Violation){max(first.load, own.load), max(first.time, own.time), max(first.energy, own.energy)};
    }
    *control = (PenaltyControl){.first = first};
    workspace->penalties.weights = first;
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
