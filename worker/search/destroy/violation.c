#include "worker/search/operators.h"

static bool has_fault(const Route *route, int kind) {
    return kind == VIOLATION_BATTERY ? route->violation.energy > 0 : route->violation.time > 0 || route->tardiness > 0;
}

/* The last stop before the end, if the fault shows only there. */
static int first_fault(Workspace *workspace, const Route *route, int kind) {
    int at = (kind == VIOLATION_BATTERY ? route_first_flat_stop : route_first_late_stop)(workspace, route);
    return imin(at, route->size - 2);
}

void destroy_violation(SearchState *state, int count, const double *with) {
    Solution *solution = &state->solution;
    Route *faulty = NULL;
    for (int r = 0, seen = 0; r < solution->route_count; r++)
        if (has_fault(&solution->routes[r], (int)with[0]) && random_below(&state->random, ++seen) == 0)
            faulty = &solution->routes[r];
    if (!faulty)
        return;
    int first = first_fault(state->workspace, faulty, (int)with[0]);
    for (int i = first; i < imin(faulty->size - 1, first + count); i++)
        solution_remove_stop(solution, faulty, i);
}
