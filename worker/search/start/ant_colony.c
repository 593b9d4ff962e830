#include <stdlib.h>

#include "worker/search/operators.h"
#include "worker/search/snapshot.h"
#include "worker/search/start/series.h"

/* Pheromone is kept by a hash of the arc, so that its memory does not grow with the square of the problem. */
enum { TRAILS = 1 << 16 };

/* For a site's nearness, a wait there counts this much of a drive, so that a late window does not hide a near site. Set
 * by judgement, not tuned. */
#define WAIT_WEIGHT 0.25

typedef struct {
    SearchState *state;
    double nearness;
    double *trails, *deposits;
} Colony;

/* All depots count as one site. */
static size_t trail_of(const Colony *colony, int from, int to) {
    int depot = colony->state->network->first_depot;
    return scramble((uint64_t)imin(from, depot) << 32 | (uint64_t)imin(to, depot)) % TRAILS;
}

/* Sorting by this draws without replacement, each site in proportion to its pheromone and nearness. */
static double by_chance(void *context, int from, int site, const Approach *approach) {
    Colony *colony = context;
    double time = approach->driving + WAIT_WEIGHT * (approach->until_service - approach->driving);
    return -log(1 - random_unit(&colony->state->random)) * pow(time + 1e-9, colony->nearness) /
           colony->trails[trail_of(colony, from, site)];
}

static void deposit(Colony *colony, double amount) {
    const Solution *solution = &colony->state->solution;
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++)
        for (int i = 0; i < route->size - 1; i++)
            colony->deposits[trail_of(colony, route->visits[i].site, route->visits[i + 1].site)] += amount;
}

void start_ant_colony(SearchState *state, const double *with) {
    Solution *solution = &state->solution;
    Colony colony = {state, with[ANTS_NEARNESS], allocate(TRAILS, sizeof(double)), allocate(TRAILS, sizeof(double))};
    Snapshot best = {0};
    for (int i = 0; i < TRAILS; i++)
        colony.trails[i] = 1;
    for (int generation = 0; generation < with[ANTS_GENERATIONS] && !state_must_stop(state); generation++) {
        for (int ant = 0; ant < with[ANTS_COUNT] && !state_must_stop(state); ant++) {
            series_build(state, by_chance, &colony);
            Standing standing = solution_standing(solution);
            if (!best.taken || state_compare(state, standing, best.standing) < 0)
                snapshot_take(&best, solution);
            deposit(&colony, standing.value > 0 ? min(1, best.standing.value / standing.value) / with[ANTS_COUNT] : 0);
            solution_undo(solution);
        }
        for (int i = 0; i < TRAILS; i++) {
            colony.trails[i] = max(1e-6, colony.trails[i] * (1 - with[ANTS_EVAPORATION]) + colony.deposits[i]);
            colony.deposits[i] = 0;
        }
    }
    solution_load(solution, &best.tours);
    snapshot_free(&best);
    free(colony.trails);
    free(colony.deposits);
}
