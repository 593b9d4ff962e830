#include "worker/search/operators.h"

void destroy_stretch(Workshop *workshop, int count, const double *with) {
    (void)with;
    Solution *solution = &workshop->solution;
    for (int attempts = count; count > 0 && attempts > 0; attempts--) {
        int customer = workshop->network->sites[workshop_random_site(workshop)].customer;
        Route *route = solution_route_of(solution, customer);
        if (!route)
            continue;
        int step = random_chance(&workshop->random, 0.5) ? 1 : -1;
        for (int i = solution_position(solution, customer);
             count > 0 && route_site(workshop->evaluator, route, i)->customer != NONE; i += step)
            count -= solution_strike(solution, route, i);
    }
}
