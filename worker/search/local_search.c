#include "worker/search/local_search.h"

#include <stdlib.h>

/* The steps are bounded so that an iteration stays short on a large plan. */
enum { MOST_DESCENT_STEPS = 500, MOST_TABU_STEPS = 100, FOCUS = 3 };

void local_search_init(LocalSearch *search, Scout *scout, const Stage *stage, Tally *tallies) {
    const Network *network = scout->workshop->network;
    *search = (LocalSearch){.scout = scout, .stage = stage};
    roulette_init(&search->moves, &stage->uses[OPERATOR_MOVE], problem_features(network->problem), tallies);
    if (stage->method == METHOD_DESCENT)
        search->surroundings = allocate((size_t)network->problem->customer_count, sizeof *search->surroundings);
    if (stage->method == METHOD_TABU)
        search->tabu = allocate((size_t)network->site_count, sizeof *search->tabu);
}

void local_search_free(LocalSearch *search) {
    free(search->surroundings);
    free(search->tabu);
}

/* Position 0 stands for the whole route. True if the move found a better change than the scout had. */
static bool propose_at(Scout *scout, const Slot *slot, Route *route, int position) {
    Evaluator *evaluator = scout->workshop->evaluator;
    if (!route->customers ||
        (slot->operator->whole_route ? position != 0 : route_site(evaluator, route, position)->customer == NONE))
        return false;
    long work = evaluator->work;
    double limit = scout->limit;
    scout->marks[0] = position ? route->visits[position].site : NONE;
    scout->marks[1] = NONE;
    slot->operator->move(scout, route, position, slot->use->with);
    slot->tally->calls++;
    slot->tally->work += evaluator->work - work;
    return scout->limit < limit;
}

static bool has_moved(const Solution *solution, const Route *route, int position) {
    int customer = route_site(solution->evaluator, route, position)->customer;
    return customer != NONE && solution->is_journalled[customer];
}

/* A gain that was not there before lies where customers have moved, so a caller may ask for those places alone. */
static bool propose_along(Scout *scout, const Slot *slot, Route *route, bool where_moved) {
    bool found = propose_at(scout, slot, route, 0);
    for (int position = 1; position < route->size - 1 && !slot->operator->whole_route; position++)
        if (!where_moved || has_moved(&scout->workshop->solution, route, position))
            found = propose_at(scout, slot, route, position) || found;
    return found;
}

static void apply(Scout *scout, const Slot *slot) {
    slot->tally->gains += scout->limit < 0;
    scout_apply(scout);
}

static double least_gain(const Solution *solution) {
    return 10 * value_noise(solution->committed.value) + penalty_noise(&solution->evaluator->penalties);
}

/* Each move, if its chance comes up, makes its best change to each changed route. */
static void run_each(LocalSearch *search) {
    Workshop *workshop = search->scout->workshop;
    Solution *solution = &workshop->solution;
    for (const Slot *slot = search->moves.slots; slot < search->moves.slots + search->moves.count; slot++) {
        for (int t = random_chance(&workshop->random, slot->use->weight) ? solution->touched.count - 1 : -1; t >= 0;
             t--) {
            int index = solution->touched.items[t];
            scout_begin(search->scout, -least_gain(solution));
            if (solution->routes[index].value != solution->saved[index].value &&
                propose_along(search->scout, slot, &solution->routes[index], true))
                apply(search->scout, slot);
        }
    }
}

/* Tries the moves in order at one stop, and makes the first one's best improvement. */
static bool improve_at(LocalSearch *search, Route *route, int position) {
    const Workshop *workshop = search->scout->workshop;
    const Visit *visit = &route->visits[position];
    int customer = workshop->network->sites[visit->site].customer;
    uint64_t surroundings =
        position ? scramble((uint64_t)visit[-1].site << 42 | (uint64_t)visit->site << 21 | (uint64_t)visit[1].site) : 0;
    if (position && (customer == NONE || search->surroundings[customer] == surroundings))
        return false;
    for (const Slot *slot = search->moves.slots; slot < search->moves.slots + search->moves.count; slot++) {
        scout_begin(search->scout, -least_gain(&workshop->solution));
        if (propose_at(search->scout, slot, route, position)) {
            apply(search->scout, slot);
            return true;
        }
    }
    if (position)
        search->surroundings[customer] = surroundings;
    return false;
}

/* Variable neighbourhood descent. A customer is looked at again only once the stops around it have changed. */
static void descend(LocalSearch *search) {
    Solution *solution = &search->scout->workshop->solution;
    for (int steps = 0, before = -1; steps > before && steps < MOST_DESCENT_STEPS;) {
        before = steps;
        for (int t = 0; t < solution->touched.count; t++) {
            Route *route = &solution->routes[solution->touched.items[t]];
            for (int position = 0; position < route->size - 1 && steps < MOST_DESCENT_STEPS; position++)
                steps += improve_at(search, route, position);
        }
    }
}

/* The routes that a tabu search looks at: those that changed last, newest first. */
typedef struct {
    Route *routes[FOCUS];
    int count;
} Focus;

static void focus_on(Focus *focus, Route *route) {
    int at = 0;
    while (at < focus->count && focus->routes[at] != route)
        at++;
    focus->count += at == focus->count && at < FOCUS;
    for (at = imin(at, FOCUS - 1); at > 0; at--)
        focus->routes[at] = focus->routes[at - 1];
    focus->routes[0] = route;
}

/* A route that breaks a limit must stay in view, or nothing would mend it. */
static void focus_on_strained(Focus *focus, Solution *solution) {
    for (int r = 0; r < solution->route_count; r++)
        if (has_excess(solution->routes[r].excess))
            focus_on(focus, &solution->routes[r]);
}

/* Makes the best change, even for the worse. The stops that it was about then stay put for a while. */
static bool tabu_step(LocalSearch *search, Focus *focus, double record) {
    Scout *scout = search->scout;
    Solution *solution = &scout->workshop->solution;
    const Slot *winner = NULL;
    scout->step = ++search->step;
    scout->aspiration = record - solution_standing(solution).value - least_gain(solution);
    scout_begin(scout, INFINITY);
    for (const Slot *slot = search->moves.slots; slot < search->moves.slots + search->moves.count; slot++)
        for (int r = 0; r < focus->count; r++)
            winner = propose_along(scout, slot, focus->routes[r], false) ? slot : winner;
    if (!winner)
        return false;
    for (int i = 0; i < 2; i++)
        if (scout->kept_marks[i] != NONE)
            search->tabu[scout->kept_marks[i]] = search->step + 1 + search->stage->tenure;
    int changed = scout->count;
    apply(scout, winner);
    for (int i = 0; i < changed; i++)
        focus_on(focus, scout->routes[i]);
    return true;
}

/* Goes on until `steps` in a row have found nothing under the lowest value of this run. */
static void run_tabu(LocalSearch *search, Overseer overseer) {
    Solution *solution = &search->scout->workshop->solution;
    Focus focus = {0};
    for (int t = 0; t < solution->touched.count; t++)
        focus_on(&focus, &solution->routes[solution->touched.items[t]]);
    search->scout->tabu = search->tabu;
    search->step += search->stage->tenure;
    double record = overseer.stepped(overseer.context), lowest = INFINITY;
    for (int step = 0, idle = 0; idle < search->stage->steps && step < MOST_TABU_STEPS; step++, idle++) {
        focus_on_strained(&focus, solution);
        if (!tabu_step(search, &focus, record))
            break;
        record = overseer.stepped(overseer.context);
        if (solution_standing(solution).value < lowest) {
            lowest = solution_standing(solution).value;
            idle = -1;
        }
    }
    search->scout->tabu = NULL;
}

void local_search_run(LocalSearch *search, Overseer overseer) {
    if (search->stage->method == METHOD_EACH)
        run_each(search);
    else if (search->stage->method == METHOD_DESCENT)
        descend(search);
    else
        run_tabu(search, overseer);
}
