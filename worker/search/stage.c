#include "worker/search/stage.h"

/* Keeping spare stations through some repairs lets customers move to where the charging already is. */
#define DROP_SPARE_CHANCE 0.5

void stage_init(StageRunner *runner, Scout *scout, const Stage *stage, Tally *tallies) {
    unsigned features = problem_features(scout->workshop->network->problem);
    *runner = (StageRunner){.stage = stage};
    roulette_init(&runner->destroy, &stage->uses[OPERATOR_DESTROY], features, tallies);
    roulette_init(&runner->repair, &stage->uses[OPERATOR_REPAIR], features, tallies);
    local_search_init(&runner->moves, scout, stage, tallies);
}

void stage_free(StageRunner *runner) { local_search_free(&runner->moves); }

bool stage_applies(const StageRunner *runner) {
    if (runner->stage->uses[OPERATOR_DESTROY].count)
        return runner->destroy.count > 0;
    return runner->repair.count + runner->moves.moves.count > 0;
}

static bool run_repair(Workshop *workshop, const Slot *slot) {
    Solution *solution = &workshop->solution;
    Excess weights = workshop->evaluator->penalties.weights;
    bool inserts = slot->operator->repair != repair_charge;
    bool stations_later =
        workshop->evaluator->penalties.on && inserts && slot->use->with[REPAIR_STATIONS] == STATIONS_LATER;
    if (stations_later)
        solution_reprice(solution, (Excess){weights.load, weights.time, 0});
    bool repaired = slot->operator->repair(workshop, slot->use->with);
    if (stations_later)
        solution_reprice(solution, weights);
    return repaired;
}

/* Where roads are missing, a route may be feasible only once it is whole, so half the repairs may pass through
 * routes with gaps. Those that keep one lose customers, which get a second chance without gaps. */
bool repair_plan(Workshop *workshop, const Slot *slot) {
    Solution *solution = &workshop->solution;
    bool has_gaps = workshop->network->has_gaps;
    workshop->inserter->gaps = has_gaps && random_chance(&workshop->random, 0.5);
    if (has_gaps)
        workshop->goal.ceiling = INFINITY;
    if (slot && !run_repair(workshop, slot))
        return false;
    for (int pass = 0; pass < 1 + has_gaps; pass++) {
        if (solution->pending.count && !repair_as_usual(workshop))
            return false;
        workshop->inserter->gaps = false;
        for (int t = 0; has_gaps && t < solution->touched.count; t++)
            solution_close_gaps(solution, &solution->routes[solution->touched.items[t]]);
    }
    solution_drop_spare_stops(solution);
    return true;
}

static int removal_count(const Stage *stage, Workshop *workshop) {
    double scale = stage->remove[0] < 1 ? min(workshop->customers.count, MOST_REMOVED / stage->remove[1]) : 1;
    int least = imax(1, (int)(stage->remove[0] * scale));
    /* A share of a handful of customers would be too few to change anything. */
    return random_between(&workshop->random, least,
                          imax(stage->remove[0] < 1 ? 4 : least, (int)(stage->remove[1] * scale)));
}

bool stage_rebuild(StageRunner *runner, Workshop *workshop) {
    Random *random = &workshop->random;
    if (runner->destroy.count) {
        runner->destroyer =
            runner->stage->in_turn ? &runner->destroy.slots[runner->turn] : roulette_spin(&runner->destroy, random);
        runner->turn = (runner->turn + 1) % runner->destroy.count;
        runner->destroyer->operator->destroy(workshop, removal_count(runner->stage, workshop),
                                             runner->destroyer->use->with);
        solution_settle(&workshop->solution);
        if (random_chance(random, DROP_SPARE_CHANCE))
            solution_drop_spare_stops(&workshop->solution);
    } else if (!runner->repair.count) {
        return true;
    }
    runner->repairer = runner->repair.count ? roulette_spin(&runner->repair, random) : NULL;
    bool repaired = repair_plan(workshop, runner->repairer);
    workshop_clear_steers(workshop);
    return repaired;
}

void stage_credit(StageRunner *runner, double reward, long work, bool gain) {
    if (runner->destroyer)
        roulette_credit(runner->destroyer, reward, work, gain);
    if (runner->repairer)
        roulette_credit(runner->repairer, reward, work, gain);
    runner->destroyer = runner->repairer = NULL;
}
