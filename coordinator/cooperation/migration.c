#include "coordinator/cooperation/migration.h"

#include <stdlib.h>
#include <xxhash.h>

#include "coordinator/cooperation/offers.h"

/* Copying the best plan everywhere leaves one search that runs many times. So the islands only cross their plans with
 * each other's, until this much of the budget is used. */
#define SHARE_BEST_FROM 0.6

static uint64_t hash_tours(const Tours *tours) {
    uint64_t hash = 1;
    for (const Tour *tour = tours->items; tours->count && tour < tours->items + tours->count; tour++) {
        hash = XXH3_64bits_withSeed(tour->sites, (size_t)tour->size * sizeof(int), hash);
        hash = XXH3_64bits_withSeed(&tour->departure, sizeof tour->departure, hash);
    }
    return hash;
}

bool migration_take_report(Cooperation *cooperation, int island, const Message *report) {
    IslandState *state = &cooperation->islands[island];
    uint64_t hash = hash_tours(&report->plan);
    int64_t best_plans = state->best_plans;
    bool valid = hash == state->plan_hash || offer_plan(cooperation, &report->plan, island, &state->score);
    state->plan_hash = valid ? hash : 0;
    state->has_score = state->has_score || valid;
    state->credit += (double)(state->best_plans - best_plans);
    const Tours *routes = &report->report.routes;
    for (int i = 0; valid && i < routes->count && i < report->report.worths.count; i++)
        offer_route(
            cooperation, &routes->items[i],
            (Rank){state->score.unassigned, state->score.vehicles, report->report.worths.items[i], state->score.urgent},
            island);
    return valid;
}

static double share_used(const Cooperation *cooperation, const IslandState *state) {
    const Record *record = cooperation->record;
    const Budget *budget = &record->settings.budget;
    double began = record->renewed_at;
    if (budget->stall > 0)
        return (record->seconds - cooperation->best.found_at) / budget->stall + SHARE_BEST_FROM / 2;
    return max(budget->seconds > began ? (record->seconds - began) / (budget->seconds - began) : 0,
               budget->iterations ? (double)state->counts.iterations / (double)budget->iterations : 0);
}

/* A smaller fleet, or a plan that no island has, is news for everyone at once. */
static bool should_get_best(const Cooperation *cooperation, const IslandState *state) {
    const BestPlan *best = &cooperation->best;
    Objective objective = cooperation->network->problem->objective;
    if (best->serial == state->last_migrant || score_compare(objective, best_score(best), &state->score) >= 0)
        return false;
    return best->origin < 0 || best->origin >= cooperation->width ||
           score_outclasses(objective, best_score(best), &state->score) ||
           share_used(cooperation, state) >= SHARE_BEST_FROM;
}

void migration_prepare_answer(Cooperation *cooperation, int island) {
    IslandState *state = &cooperation->islands[island];
    tours_free(&state->migrant);
    parents_free(&state->parents);
    if (cooperation_level(cooperation) == COOPERATION_NONE || !state->has_score)
        return;
    if (should_get_best(cooperation, state)) {
        state->migrant = tours_copy(&cooperation->best.tours);
        state->last_migrant = cooperation->best.serial;
        state->migrants++;
    }
    if (state->revision < REVISION_PARENTS)
        return;
    Individuals parents = population_pick_parents(&cooperation->population, NULL);
    for (int p = 0; p < parents.count; p++) {
        Tours view = working_plan_tours(&parents.items[p]->plan);
        *APPEND(state->parents.items, state->parents.count) = tours_copy(&view);
        free(view.items);
    }
    free(parents.items);
}

/* Each island gets another plan, as far as there are some that the best does not outclass. */
Tours migration_first_plan(Cooperation *cooperation, int island) {
    const Tours *best = &cooperation->best.tours;
    Individuals ranked = population_ranked(&cooperation->population);
    Rank bar = rank_of(cooperation->network, best_score(&cooperation->best));
    while (ranked.count && rank_outclasses(cooperation->network, bar, ranked.items[ranked.count - 1]->plan.rank))
        ranked.count--;
    Tours plan = ranked.count && island % ranked.count
                     ? working_plan_tours(&ranked.items[island % ranked.count]->plan)
                     : (Tours){duplicate(best->items, (size_t)best->count, sizeof(Tour)), best->count};
    free(ranked.items);
    return plan;
}
