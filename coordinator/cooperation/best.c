#include "coordinator/cooperation/best.h"

#include <stdlib.h>

#include "common/route/alike_types.h"

/* A long history keeps every other entry, which keeps its shape. */
static void add_milestone(BestPlan *best, Milestone milestone) {
    if (best->milestone_count == MOST_MILESTONES) {
        best->milestone_count /= 2;
        for (int i = 0; i < best->milestone_count; i++)
            best->milestones[i] = best->milestones[i + i];
    }
    *APPEND(best->milestones, best->milestone_count) = milestone;
}

bool best_offer(BestPlan *best, const Network *network, const Tours *tours, Plan *plan, Milestone milestone) {
    milestone.score = plan->totals.score;
    if (best_exists(best) && score_compare(network->problem->objective, &milestone.score, best_score(best)) >= 0)
        return false;
    if (plan->unassigned_count)
        diagnose_plan(network, &best->diagnosis, plan);
    Tours named = tours_copy(tours);
    tours_inherit_types(network, &named, &best->tours);
    for (int t = 0; t < named.count && milestone.origin != FROM_INITIAL; t++)
        plan->routes[t].vehicle = tour_vehicle(network, &named.items[t]);
    plan_free(&best->plan);
    tours_free(&best->tours);
    best->plan = *plan;
    *plan = (Plan){0};
    best->tours = named;
    best->serial++;
    best->origin = milestone.origin;
    best->found_at = milestone.seconds;
    add_milestone(best, milestone);
    return true;
}

void best_free(BestPlan *best) {
    tours_free(&best->tours);
    plan_free(&best->plan);
    diagnosis_free(&best->diagnosis);
    free(best->milestones);
}
