#include "coordinator/state.h"

/* Plans travel along a ring, so that a good one spreads slowly and the islands stay different. After this much
 * of the budget there is no time left for that, and everyone gets the best. */
#define GATHERING 0.6

static double share_used(const Job *job, const Seat *seat) {
    const Budget *budget = &job->record.settings.budget;
    double began = job->record.renewed_at;
    if (budget->stall > 0)
        return (job->record.seconds - job->improved_at) / budget->stall + GATHERING / 2;
    return max(budget->seconds > began ? (job->record.seconds - began) / (budget->seconds - began) : 0,
               budget->iterations ? (double)seat->iterations / (double)budget->iterations : 0);
}

const Tours *migration_choose(Job *job, Seat *seat) {
    if (settings_cooperation(&job->record.settings) == COOPERATION_NONE || !job_has_plan(job) || !seat->has_score)
        return NULL;
    Objective objective = job->problem->objective;
    const ElitePlan *migrant = &job->elite.plans[0];
    /* A smaller fleet, or a plan from outside the ring, is news for everyone at once. */
    bool for_all = migrant->origin < 0 || migrant->origin >= job->width ||
                   score_outclasses(objective, &migrant->score, &seat->score) || share_used(job, seat) >= GATHERING;
    if (!for_all)
        migrant = elite_best_from(&job->elite, (int)(seat - job->seats + job->width - 1) % job->width);
    if (!migrant || migrant->serial == seat->last_migrant ||
        score_compare(objective, &migrant->score, &seat->score) >= 0)
        return NULL;
    seat->last_migrant = migrant->serial;
    seat->migrants++;
    return &migrant->tours;
}
