#include "worker/search/alns.h"

enum { MOST_RETRIED = 16, WORK_AN_ITERATION = 100 };

/* Keeping spare stations through some repairs lets customers move to where the charging already is. */
#define DROP_SPARE_CHANCE 0.7
/* A repair usually gives up once the plan is too dear to be accepted. Dropping stations, the moves, and
 * shortcuts in a road matrix can still bring it back, so now and then it is seen through. */
#define PATIENCE_CHANCE 0.05
/* Routes are harvested from plans that are within this many mean legs of the best. */
#define HARVEST_MARGIN 2.0

#define REWARD_BEST 4.0
#define REWARD_BETTER 1.0
#define REWARD_ACCEPTED 0.25

typedef struct {
    Slot *destroy, *repair;
    long first_work;
} Attempt;

void alns_init(Alns *alns, Workshop *workshop, const Strategy *strategy) {
    *alns = (Alns){.workshop = workshop, .strategy = strategy};
    for (OperatorKind kind = 0; kind < OPERATOR_KINDS; kind++)
        roulette_init(&alns->roulettes[kind], strategy, kind, problem_features(workshop->network->problem));
    harvest_init(&alns->harvest);
}

void alns_free(Alns *alns) {
    snapshot_free(&alns->best);
    harvest_free(&alns->harvest);
}

bool alns_note_best(Alns *alns) {
    const Solution *solution = &alns->workshop->solution;
    if (alns->best.taken && workshop_compare(alns->workshop, solution->committed, alns->best.standing) >= 0)
        return false;
    snapshot_take(&alns->best, solution);
    alns->improvements++;
    double legs = 0;
    int customers = 0;
    for (const Route *route = solution->routes; route < solution->routes + solution->route_count; route++) {
        legs += route->visits[route->size - 1].value;
        customers += route->customers;
    }
    alns->leg = legs / imax(1, customers);
    return true;
}

void alns_harvest_plan(Alns *alns) {
    const Solution *solution = &alns->workshop->solution;
    for (int r = 0; r < solution->route_count; r++)
        harvest_offer(&alns->harvest, solution->evaluator, &solution->routes[r], solution->committed.value);
}

static void harvest_changes(Alns *alns, Standing standing) {
    const Solution *solution = &alns->workshop->solution;
    Standing bar = alns->best.standing;
    bar.value += HARVEST_MARGIN * alns->leg;
    if (workshop_compare(alns->workshop, standing, bar) > 0)
        return;
    for (int t = 0; t < solution->touched.count; t++) {
        int index = solution->touched.items[t];
        if (solution->routes[index].customers && solution->routes[index].value != solution->saved[index].value)
            harvest_offer(&alns->harvest, solution->evaluator, &solution->routes[index], standing.value);
    }
}

/* Where roads are missing, a route may be feasible only once it is whole, so half the repairs may pass through
 * routes with gaps. Those that keep one lose customers, which get a second chance without gaps. */
static bool repair_plan(Workshop *workshop, Repair *repair) {
    Solution *solution = &workshop->solution;
    bool has_gaps = workshop->network->has_gaps;
    workshop->inserter->gaps = has_gaps && random_chance(&workshop->random, 0.5);
    if (has_gaps)
        workshop->goal.ceiling = INFINITY;
    if (!repair(workshop))
        return false;
    for (int pass = 0; has_gaps && pass < 2; pass++) {
        workshop->inserter->gaps = false;
        if (pass && !repair(workshop))
            return false;
        for (int t = 0; t < solution->touched.count; t++)
            solution_close_gaps(solution, &solution->routes[solution->touched.items[t]]);
    }
    solution_drop_spare_stops(solution);
    return true;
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

static bool destroy_and_repair(Alns *alns, Attempt *attempt) {
    Workshop *workshop = alns->workshop;
    Random *random = &workshop->random;
    *attempt = (Attempt){roulette_spin(&alns->roulettes[OPERATOR_DESTROY], random),
                         roulette_spin(&alns->roulettes[OPERATOR_REPAIR], random), workshop->evaluator->work};
    workshop->evaluator->work += WORK_AN_ITERATION;
    recall_absent(workshop);
    attempt->destroy->operator->destroy(workshop, (int)(alns->strategy->removed * (0.5 + random_unit(random)) + 0.5));
    solution_settle(&workshop->solution);
    if (random_chance(random, DROP_SPARE_CHANCE))
        solution_drop_spare_stops(&workshop->solution);
    bool repaired = repair_plan(workshop, attempt->repair->operator->repair);
    workshop_clear_steers(workshop);
    return repaired;
}

static void improve(Alns *alns) {
    Workshop *workshop = alns->workshop;
    Roulette *moves = &alns->roulettes[OPERATOR_MOVE];
    for (Slot *slot = moves->slots; slot < moves->slots + moves->count; slot++) {
        if (!random_chance(&workshop->random, slot->prior))
            continue;
        Standing before = solution_standing(&workshop->solution);
        long work = workshop->evaluator->work;
        slot->operator->move(workshop);
        bool gain = workshop_compare(workshop, solution_standing(&workshop->solution), before) < 0;
        roulette_credit(slot, 0, workshop->evaluator->work - work, gain);
    }
}

static bool uses_missing_roads(const Solution *solution) {
    for (int t = 0; t < solution->touched.count; t++)
        if (solution->routes[solution->touched.items[t]].gaps)
            return true;
    return false;
}

static void conclude(Alns *alns, const Attempt *attempt, bool accept) {
    Workshop *workshop = alns->workshop;
    Solution *solution = &workshop->solution;
    double reward = 0;
    if (accept && !uses_missing_roads(solution)) {
        Standing standing = solution_standing(solution);
        int order = workshop_compare(workshop, standing, solution->committed);
        if (order)
            harvest_changes(alns, standing);
        solution_commit(solution);
        reward = order < 0 ? (alns_note_best(alns) ? REWARD_BEST : REWARD_BETTER) : order > 0 ? REWARD_ACCEPTED : 0;
    } else {
        solution_undo(solution);
    }
    long work = workshop->evaluator->work - attempt->first_work;
    roulette_credit(attempt->destroy, reward, work, reward >= REWARD_BETTER);
    roulette_credit(attempt->repair, reward, work, reward >= REWARD_BETTER);
    alns->iterations++;
}

void alns_anneal(Alns *alns, double temperature) {
    Workshop *workshop = alns->workshop;
    Solution *solution = &workshop->solution;
    Standing bar = solution->committed;
    bar.value -= temperature * log(1 - random_unit(&workshop->random));
    bool patient = bar.absent || random_chance(&workshop->random, PATIENCE_CHANCE);
    workshop->goal = (Goal){
        .ceiling = patient ? INFINITY : bar.value,
        .most_vehicles = workshop->counts_fleet && !bar.absent ? bar.vehicles : UNLIMITED,
        .most_absent = bar.absent,
    };
    Attempt attempt;
    bool repaired = destroy_and_repair(alns, &attempt);
    if (repaired && workshop_compare(workshop, solution_standing(solution), solution->committed) != 0)
        improve(alns);
    conclude(alns, &attempt, repaired && workshop_compare(workshop, solution_standing(solution), bar) <= 0);
}

static long absences_of(const Workshop *workshop, const List *customers) {
    long sum = 0;
    for (int i = 0; i < customers->count; i++)
        sum += workshop->absences[customers->items[i]];
    return sum;
}

void alns_squeeze(Alns *alns, int vehicles) {
    Workshop *workshop = alns->workshop;
    Solution *solution = &workshop->solution;
    Goal goal = workshop->goal =
        (Goal){INFINITY, vehicles, solution->committed.absent - 1, absences_of(workshop, &solution->absent)};
    Attempt attempt;
    bool accept =
        destroy_and_repair(alns, &attempt) &&
        (solution_standing(solution).absent <= goal.most_absent ||
         absences_of(workshop, &solution->absent) + absences_of(workshop, &solution->pending) < goal.absence_limit);
    conclude(alns, &attempt, accept);
    for (int a = 0; a < solution->absent.count; a++)
        workshop->absences[solution->absent.items[a]]++;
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
    repair_plan(workshop, repair_greedy);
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
