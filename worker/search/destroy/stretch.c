#include "worker/search/operators.h"

void destroy_stretch(SearchState *state, int count, const double *with) {
    (void)with;
    Solution *solution = &state->solution;
    for (int attempts = count; count > 0 && attempts > 0; attempts--) {
        int customer = state->network->sites[state_random_site(state)].customer;
        Route *route = solution_route_of(solution, customer);
        if (!route)
            continue;
        int step = random_chance(&state->random, 0.5) ? 1 : -1;
        for (int i = solution_position(solution, customer);
             count > 0 && route_site(state->workspace, route, i)->customer != NONE; i += step)
            count -= solution_remove_stop(solution, route, i);
    }
}
