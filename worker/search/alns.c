#include "worker/search/alns.h"

#include "worker/search/partition_crossover.h"

/* Unless a comment says otherwise, this file's constants were set by judgement, not tuned. */

enum { MOST_RETRIED = 16, WORK_AN_ITERATION = 100, ITERATIONS_A_PARTITION = 64 };

/* Routes are collected from plans that are within this many mean legs of the best. */
#define COLLECTING_MARGIN 2.0

/* While minimising the fleet: the temperature in mean legs, and how long a customer must stay out for that to count.
 * Adjusted in benchmark runs; no comparison with other values is on record. */
#define FLEET_HEAT 0.5
enum { ITERATIONS_AN_ABSENCE = 20 };

/* What an iteration earns its operators in the roulette: for a new best plan, for a better one than the current, and
 * for a worse one that is accepted. */
#define REWARD_BEST 4.0
#define REWARD_BETTER 1.0
#define REWARD_ACCEPTED 0.25

/* The short leg is at least the mean leg over this. Where most customers share a place, the median is 0, and the
 * temperature would be too. */
enum { MOST_SHORT_LEGS_A_LEG = 20 };

static void set_up_stages(Alns *alns, const Strategy *strategy) {
    alns->strategy = *strategy;
    alns->fleet_stage = &alns->plain;
    for (int s = strategy->stage_count - 1; s >= 0; s--) {
        StageRunner *runner = &alns->stages[s];
        const Trigger *trigger = &strategy->stages[s].trigger;
        stage_init(runner, &alns->evaluation, &alns->strategy.stages[s], alns->tallies);
        bool always =
            trigger->every == 1 && !trigger->after_failures && trigger->chance == 1 && isinf(trigger->near_best);
        if (always && runner->destroy.count && runner->repair.count)
            alns->fleet_stage = runner;
    }
}

static void free_stages(Alns *alns) {
    for (int s = 0; s < alns->strategy.stage_count; s++)
        stage_free(&alns->stages[s]);
}

void alns_init(Alns *alns, SearchState *state, const Strategy *strategy) {
    *alns = (Alns){.state = state, .crosses_best = true, .plain_stage = {.remove = {5, 15}}};
    alns->plain_stage.uses[OPERATOR_DESTROY] = (OperatorUses){{operator_use(operator_find("strings"))}, 1};
    alns->plain_stage.uses[OPERATOR_REPAIR] = (OperatorUses){{operator_use(operator_find("greedy"))}, 1};
    move_evaluation_init(&alns->evaluation, state);
    stage_init(&alns->plain, &alns->evaluation, &alns->plain_stage, alns->tallies);
    set_up_stages(alns, strategy);
    route_collector_init(&alns->collector);
}

void alns_free(Alns *alns) {
    free_stages(alns);
    stage_free(&alns->plain);
    move_evaluation_free(&alns->evaluation);
    snapshot_free(&alns->best);
    snapshot_free(&alns->passed);
    route_collector_free(&alns->collector);
}

void alns_load(Alns *alns, const Tours *tours) {
    alns->state->workspace->penalties.on = alns->holds_fleet = false;
    solution_load(&alns->state->solution, tours);
    alns->last_best = alns->iterations;
}

void alns_switch(Alns *alns, const Strategy *strategy) {
    free_stages(alns);
    set_up_stages(alns, strategy);
    if (alns->state->workspace->penalties.on)
        alns_load(alns, &alns->best.tours);
}

static bool uses_missing_roads(const Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++)
        if (solution->routes[solution->touched.items[t]].gaps)
            return true;
    return false;
}

/* A leg's value includes the hours that are paid for the service at its end. No change saves those, so they must not
 * count toward the scale of the temperature. */
static double paid_service(const SearchState *state, const Route *route, int stop) {
    return route->type->per_duration * priced_service(route_site(state->workspace, route, stop));
}

bool alns_note_best(Alns *alns) {
    const Solution *solution = &alns->state->solution;
    Standing standing = solution_standing(solution);
    if (standing.infeasible || uses_missing_roads(solution) ||
        (alns->best.taken && state_compare(alns->state, standing, alns->best.standing) >= 0))
        return false;
    snapshot_take(&alns->best, solution);
    alns->last_best = alns->iterations;
    double legs = 0, fixed = 0;
    int customers = 0;
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++) {
        legs += route->customers ? route->visits[route->size - 1].value : 0;
        for (int i = 1; route->type->per_duration > 0 && i < route->size; i++)
            legs -= paid_service(alns->state, route, i);
        fixed += route->customers ? route->type->fixed : 0;
        customers += route->customers;
    }
    alns->leg = legs / imax(1, customers);
    alns->fixed = fixed / imax(1, standing.vehicles);
    for (int s = 0; s < alns->strategy.stage_count; s++)
        alns->stages[s].turn = 0;
    return true;
}

void alns_forget(Alns *alns) {
    SearchState *state = alns->state;
    alns_load(alns, &(Tours){0});
    snapshot_free(&alns->best);
    alns_note_best(alns);
    for (int i = 0; i < state->customers.count; i++)
        state->absences[state->customers.items[i]] = 0;
}

/* A plan that breaks limits has not shown that it can do with fewer vehicles. */
static Standing judged(const Alns *alns, Standing standing) {
    if (standing.infeasible)
        standing.vehicles = imax(standing.vehicles, alns->best.standing.vehicles);
    return standing;
}

static Standing current(const Alns *alns) { return judged(alns, solution_standing(&alns->state->solution)); }

/* Negative if the iteration has improved the plan, 0 if it has left it as it was. */
static int change(const Alns *alns) {
    return state_compare(alns->state, current(alns), judged(alns, alns->state->solution.committed));
}

void alns_collect_plan(Alns *alns) {
    const Solution *solution = &alns->state->solution;
    for (int r = 0; r < solution->route_count; r++)
        route_collector_offer(&alns->collector, solution->workspace, &solution->routes[r], solution->committed.value);
}

static void collect_changes(Alns *alns) {
    const Solution *solution = &alns->state->solution;
    Standing bar = alns->best.standing, standing = current(alns);
    bar.value += COLLECTING_MARGIN * alns->leg;
    if (state_compare(alns->state, standing, bar) > 0)
        return;
    for (int t = 0; t < solution->touched.count; t++) {
        int index = solution->touched.items[t];
        if (solution->routes[index].value != solution->saved[index].value)
            route_collector_offer(&alns->collector, solution->workspace, &solution->routes[index], standing.value);
    }
}

/* Where customers have priorities, each that is recalled is the highest of so many. */
enum { DRAWS_FOR_PRIORITY = 3 };

/* Makes some of the absent customers pending; trying all of a long list would swamp the iteration. */
static void recall_absent(SearchState *state) {
    List *absent = &state->solution.absent;
    for (int count = imin(absent->count, MOST_RETRIED); count > 0; count--) {
        int *pick = &absent->items[random_below(&state->random, absent->count)];
        for (int draw = 1; state->network->order_rules & RULE_PRIORITIES && draw < DRAWS_FOR_PRIORITY; draw++) {
            int *other = &absent->items[random_below(&state->random, absent->count)];
            pick = network_terms(state->network, *other)->priority > network_terms(state->network, *pick)->priority
                       ? other
                       : pick;
        }
        list_push(&state->solution.pending, *pick);
        *pick = absent->items[--absent->count];
    }
}

static bool is_triggered(Alns *alns, const Trigger *trigger) {
    return (trigger->every == 1 || (alns->iterations + 1) % trigger->every == 0) &&
           (!trigger->after_failures || (alns->failures && alns->failures % trigger->after_failures == 0)) &&
           (isinf(trigger->near_best) || current(alns).value <= alns->best.standing.value * (1 + trigger->near_best)) &&
           (trigger->chance == 1 || random_chance(&alns->state->random, trigger->chance));
}

static void adapt_penalties(Alns *alns) {
    if (alns->state->workspace->penalties.on)
        penalty_control_observe(&alns->control, &alns->strategy.penalties, &alns->state->solution);
}

/* A tabu search passes good plans on its way, and oscillates across the limits step by step. */
static double after_tabu_step(void *context) {
    Alns *alns = context;
    alns_note_best(alns);
    collect_changes(alns);
    adapt_penalties(alns);
    return alns->best.standing.value;
}

static bool run_stages(Alns *alns) {
    bool replaced = false;
    for (StageRunner *runner = alns->stages; runner < alns->stages + alns->strategy.stage_count; runner++) {
        if (!stage_applies(runner) || (replaced && runner->destroy.count) ||
            !is_triggered(alns, &runner->stage->trigger))
            continue;
        replaced = replaced || runner->stage->instead;
        if (!stage_rebuild(runner, alns->state))
            return false;
        if (runner->moves.moves.count && (runner->stage->method == METHOD_TABU || change(alns)))
            local_search_run(&runner->moves, (TabuObserver){alns, after_tabu_step});
    }
    return true;
}

/* Returns the work done so far. */
static long begin_iteration(Alns *alns) {
    recall_absent(alns->state);
    alns->state->workspace->work += WORK_AN_ITERATION;
    return alns->state->workspace->work - WORK_AN_ITERATION;
}

static void conclude(Alns *alns, long first_work, bool accept) {
    Solution *solution = &alns->state->solution;
    double reward = 0;
    if (accept && !uses_missing_roads(solution)) {
        int order = change(alns);
        if (order)
            collect_changes(alns);
        solution_commit(solution);
        reward = alns_note_best(alns) ? REWARD_BEST : order < 0 ? REWARD_BETTER : order > 0 ? REWARD_ACCEPTED : 0;
    } else {
        solution_undo(solution);
    }
    long work = solution->workspace->work - first_work;
    bool gain = reward >= REWARD_BETTER;
    stage_credit(&alns->plain, reward, work, gain);
    for (int s = 0; s < alns->strategy.stage_count; s++)
        stage_credit(&alns->stages[s], reward, work, gain);
    alns->failures = gain ? 0 : alns->failures + 1;
    alns->iterations++;
}

/* Under penalties every customer has a place, so they are of no use until a feasible plan has shown that too. */
static void allow_violations(Alns *alns) {
    SearchState *state = alns->state;
    if (!alns->strategy.penalties.every || state->workspace->penalties.on || state->solution.committed.absent)
        return;
    Snapshot plan = {0};
    snapshot_take(&plan, &state->solution);
    if (alns->control.first.time == 0)
        penalty_control_start(&alns->control, state->workspace, alns->leg);
    solution_load(&state->solution, &(Tours){0});
    state->workspace->penalties.on = true;
    solution_load(&state->solution, &plan.tours);
    snapshot_free(&plan);
}

/* How much worse a plan may be this time, at that temperature. */
static double annealing_threshold(SearchState *state, double temperature) {
    return -temperature * log(1 - random_unit(&state->random));
}

void alns_anneal(Alns *alns, double temperature) {
    SearchState *state = alns->state;
    const Acceptance *acceptance = &alns->strategy.acceptance;
    if (acceptance->return_after && alns->iterations - alns->last_best >= acceptance->return_after)
        alns_load(alns, &alns->best.tours);
    allow_violations(alns);
    double allowance = acceptance->rule == ACCEPT_ALWAYS      ? INFINITY
                       : acceptance->rule == ACCEPT_ANNEALING ? annealing_threshold(state, temperature)
                                                              : 0;
    Standing bar = judged(alns, state->solution.committed);
    /* Dropping stations, the moves, and shortcuts in a road matrix can bring back a plan that looks too dear. */
    bool patient = bar.absent || random_chance(&state->random, acceptance->patience);
    state->goal = (Goal){
        .ceiling = patient ? INFINITY : bar.value + allowance,
        .most_vehicles = (state->counts_fleet || alns->holds_fleet) && !bar.absent ? bar.vehicles : UNLIMITED,
        .most_absent = bar.urgency > 0 ? UNLIMITED : bar.absent, /* one may displace several of a lower priority */
    };
    long first_work = begin_iteration(alns);
    bool repaired = run_stages(alns);
    /* The penalties may have changed on the way. */
    bar.value = state->solution.committed.value + allowance;
    conclude(alns, first_work, repaired && state_compare(state, current(alns), bar) <= 0);
    adapt_penalties(alns);
    if (alns->crosses_best && alns->iterations % ITERATIONS_A_PARTITION == 0 && !state->solution.committed.infeasible) {
        snapshot_take(&alns->passed, &state->solution);
        partition_crossover(state, &alns->best, &alns->passed);
    }
}

void alns_cross(Alns *alns, const Parent *parent) {
    SearchState *state = alns->state;
    Solution *solution = &state->solution;
    Standing before = judged(alns, solution->committed);
    bool made = route_crossover(state, parent);
    bool ranks_higher = solution->absent.count < before.absent ||
                        solution_standing(solution).urgency < before.urgency ||
                        (state->counts_fleet && solution->vehicles < before.vehicles);
    state->goal = (Goal){.ceiling = ranks_higher ? INFINITY : before.value,
                         .most_vehicles = state->counts_fleet || alns->holds_fleet ? before.vehicles : UNLIMITED,
                         .most_absent = before.absent};
    if (!made || solution_standing(solution).value >= state->goal.ceiling || !repair_plan(state, NULL) ||
        uses_missing_roads(solution) || change(alns) >= 0) {
        solution_undo(solution);
        return;
    }
    collect_changes(alns);
    solution_commit(solution);
    alns_note_best(alns);
    alns->crossovers++;
    alns->crossover_gain += max(0, before.value - solution->committed.value);
}

static long absences_of(const SearchState *state, const List *customers) {
    long sum = 0;
    for (int i = 0; i < customers->count; i++)
        sum += state->absences[customers->items[i]];
    return sum;
}

void alns_minimise_fleet(Alns *alns, int vehicles) {
    SearchState *state = alns->state;
    Solution *solution = &state->solution;
    long before = absences_of(state, &solution->absent);
    state->goal = (Goal){INFINITY, vehicles, solution->committed.absent - 1, before + 1};
    long first_work = begin_iteration(alns);
    bool accept = stage_rebuild(alns->fleet_stage, state);
    Standing standing = solution_standing(solution);
    if (accept && standing.absent >= solution->committed.absent) {
        long after = absences_of(state, &solution->absent) + absences_of(state, &solution->pending);
        /* Most often the same customers stay out. Shorter routes then leave more time for them. */
        accept = after < before ||
                 (after == before &&
                  standing.value < solution->committed.value + annealing_threshold(state, FLEET_HEAT * alns->leg));
    }
    conclude(alns, first_work, accept);
    for (int a = 0; a < solution->absent.count && alns->iterations % ITERATIONS_AN_ABSENCE == 0; a++)
        state->absences[solution->absent.items[a]]++;
}

void alns_drop_route(Alns *alns) {
    destroy_route(alns->state, 0, (double[]){ROUTE_SHORTER});
    solution_apply_removals(&alns->state->solution);
    solution_commit(&alns->state->solution);
}

double alns_short_leg(const Alns *alns) {
    const SearchState *state = alns->state;
    const Solution *solution = &state->solution;
    int count = 0;
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++)
        for (int i = 1; i < route->size - 1; i++)
            if (route_site(state->workspace, route, i)->customer != NONE)
                state->ranked[count++] = (Ranked){min(route->visits[i - 1].leg.value - paid_service(state, route, i),
                                                      route->visits[i].leg.value - paid_service(state, route, i + 1)),
                                                  0};
    ranked_sort(state->ranked, count);
    return count ? max(state->ranked[count / 2].key, alns->leg / MOST_SHORT_LEGS_A_LEG) : 0;
}

void alns_start(Alns *alns) {
    SearchState *state = alns->state;
    const OperatorUse *start = &alns->strategy.start;
    long work = state->workspace->work;
    /* A start knows no priorities, and would spend the vehicles on whoever comes first. */
    if (state->network->order_rules & RULE_PRIORITIES)
        start_far_first(state, NULL);
    else
        implementation_find(start->info->name)->start(state, start->with);
    alns->tallies[start->info - OPERATORS] = (Tally){1, state->workspace->work - work, alns_note_best(alns)};
}

int alns_build(Alns *alns, int unplaced, int count) {
    SearchState *state = alns->state;
    Solution *solution = &state->solution;
    List *absent = &solution->absent;
    int untried = absent->count - unplaced;
    count = imin(count, untried);
    for (int i = 0; i < count; i++)
        list_push(&solution->pending, absent->items[--absent->count]);
    state->goal = (Goal){INFINITY, UNLIMITED, UNLIMITED, 0};
    state->serves_all = true;
    repair_plan(state, NULL);
    state->serves_all = false;
    solution_commit(solution);
    /* Those that found no place were added behind the untried ones; they join the unplaced. */
    for (int i = unplaced + untried - count; i < absent->count; i++) {
        int customer = absent->items[i];
        absent->items[i] = absent->items[unplaced];
        absent->items[unplaced++] = customer;
    }
    solution_commit(solution);
    alns_note_best(alns);
    return unplaced;
}
