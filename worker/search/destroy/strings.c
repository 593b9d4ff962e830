#include "worker/search/operators.h"

/* Now and then a string may be much longer, which on long routes moves whole stretches. These constants and the next
 * were adjusted in benchmark runs; no comparison with other values is on record. */
enum { USUAL_STRING = 8, LONGEST_STRING = 30 };
#define LONG_CHANCE 0.15
/* The chance that the run of spared stops goes on. A route may come back to the same place much later. */
#define SPARE_ON 0.95

/* Removes `length` stops around `position`. Half the time a run of stops in the middle is spared. */
static void remove_string(SearchState *state, Route *route, int position, int length) {
    Random *random = &state->random;
    int stops = route->size - 2, spared = 0;
    if (length > 1 && length < stops && random_chance(random, 0.5))
        spared = imin(stops - length, 1 + (int)(log(1 - random_unit(random)) / log(SPARE_ON)));
    int width = length + spared;
    int first = random_between(random, imax(1, position - width + 1), imin(position, stops - width + 1));
    int gap = first + (spared ? random_between(random, 1, length - 1) : width);
    for (int i = first; i < first + width; i++)
        if ((i < gap || i >= gap + spared) && route_site(state->workspace, route, i)->customer != NONE)
            solution_remove_stop(&state->solution, route, i);
}

void destroy_strings_near(SearchState *state, int site, int count) {
    Solution *solution = &state->solution;
    const int *neighbours = neighbours_of(&state->neighbours, site);
    double longest = min(random_chance(&state->random, LONG_CHANCE) ? LONGEST_STRING : USUAL_STRING,
                         (double)state->customers.count / imax(1, solution->route_count));
    /* A string has about (1 + longest) / 2 stops, so this removes about `count` on average (Christiaens and Vanden
     * Berghe 2020). */
    int strings = 1 + (int)(random_unit(&state->random) * max(1, 4 * count / (1 + longest) - 1));
    for (int i = 0; i < state->neighbours.length && strings > 0; i++) {
        int index = solution->route_at[neighbours[i]];
        if (index == NONE || solution_has_removals(solution, index))
            continue;
        Route *route = &solution->routes[index];
        int length = 1 + (int)(random_unit(&state->random) * min(route->size - 2, longest + 0.5));
        remove_string(state, route, route_find(route, neighbours[i]), length);
        strings--;
    }
}

void destroy_strings(SearchState *state, int count, const double *with) {
    (void)with;
    destroy_strings_near(state, state_random_site(state), count);
}
