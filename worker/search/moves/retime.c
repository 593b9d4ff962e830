#include "common/route/departure.h"
#include "worker/search/operators.h"

enum { TRIALS = 3 };

/* A change of speed (30%), a time near the present departure (50%), or any time. A near time is within an eighth of the
 * range, and the cube makes small shifts the most likely. Set by judgement, not tuned. */
static double random_departure(SearchState *state, Window range, double departure) {
    const Travel *travel = &state->network->problem->travel;
    Random *random = &state->random;
    double width = range.closes - range.opens, choice = random_unit(random);
    if (choice < 0.3)
        return travel->steps[random_below(random, travel->step_count)].from;
    return choice < 0.8 ? departure + width * pow(2 * random_unit(random) - 1, 3) / 8
                        : range.opens + width * random_unit(random);
}

void move_retime(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)position, (void)with;
    SearchState *state = evaluation->state;
    Tour tour = route_tour(route, state->sites[0]);
    Window range = departure_span(state->network, &tour);
    for (int trial = 0; trial < TRIALS && range.closes > range.opens && !route->type->constant_time; trial++) {
        tour.departure = clamp(random_departure(state, range, route->departure), range.opens, range.closes);
        double value = tour_price(state->workspace, &tour);
        /* Where nothing else is at stake every time is as good, and a tabu search would do nothing but drift. */
        if (value < route->value - 1e-6 * route->value)
            move_propose_tour(evaluation, route, &tour, value);
    }
}
