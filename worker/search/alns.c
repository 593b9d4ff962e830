#include "worker/search/alns.h"

#include "worker/search/partition_crossover.h"

enum { MOST_RETRIED = 16, WORK_AN_ITERATION = 100, ITERATIONS_A_PARTITION = 64 };

/* Routes are harvested from plans that are within this many mean legs of the best. */
#define HARVEST_MARGIN 2.0

/* While minimising the fleet: the temperature in mean legs, and how long a customer must stay out for that to count. */
#define FLEET_HEAT 0.5
enum { ITERATIONS_AN_ABSENCE = 20 };

#define REWARD_BEST 4.0
#define REWARD_BETTER 1.0
#define REWARD_ACCEPTED 0.25

static void set_up_stages(Alns *alns, const Strategy *strategy) {
    alns->strategy = *strategy;
    alns->workhorse = &alns->plain;
    for (int s = strategy->stage_count - 1; s >= 0; s--) {
        StageRunner *runner = &alns->stages[s];
        const Trigger *trigger = &strategy->stages[s].trigger;
        stage_init(runner, &alns->scout, &alns->strategy.stages[s], alns->tallies);
        bool always =
            trigger->every == 1 && !trigger->after_failures && trigger->chance == 1 && isinf(trigger->near_best);
        if (always && runner->destroy.count && runner->repair.count)
            alns->workhorse = runner;
    }
}

static void free_stages(Alns *alns) {
    for (int s = 0; s < alns->strategy.stage_count; s++)
        stage_free(&alns->stages[s]);
}

void alns_init(Alns *alns, Workshop *workshop, const Strategy *strategy) {
    *alns = (Alns){.workshop = workshop, .crosses_best = true, .plain_stage = {.remove = {5, 15}}};
    alns->plain_stage.uses[OPERATOR_DESTROY] = (OperatorUses){{operator_use(operator_find("strings"))}, 1};
    alns->plain_stage.uses[OPERATOR_REPAIR] = (OperatorUses){{operator_use(operator_find("greedy"))}, 1};
    scout_init(&alns->scout, workshop);
    stage_init(&alns->plain, &alns->scout, &alns->plain_stage, alns->tallies);
    set_up_stages(alns, strategy);
    harvest_init(&alns->harvest);
}

void alns_free(Alns *alns) {
    free_stages(alns);
    stage_free(&alns->plain);
    scout_free(&alns->scout);
    snapshot_free(&alns->best);
    snapshot_free(&alns->passed);
    harvest_free(&alns->harvest);
}

void alns_load(Alns *alns, const Tours *tours) {
    alns->workshop->evaluator->penalties.on = alns->holds_fleet = false;
    solution_load(&alns->workshop->solution, tours);
    alns->last_best = alns->iterations;
}

void alns_switch(Alns *alns, const Strategy *strategy) {
    free_stages(alns);
    set_up_stages(alns, strategy);
    if (alns->workshop->evaluator->penalties.on)
        alns_load(alns, &alns->best.tours);
}

static bool uses_missing_roads(const Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++)
        if (solution->routes[solution->touched.items[t]].gaps)
            return true;
    return false;
}

bool alns_note_best(Alns *alns) {
    const Solution *solution = &alns->workshop->solution;
    Standing standing = solution_standing(solution);
    if (standing.strained || uses_missing_roads(solution) ||
        (alns->best.taken && workshop_compare(alns->workshop, standing, alns->best.standing) >= 0))
        return false;
    snapshot_take(&alns->best, solution);
    alns->last_best = alns->iterations;
    double legs = 0;
    int customers = 0;
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++) {
        legs += route->customers ? route->visits[route->size - 1].value : 0;
        customers += route->customers;
    }
    alns->leg = legs / imax(1, customers);
    for (int s = 0; s < alns->strategy.stage_count; s++)
        alns->stages[s].turn = 0;
    return true;
}

void alns_forget(Alns *alns) {
    Workshop *workshop = alns->workshop;
    alns_load(alns, &(Tours){0});
    snapshot_free(&alns->best);
    alns_note_best(alns);
    for (int i = 0; i < workshop->customers.count; i++)
        workshop->absences[workshop->customers.items[i]] = 0;
}

/* A plan that breaks limits has not shown that it can do with fewer vehicles. */
static Standing judged(const Alns *alns, Standing standing) {
    if (standing.strained)
        standing.vehicles = imax(standing.vehicles, alns->best.standing.vehicles);
    return standing;
}

static Standing current(const Alns *alns) { return judged(alns, solution_standing(&alns->workshop->solution)); }

/* Negative if the iteration has improved the plan, 0 if it has left it as it was. */
static int change(const Alns *alns) {
    return workshop_compare(alns->workshop, current(alns), judged(alns, alns->workshop->solution.committed));
}

void alns_harvest_plan(Alns *alns) {
    const Solution *solution = &alns->workshop->solution;
    for (int r = 0; r < solution->route_count; r++)
        harvest_offer(&alns->harvest, solution->evaluator, &solution->routes[r], solution->committed.value);
}

static void harvest_changes(Alns *alns) {
    const Solution *solution = &alns->workshop->solution;
    Standing bar = alns->best.standing, standing = current(alns);
    bar.value += HARVEST_MARGIN * alns->leg;
    if (workshop_compare(alns->workshop, standing, bar) > 0)
        return;
    for (int t = 0; t < solution->touched.count; t++) {
        int index = solution->touched.items[t];
        if (solution->routes[index].value != solution->saved[index].value)
            harvest_offer(&alns->harvest, solution->evaluator, &solution->routes[index], standing.value);
    }
}

/* Makes some of the absent customers pending; trying all of a long list would swamp the iteration. */
static void recall_absent(Workshop *workshop) {
    List *absent = &workshop->solution.absent;
    for (int count = imin(absent->count, MOST_RETRIED); count > 0; count--) {
        int *pick = &absent->items[random_below(&workshop->random, absent->count)];
        list_push(&workshop->solution.pending, *pick);
        *pick = absent->items[--absent->count];
    }
}

static bool is_triggered(Alns *alns, const Trigger *trigger) {
    return (trigger->every == 1 || (alns->iterations + 1) % trigger->every == 0) &&
           (!trigger->after_failures || (alns->failures && alns->failures % trigger->after_failures == 0)) &&
           (isinf(trigger->near_best) || current(alns).value <= alns->best.standing.value * (1 + trigger->near_best)) &&
           (trigger->chance == 1 || random_chance(&alns->workshop->random, trigger->chance));
}

static void adapt_penalties(Alns *alns) {
    if (alns->workshop->evaluator->penalties.on)
        governor_observe(&alns->governor, &alns->strategy.penalties, &alns->workshop->solution);
}

/* A tabu search passes good plans on its way, and oscillates across the limits step by step. */
static double after_tabu_step(void *context) {
    Alns *alns = context;
    alns_note_best(alns);
    harvest_changes(alns);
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
        if (!stage_rebuild(runner, alns->workshop))
            return false;
        if (runner->moves.moves.count && (runner->stage->method == METHOD_TABU || change(alns)))
            local_search_run(&runner->moves, (Overseer){alns, after_tabu_step});
    }
    return true;
}

/* Returns the work done so far. */
static long begin_iteration(Alns *alns) {
    recall_absent(alns->workshop);
    alns->workshop->evaluator->work += WORK_AN_ITERATION;
    return alns->workshop->evaluator->work - WORK_AN_ITERATION;
}

static void conclude(Alns *alns, long first_work, bool accept) {
    Solution *solution = &alns->workshop->solution;
    double reward = 0;
    if (accept && !uses_missing_roads(solution)) {
        int order = change(alns);
        if (order)
            harvest_changes(alns);
        solution_commit(solution);
        reward = alns_note_best(alns) ? REWARD_BEST : order < 0 ? REWARD_BETTER : order > 0 ? REWARD_ACCEPTED : 0;
    } else {
        solution_undo(solution);
    }
    long work = solution->evaluator->work - first_work;
    bool gain = reward >= REWARD_BETTER;
    stage_credit(&alns->plain, reward, work, gain);
    for (int s = 0; s < alns->strategy.stage_count; s++)
        stage_credit(&alns->stages[s], reward, work, gain);
    alns->failures = gain ? 0 : alns->failures + 1;
    alns->iterations++;
}

/* Under penalties every customer has a place, so they are of no use until a feasible plan has shown that too. */
static void allow_excess(Alns *alns) {
    Workshop *workshop = alns->workshop;
    if (!alns->strategy.penalties.every || workshop->evaluator->penalties.on || workshop->solution.committed.absent)
        return;
    Snapshot plan = {0};
    snapshot_take(&plan, &workshop->solution);
    if (alns->governor.first.time == 0)
        governor_start(&alns->governor, workshop->evaluator, alns->leg);
    solution_load(&workshop->solution, &(Tours){0});
    workshop->evaluator->penalties.on = true;
    solution_load(&workshop->solution, &plan.tours);
    snapshot_free(&plan);
}

/* How much worse a plan may be this time, at that temperature. */
static double leeway(Workshop *workshop, double temperature) {
    return -temperature * log(1 - random_unit(&workshop->random));
}

void alns_anneal(Alns *alns, double temperature) {
    Workshop *workshop = alns->workshop;
    const Acceptance *acceptance = &alns->strategy.acceptance;
    if (acceptance->return_after && alns->iterations - alns->last_best >= acceptance->return_after)
        alns_load(alns, &alns->best.tours);
    allow_excess(alns);
    double allowance = acceptance->rule == ACCEPT_ALWAYS      ? INFINITY
                       : acceptance->rule == ACCEPT_ANNEALING ? leeway(workshop, temperature)
                                                              : 0;
    Standing bar = judged(alns, workshop->solution.committed);
    /* Dropping stations, the moves, and shortcuts in a road matrix can bring back a plan that looks too dear. */
    bool patient = bar.absent || random_chance(&workshop->random, acceptance->patience);
    workshop->goal = (Goal){
        .ceiling = patient ? INFINITY : bar.value + allowance,
        .most_vehicles = (workshop->counts_fleet || alns->holds_fleet) && !bar.absent ? bar.vehicles : UNLIMITED,
        .most_absent = bar.absent,
    };
    long first_work = begin_iteration(alns);
    bool repaired = run_stages(alns);
    /* The penalties may have changed on the way. */
    bar.value = workshop->solution.committed.value + allowance;
    conclude(alns, first_work, repaired && workshop_compare(workshop, current(alns), bar) <= 0);
    adapt_penalties(alns);
    if (alns->crosses_best && alns->iterations % ITERATIONS_A_PARTITION == 0 &&
        !workshop->solution.committed.strained) {
        snapshot_take(&alns->passed, &workshop->solution);
        partition_crossover(workshop, &alns->best, &alns->passed);
    }
}

void alns_cross(Alns *alns, const Parent *parent) {
    Workshop *workshop = alns->workshop;
    Solution *solution = &workshop->solution;
    Standing before = judged(alns, solution->committed);
    bool made = route_crossover(workshop, parent);
    bool ranks_higher =
        solution->absent.count < before.absent || (workshop->counts_fleet && solution->vehicles < before.vehicles);
    workshop->goal = (Goal){.ceiling = ranks_higher ? INFINITY : before.value,
                            .most_vehicles = workshop->counts_fleet || alns->holds_fleet ? before.vehicles : UNLIMITED,
                            .most_absent = before.absent};
    if (!made || solution_standing(solution).value >= workshop->goal.ceiling || !repair_plan(workshop, NULL) ||
        uses_missing_roads(solution) || change(alns) >= 0) {
        solution_undo(solution);
        return;
    }
    harvest_changes(alns);
    solution_commit(solution);
    alns_note_best(alns);
    alns->crossovers++;
    alns->crossover_gain += max(0, before.value - solution->committed.value);
}

static long absences_of(const Workshop *workshop, const List *customers) {
    long sum = 0;
    for (int i = 0; i < customers->count; i++)
        sum += workshop->absences[customers->items[i]];
    return sum;
}

void alns_minimise_fleet(Alns *alns, int vehicles) {
    Workshop *workshop = alns->workshop;
    Solution *solution = &workshop->solution;
    long before = absences_of(workshop, &solution->absent);
    workshop->goal = (Goal){INFINITY, vehicles, solution->committed.absent - 1, before + 1};
    long first_work = begin_iteration(alns);
    bool accept = stage_rebuild(alns->workhorse, workshop);
    Standing standing = solution_standing(solution);
    if (accept && standing.absent >= solution->committed.absent) {
        long after = absences_of(workshop, &solution->absent) + absences_of(workshop, &solution->pending);
        /* Most often the same customers stay out. Shorter routes then leave more time for them. */
        accept = after < before || (after == before && standing.value < solution->committed.value +
                                                                            leeway(workshop, FLEET_HEAT * alns->leg));
    }
    conclude(alns, first_work, accept);
    for (int a = 0; a < solution->absent.count && alns->iterations % ITERATIONS_AN_ABSENCE == 0; a++)
        workshop->absences[solution->absent.items[a]]++;
}

void alns_drop_route(Alns *alns) {
    destroy_route(alns->workshop, 0, (double[]){ROUTE_SHORTER});
    solution_settle(&alns->workshop->solution);
    solution_commit(&alns->workshop->solution);
}

double alns_short_leg(const Alns *alns) {
    const Workshop *workshop = alns->workshop;
    const Solution *solution = &workshop->solution;
    int count = 0;
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++)
        for (int i = 1; i < route->size - 1; i++)
            if (route_site(workshop->evaluator, route, i)->customer != NONE)
                workshop->ranked[count++] =
                    (Ranked){min(route->visits[i - 1].leg.value, route->visits[i].leg.value), 0};
    ranked_sort(workshop->ranked, count);
    return count ? max(workshop->ranked[count / 2].key, alns->leg / 20) : 0;
}

void alns_start(Alns *alns) {
    Workshop *workshop = alns->workshop;
    const OperatorUse *start = &alns->strategy.start;
    long work = workshop->evaluator->work;
    implementation_find(start->info->name)->start(workshop, start->with);
    alns->tallies[start->info - OPERATORS] = (Tally){1, workshop->evaluator->work - work, alns_note_best(alns)};
}

int alns_build(Alns *alns, int skipped, int count) {
    Workshop *workshop = alns->workshop;
    Solution *solution = &workshop->solution;
    List *absent = &solution->absent;
    int untried = absent->count - skipped;
    count = imin(count, untried);
    for (int i = 0; i < count; i++)
        list_push(&solution->pending, absent->items[--absent->count]);
    workshop->goal = (Goal){INFINITY, UNLIMITED, UNLIMITED, 0};
    repair_plan(workshop, NULL);
    solution_commit(solution);
    /* Those that found no place were added behind the untried ones; they join the skipped. */
    for (int i = skipped + untried - count; i < absent->count; i++) {
        int customer = absent->items[i];
        absent->items[i] = absent->items[skipped];
        absent->items[skipped++] = customer;
    }
    solution_commit(solution);
    alns_note_best(alns);
    return skipped;
}
