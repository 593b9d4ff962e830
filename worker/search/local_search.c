#include "worker/search/local_search.h"

#include <stdlib.h>

/* The steps are bounded so that an iteration stays short on a large plan. */
enum { MOST_DESCENT_STEPS = 500, MOST_TABU_STEPS = 100, FOCUS = 3 };

void local_search_init(LocalSearch *search, MoveEvaluation *evaluation, const Stage *stage, Tally *tallies) {
    const Network *network = evaluation->state->network;
    *search = (LocalSearch){.evaluation = evaluation, .stage = stage};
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

/* Position 0 stands for the whole route. True if the move found a better change than the best so far. */
static bool propose_at(MoveEvaluation *evaluation, const Slot *slot, Route *route, int position) {
    Workspace *workspace = evaluation->state->workspace;
    if (!route->customers ||
        (slot->operator->whole_route ? position != 0 : route_site(workspace, route, position)->customer == NONE))
        return false;
    long work = workspace->work;
    double limit = evaluation->limit;
    evaluation->marks[0] = position ? route->visits[position].site : NONE;
    evaluation->marks[1] = NONE;
    slot->operator->move(evaluation, route, position, slot->use->with);
    slot->tally->calls++;
    slot->tally->work += workspace->work - work;
    return evaluation->limit < limit;
}

static bool has_moved(const Solution *solution, const Route *route, int position) {
    int customer = route_site(solution->workspace, route, position)->customer;
    return customer != NONE && solution->is_journalled[customer];
}

/* A gain that was not there before lies where customers have moved, so a caller may ask for those places alone. */
static bool propose_along(MoveEvaluation *evaluation, const Slot *slot, Route *route, bool where_moved) {
    bool found = propose_at(evaluation, slot, route, 0);
    for (int position = 1; position < route->size - 1 && !slot->operator->whole_route; position++)
        if (!where_moved || has_moved(&evaluation->state->solution, route, position))
            found = propose_at(evaluation, slot, route, position) || found;
    return found;
}

static void apply(MoveEvaluation *evaluation, const Slot *slot) {
    slot->tally->gains += evaluation->limit < 0;
    move_evaluation_apply(evaluation);
}

static double least_gain(const Solution *solution) {
    return 10 * value_noise(solution->committed.value) + penalty_noise(&solution->workspace->penalties);
}

/* Each move, if its chance comes up, makes its best change to each changed route. */
static void run_each(LocalSearch *search) {
    SearchState *state = search->evaluation->state;
    Solution *solution = &state->solution;
    for (const Slot *slot = search->moves.slots; slot < search->moves.slots + search->moves.count; slot++) {
        for (int t = random_chance(&state->random, slot->use->weight) ? solution->touched.count - 1 : -1; t >= 0; t--) {
            int index = solution->touched.items[t];
            move_evaluation_begin(search->evaluation, -least_gain(solution));
            if (solution->routes[index].value != solution->saved[index].value &&
                propose_along(search->evaluation, slot, &solution->routes[index], true))
                apply(search->evaluation, slot);
        }
    }
}

/* Tries the moves in order at one stop, and makes the first one's best improvement. */
static bool improve_at(LocalSearch *search, Route *route, int position) {
    const SearchState *state = search->evaluation->state;
    const Visit *visit = &route->visits[position];
    int customer = state->network->sites[visit->site].customer;
    uint64_t surroundings =
        position ? scramble((uint64_t)visit[-1].site << 42 | (uint64_t)visit->site << 21 | (uint64_t)visit[1].site) : 0;
    if (position && (customer == NONE || search->surroundings[customer] == surroundings))
        return false;
    for (const Slot *slot = search->moves.slots; slot < search->moves.slots + search->moves.count; slot++) {
        move_evaluation_begin(search->evaluation, -least_gain(&state->solution));
        if (propose_at(search->evaluation, slot, route, position)) {
            apply(search->evaluation, slot);
            return true;
        }
    }
    if (position)
        search->surroundings[customer] = surroundings;
    return false;
}

/* Variable neighbourhood descent. A customer is looked at again only once the stops around it have changed. */
static void descend(LocalSearch *search) {
    Solution *solution = &search->evaluation->state->solution;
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
static void focus_on_infeasible(Focus *focus, Solution *solution) {
    for (int r = 0; r < solution->route_count; r++)
        if (is_violated(solution->routes[r].violation))
            focus_on(focus, &solution->routes[r]);
}

/* Makes the best change, even for the worse. The stops that it was about then stay put for a while. */
static bool tabu_step(LocalSearch *search, Focus *focus, double record) {
    MoveEvaluation *evaluation = search->evaluation;
    Solution *solution = &evaluation->state->solution;
    const Slot *winner = NULL;
    evaluation->step = ++search->step;
    evaluation->aspiration = record - solution_standing(solution).value - least_gain(solution);
    move_evaluation_begin(evaluation, INFINITY);
    for (const Slot *slot = search->moves.slots; slot < search->moves.slots + search->moves.count; slot++)
        for (int r = 0; r < focus->count; r++)
            winner = propose_along(evaluation, slot, focus->routes[r], false) ? slot : winner;
    if (!winner)
        return false;
    for (int i = 0; i < 2; i++)
        if (evaluation->kept_marks[i] != NONE)
            search->tabu[evaluation->kept_marks[i]] = search->step + 1 + search->stage->tenure;
    int changed = evaluation->count;
    apply(evaluation, winner);
    for (int i = 0; i < changed; i++)
        focus_on(focus, evaluation->routes[i]);
    return true;
}

/* Goes on until `steps` in a row have found nothing under the lowest value of this run. */
static void run_tabu(LocalSearch *search, TabuObserver observer) {
    Solution *solution = &search->evaluation->state->solution;
    Focus focus = {0};
    for (int t = 0; t < solution->touched.count; t++)
        focus_on(&focus, &solution->routes[solution->touched.items[t]]);
    search->evaluation->tabu = search->tabu;
    search->step += search->stage->tenure;
    double record = observer.stepped(observer.context), lowest = INFINITY;
    for (int step = 0, idle = 0; idle < search->stage->steps && step < MOST_TABU_STEPS; step++, idle++) {
        focus_on_infeasible(&focus, solution);
        if (!tabu_step(search, &focus, record))
            break;
        record = observer.stepped(observer.context);
        if (solution_standing(solution).value < lowest) {
            lowest = solution_standing(solution).value;
            idle = -1;
        }
    }
    search->evaluation->tabu = NULL;
}

void local_search_run(LocalSearch *search, TabuObserver observer) {
    if (search->stage->method == METHOD_EACH)
        run_each(search);
    else if (search->stage->method == METHOD_DESCENT)
        descend(search);
    else
        run_tabu(search, observer);
}
