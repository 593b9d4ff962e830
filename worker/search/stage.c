#include "worker/search/stage.h"

#include "worker/search/optional.h"

/* Keeping spare stations through some repairs lets customers move to where the charging already is. */
#define DROP_SPARE_CHANCE 0.5

void stage_init(StageRunner *runner, MoveEvaluation *evaluation, const Stage *stage, Tally *tallies) {
    unsigned features = problem_features(evaluation->state->network->problem);
    *runner = (StageRunner){.stage = stage};
    roulette_init(&runner->destroy, &stage->uses[OPERATOR_DESTROY], features, tallies);
    roulette_init(&runner->repair, &stage->uses[OPERATOR_REPAIR], features, tallies);
    local_search_init(&runner->moves, evaluation, stage, tallies);
}

void stage_free(StageRunner *runner) { local_search_free(&runner->moves); }

bool stage_applies(const StageRunner *runner) {
    if (runner->stage->uses[OPERATOR_DESTROY].count)
        return runner->destroy.count > 0;
    return runner->repair.count + runner->moves.moves.count > 0;
}

static bool run_repair(SearchState *state, const Slot *slot) {
    Solution *solution = &state->solution;
    Violation weights = state->workspace->penalties.weights;
    bool inserts = slot->operator->repair != repair_charge;
    bool stations_later =
        state->workspace->penalties.on && inserts && slot->use->with[REPAIR_STATIONS] == STATIONS_LATER;
    if (stations_later)
        solution_reprice(solution, (Violation){weights.load, weights.time, 0});
    bool repaired = slot->operator->repair(state, slot->use->with);
    if (stations_later)
        solution_reprice(solution, weights);
    return repaired;
}

/* Where roads are missing, a route may be feasible only once it is whole, so half the repairs may pass through
 * routes with gaps. Those that keep one lose customers, which get a second chance without gaps. */
bool repair_plan(SearchState *state, const Slot *slot) {
    Solution *solution = &state->solution;
    bool has_gaps = state->network->roads.has_gaps;
    state->inserter->gaps = has_gaps && random_chance(&state->random, 0.5);
    if (has_gaps)
        state->goal.ceiling = INFINITY;
    if (slot && !run_repair(state, slot))
        return false;
    for (int pass = 0; pass < 1 + has_gaps; pass++) {
        if (solution->pending.count && !repair_as_usual(state))
            return false;
        state->inserter->gaps = false;
        for (int t = 0; has_gaps && t < solution->touched.count; t++)
            solution_close_gaps(solution, &solution->routes[solution->touched.items[t]]);
    }
    solution_drop_spare_stops(solution);
    return true;
}

static int removal_count(const Stage *stage, SearchState *state) {
    double scale = stage->remove[0] < 1 ? min(state->customers.count, MOST_REMOVED / stage->remove[1]) : 1;
    int least = imax(1, (int)(stage->remove[0] * scale));
    /* A share of a handful of customers would be too few to change anything. */
    return random_between(&state->random, least,
                          imax(stage->remove[0] < 1 ? 4 : least, (int)(stage->remove[1] * scale)));
}

static void run_destroy(StageRunner *runner, SearchState *state) {
    bool has_optional = state->network->order_rules & RULE_OPTIONAL;
    if (has_optional && optional_destroy(state, removal_count(runner->stage, state))) {
        solution_apply_removals(&state->solution);
        return;
    }
    runner->destroyer =
        runner->stage->in_turn ? &runner->destroy.slots[runner->turn] : roulette_spin(&runner->destroy, &state->random);
    runner->turn = (runner->turn + 1) % runner->destroy.count;
    runner->destroyer->operator->destroy(state, removal_count(runner->stage, state), runner->destroyer->use->with);
    solution_apply_removals(&state->solution);
    if (has_optional)
        optional_recall_near_pending(state);
}

bool stage_rebuild(StageRunner *runner, SearchState *state) {
    Random *random = &state->random;
    if (runner->destroy.count) {
        run_destroy(runner, state);
        if (random_chance(random, DROP_SPARE_CHANCE))
            solution_drop_spare_stops(&state->solution);
    } else if (!runner->repair.count) {
        return true;
    }
    runner->repairer = runner->repair.count ? roulette_spin(&runner->repair, random) : NULL;
    if (state->serves_all)
        state->goal.ceiling = INFINITY;
    bool repaired = repair_plan(state, runner->repairer);
    if (repaired && state->serves_all)
        optional_skip_unprofitable(state);
    state->serves_all = false;
    state_clear_preferences(state);
    return repaired;
}

void stage_credit(StageRunner *runner, double reward, long work, bool gain) {
    if (runner->destroyer)
        roulette_credit(runner->destroyer, reward, work, gain);
    if (runner->repairer)
        roulette_credit(runner->repairer, reward, work, gain);
    runner->destroyer = runner->repairer = NULL;
}
