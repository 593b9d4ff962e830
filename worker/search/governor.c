#include "worker/search/governor.h"

/* How far a weight may fall below, and rise above, its first value. */
#define LOWEST 0.02
#define HIGHEST 1e3

void governor_start(Governor *governor, Evaluator *evaluator, double leg) {
    const Network *network = evaluator->network;
    const Problem *problem = network->problem;
    const Fleet *fleet = network->fleets;
    double demand = 0;
    for (int c = 0; c < problem->customer_count; c++)
        demand += problem->customers[c].demand / problem->customer_count;
    /* Breaking a limit must be able to cost more than the tardiness that keeping it would bring. */
    double per_time = fleet->rate / network->pace + fleet->per_driving +
                      (problem->windows == WINDOWS_SOFT ? fleet->per_tardiness / 10 : 0);
    double per_distance = problem->travel.durations ? fleet->rate : per_time * network->pace;
    double per_customer = max(leg, fleet->rate) * per_distance / fleet->rate;
    *governor = (Governor){.first = {demand > 0 ? 3 * per_customer / demand : 1, 3 * per_time, 3 * per_distance}};
    evaluator->penalties.weights = governor->first;
}

static double adjusted(const PenaltyRule *rule, double weight, double first, int broken) {
    return clamp(broken > rule->share * rule->every ? weight * rule->factor : weight / rule->factor, LOWEST * first,
                 HIGHEST * first);
}

void governor_observe(Governor *governor, const PenaltyRule *rule, Solution *solution) {
    Excess sum = {0};
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++)
        sum = (Excess){sum.load + route->excess.load, sum.time + route->excess.time, sum.energy + route->excess.energy};
    governor->overloaded += sum.load > 0;
    governor->late += sum.time > 0;
    governor->flat += sum.energy > 0;
    if (++governor->seen < rule->every)
        return;
    Excess weights = solution->evaluator->penalties.weights, first = governor->first;
    solution_reprice(solution, (Excess){adjusted(rule, weights.load, first.load, governor->overloaded),
                                        adjusted(rule, weights.time, first.time, governor->late),
                                        adjusted(rule, weights.energy, first.energy, governor->flat)});
    *governor = (Governor){.first = first};
}
