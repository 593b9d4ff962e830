#include <stdio.h>

#include "cli/sweep/outcome.h"
#include "common/formats/plan_file.h"
#include "common/route/diagnose.h"
#include "common/route/refit.h"

static bool has_news(const Grid *grid, const RunOutcome *outcomes, int run, int other) {
    return outcomes[run].plan.size && outcomes[other].plan.size && grid_are_neighbours(grid, run, other) &&
           outcomes[other].found_at >= outcomes[run].compared_at;
}

static bool try_plan(const Network *network, const Buffer *offer, RunOutcome *outcome) {
    const Problem *problem = network->problem;
    Plan plan = {0};
    bool better = plan_parse_json(offer->bytes, "", problem, READ_LOOSELY, &plan, &(Error){0});
    if (better)
        refit_plan(network, &plan);
    better = better && score_compare(problem->objective, &plan.totals.score, &outcome->totals.score) < 0;
    if (better) {
        diagnose_plan_once(network, &plan);
        buffer_free(&outcome->plan);
        plan_write_json(problem, &plan, NULL, &outcome->plan);
        outcome->totals = plan.totals;
    }
    plan_free(&plan);
    return better;
}

/* Problems are made anew for each turn, since a thousand large ones would not fit in memory. */
static void take_turn(const Grid *grid, RunOutcome *outcomes, int run, int *kept) {
    Problem *problem = NULL;
    Network *network = NULL;
    for (int other = 0; other < grid_runs(grid); other++) {
        if (!has_news(grid, outcomes, run, other))
            continue;
        if (!network) {
            Buffer file;
            problem = grid_problem(grid, run, &file, &(Error){0});
            buffer_free(&file);
            if (!problem)
                return;
            network = network_new(problem, DISTANCES_ON_DEMAND);
        }
        if (try_plan(network, &outcomes[other].plan, &outcomes[run])) {
            outcomes[run].found_at = ++*kept;
            fprintf(stderr, "Run %d does better with the plan of run %d\n", run + 1, other + 1);
        }
    }
    outcomes[run].compared_at = *kept + 1;
    network_free(network);
    problem_free(problem);
}

void outcomes_exchange(const Grid *grid, RunOutcome *outcomes) {
    for (int kept = 0, before = -1; kept > before;) {
        before = kept;
        for (int run = 0; run < grid_runs(grid); run++)
            take_turn(grid, outcomes, run, &kept);
    }
}
