#include "worker/search/operators.h"

void destroy_route(Workshop *workshop, int count) {
    (void)count;
    Route *route = workshop_random_route(workshop), *other = workshop_random_route(workshop);
    if (route && other && other->customers < route->customers)
        route = other;
    for (int i = 1; route && i < route->size - 1; i++)
        solution_strike(&workshop->solution, route, i);
}
