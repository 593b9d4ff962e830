#include "worker/search/search.h"

#include <stdlib.h>
#include <string.h>

#include "common/model/features.h"
#include "worker/search/handover.h"
#include "worker/search/partition_crossover.h"
#include "worker/search/temperature.h"

/* Unless a comment says otherwise, this file's constants were set by judgement, not tuned. */

enum { BUILD_BATCH = 100, CATCH_UP_ITERATIONS_A_CUSTOMER = 1500 };

/* With time for this many cycles, it pays to look for plans in more places than one. */
enum { CYCLES_FOR_RESTARTS = 5 };

/* A smaller fleet whose first plan is no better is kept for a cycle, of this many times the usual length. */
enum { SMALLER_FLEET_CYCLE = 4 };

/* After this much of the budget, a new cycle starts from the best plan known anywhere. */
#define INTENSIFY_FROM 0.7
/* With time for only one cycle, a migrant that is better by this many mean legs is adopted on the way. */
#define CLEARLY_BEHIND 2
/* A cycle that follows another starts with between this share of the heat and all of it. Adjusted in benchmark runs; no
 * comparison with other values is on record. */
#define LEAST_HEAT_SHARE 0.15
/* The short leg takes a sort to find, so it is measured anew only after so many iterations. */
enum { SHORT_LEG_ITERATIONS_A_CUSTOMER = 16 };
/* A cycle that has gained nothing is followed by so many crossovers. */
enum { CROSSOVERS_WHEN_STUCK = 12 };

/* A subproblem with parents has a crossover after every so many iterations, but no more than so many in all. Its
 * parents do not change, so further ones would only copy them. On 1,000 customers, 25 and 100 in all did about equally
 * well. */
enum { ITERATIONS_A_CROSSOVER = 100, MOST_CROSSOVERS = 100 };
/* From here on in the cooling, a subproblem comes back as the best that it has been in each place. */
#define KEEPS_BEST 0.7

#define LEAST_REQUIRED_SHARE 0.8

Search *search_new(const Network *network, const bool *impossible, const Strategy *strategy, uint64_t seed) {
    Search *search = allocate(1, sizeof *search);
    SearchState *state = state_new(network, impossible, seed);
    alns_init(&search->alns, state, strategy);
    search->reheat = search->warmth = 1;
    alns_note_best(&search->alns);
    return search;
}

void search_free(Search *search) {
    if (!search)
        return;
    state_free(search->alns.state);
    alns_free(&search->alns);
    search_set_parents(search, &(Parents){0});
    snapshot_free(&search->fleet.before);
    snapshot_free(&search->former);
    snapshot_free(&search->migrant);
    free(search);
}

bool search_is_trivial(const Search *search) { return search->alns.state->customers.count == 0; }

static Solution *solution_of(const Search *search) { return &search->alns.state->solution; }

static void begin_phase(Search *search, Phase phase) {
    search->phase = phase;
    search->first_progress = search->progress;
    search->first_iteration = search->alns.iterations;
}

static bool is_better(const Search *search, const Snapshot *a, const Snapshot *b) {
    return a->taken && (!b->taken || state_compare(search->alns.state, a->standing, b->standing) < 0);
}

static const Snapshot *own_best(const Search *search) {
    return is_better(search, &search->former, &search->alns.best) ? &search->former : &search->alns.best;
}

static const Snapshot *best_known(const Search *search) {
    return is_better(search, &search->migrant, own_best(search)) ? &search->migrant : own_best(search);
}

const Snapshot *search_best(const Search *search) { return search->recombined ? best_known(search) : own_best(search); }

static void go_to_best_known(Search *search) {
    const Snapshot *best = best_known(search);
    if (best == &search->migrant) {
        Standing own = own_best(search)->standing;
        search->adoptions++;
        search->adoption_gain += own.absent == best->standing.absent ? max(0, own.value - best->standing.value) : 0;
    }
    alns_load(&search->alns, &best->tours);
    alns_note_best(&search->alns);
    snapshot_free(&search->migrant);
}

/* The iterations that a cycle of annealing should get. The strategy gives them for each customer of a problem of 100.
 * Each customer gets fewer in a smaller problem, and more, with the square of the size, in one of up to 1,000. Routes
 * of under 20 customers settle sooner, and cut the cycle to as little as a quarter. The growth with size was adjusted
 * in benchmark runs; the factor for short routes was set by judgement. */
static double cycle_length(const Search *search) {
    int customers = search->alns.state->customers.count;
    double size = customers / 100.0;
    return (search->alns.holds_fleet ? SMALLER_FLEET_CYCLE : 1) * search->alns.strategy.acceptance.cycle * customers *
           clamp(size * max(1, size), 0.2, 100) *
           clamp(customers / 20.0 / imax(1, search->alns.best.standing.vehicles), 0.25, 1);
}

static bool may_restart(const Search *search) {
    double iterations = (double)(search->alns.iterations - search->renewed_at);
    return search->progress < INTENSIFY_FROM &&
           iterations > CYCLES_FOR_RESTARTS * cycle_length(search) * search->progress;
}

static bool fleet_matters(const SearchState *state) { return network_fleet_matters(state->network); }

/* Whether a plan is known that serves more customers than this start has come to, or needs fewer vehicles. */
static bool is_outclassed(const Search *search) {
    Standing known = best_known(search)->standing, own = search->alns.best.standing;
    if (known.urgency != own.urgency)
        return known.urgency < own.urgency;
    return known.absent < own.absent || (fleet_matters(search->alns.state) && known.vehicles < own.vehicles);
}

/* Where the fleet does not count, one route fewer may still be shorter, and annealing rarely gets there. */
static bool wants_fewer_routes(const Search *search) {
    const Solution *solution = solution_of(search);
    /* With many optional customers, any route could be saved by skipping them, and annealing weighs that itself. */
    if (solution->empty.absent < LEAST_REQUIRED_SHARE * search->alns.state->customers.count)
        return false;
    if (search->on_schedule)
        return search->instructions.shrink && search->alns.strategy.fleet_share > 0;
    return fleet_matters(search->alns.state) ||
           (search->cycles % 2 && solution->route_count >= search->alns.best.standing.vehicles &&
            solution->network->problem->windows == WINDOWS_HARD);
}

static bool aim_at_fleet(Search *search) {
    return fleet_attempt_aim(&search->fleet, &search->alns, wants_fewer_routes(search));
}

/* Starts the next phase from the current plan. */
static void begin_cycle(Search *search) {
    bool has_time = search->on_schedule || (search->progress < INTENSIFY_FROM &&
                                            fleet_attempt_has_time(&search->fleet, &search->alns, search->progress));
    search->cycle_start = search->alns.best.standing;
    if (search->on_schedule)
        search->temperature = temperature_on_schedule(&search->alns, search->instructions.cooling);
    if (is_outclassed(search) && aim_at_fleet(search))
        begin_phase(search, PHASE_CATCH_UP);
    else
        begin_phase(search, has_time && aim_at_fleet(search) ? PHASE_MINIMISE_FLEET : PHASE_ANNEAL);
}

static void build(Search *search) {
    if (!search->started && !solution_of(search)->vehicles) {
        solution_recall_all(solution_of(search));
        alns_start(&search->alns);
    }
    search->started = true;
    search->unplaced = alns_build(&search->alns, search->unplaced, BUILD_BATCH);
    if (search->unplaced == solution_of(search)->absent.count)
        begin_cycle(search);
}

static void end_fleet_attempt(Search *search) {
    fleet_attempt_end(&search->fleet, &search->alns, search->progress - search->first_progress);
    begin_phase(search, PHASE_ANNEAL);
}

static void minimise_fleet(Search *search) {
    Alns *alns = &search->alns;
    fleet_attempt_step(&search->fleet, alns);
    long iterations = alns->iterations - search->first_iteration;
    bool over = search->on_schedule
                    ? fleet_attempt_is_over_in_subproblem(&search->fleet, alns, search->progress, iterations)
                    : fleet_attempt_is_over(&search->fleet, alns, search->first_progress, search->progress, iterations,
                                            search->progress < INTENSIFY_FROM);
    if (solution_of(search)->absent.count == 0 ? !aim_at_fleet(search) : over)
        end_fleet_attempt(search);
}

/* On the smallest fleet, feasible plans lie far apart, and annealing stays near the first that it has. So an island
 * tries to reach a known fleet by its own way, and copies the plan only if it cannot. */
static void catch_up(Search *search) {
    Alns *alns = &search->alns;
    fleet_attempt_step(&search->fleet, alns);
    long allowed = (long)CATCH_UP_ITERATIONS_A_CUSTOMER * alns->state->customers.count;
    bool reached = !is_outclassed(search);
    if (!reached && search->progress < INTENSIFY_FROM && alns->iterations - search->first_iteration < allowed &&
        (solution_of(search)->absent.count || aim_at_fleet(search)))
        return;
    if (!reached)
        go_to_best_known(search);
    begin_cycle(search);
}

static void start_afresh(Search *search) {
    if (is_better(search, &search->alns.best, &search->former)) {
        Snapshot older = search->former;
        search->former = search->alns.best;
        search->alns.best = older;
    }
    alns_forget(&search->alns);
    solution_recall_all(solution_of(search));
    search->unplaced = 0;
    begin_phase(search, PHASE_BUILD);
}

static void cross(Search *search) {
    Random *random = &search->alns.state->random;
    alns_cross(&search->alns, &search->parents[random_below(random, search->parent_count)]);
}

static bool is_stuck(const Search *search) {
    return state_compare(search->alns.state, search->alns.best.standing, search->cycle_start) >= 0;
}

static void end_cycle(Search *search) {
    Alns *alns = &search->alns;
    alns_collect_plan(alns);
    search->cycles++;
    if (search->parent_count && is_stuck(search)) {
        alns_load(alns, &alns->best.tours);
        for (int i = 0; i < CROSSOVERS_WHEN_STUCK; i++)
            cross(search);
    }
    partition_crossover(alns->state, &search->former, &alns->best);
    search->warmth = pow(LEAST_HEAT_SHARE, random_unit(&alns->state->random));
    if (is_stuck(search) && may_restart(search)) {
        search->warmth = 1;
        start_afresh(search);
        return;
    }
    if (search->progress >= INTENSIFY_FROM)
        go_to_best_known(search);
    else
        alns_load(alns, &alns->best.tours);
    begin_cycle(search);
}

/* The rest of the budget is split into equal cycles, as many as can each get the strategy's iterations. */
static void anneal_in_cycles(Search *search) {
    Alns *alns = &search->alns;
    int customers = alns->state->customers.count;
    if ((alns->iterations - search->first_iteration) % ((long)SHORT_LEG_ITERATIONS_A_CUSTOMER * customers) == 0)
        search->short_leg = alns_short_leg(alns);
    double used = (search->progress - search->first_progress) / max(1e-9, 1 - search->first_progress);
    double done = (double)(alns->iterations - search->first_iteration);
    double affordable = used > 0 ? done / used / cycle_length(search) : 1;
    double cooled = used * max(1, floor(affordable));
    if (cooled >= 1 && search->progress < 1) {
        end_cycle(search);
        return;
    }
    /* A cycle that cannot get all its iterations starts cooler, so that it still has time to settle. The exponent and
     * the floor were set by judgement. */
    double heat = search->warmth * search->reheat * clamp(pow(affordable, 0.35), 0.05, 1);
    alns_anneal(alns, temperature_in_cycle(alns, heat, search->short_leg, cooled));
    double known = best_known(search)->standing.value;
    /* In the second half of its only cycle, an island is unlikely to make up a clear lead. */
    if (cooled > 0.5 && affordable < 2 && known < alns->best.standing.value - CLEARLY_BEHIND * alns->leg &&
        known < solution_of(search)->committed.value)
        go_to_best_known(search);
}

static void anneal_on_schedule(Search *search) {
    if (search->parent_count && search->alns.iterations % ITERATIONS_A_CROSSOVER == 0 &&
        search->crossovers_tried <= MOST_CROSSOVERS * search->progress) {
        search->crossovers_tried++;
        cross(search);
    }
    alns_anneal(&search->alns, search->temperature);
}

/* A budget that follows another refines its result, and so starts cooler. The heat halves each time, down to an eighth,
 * and is then full again, so that a job that is often extended can still leave a local optimum. Set by judgement, not
 * tuned. */
static void begin_next_budget(Search *search, double progress) {
    if (search->phase == PHASE_MINIMISE_FLEET)
        end_fleet_attempt(search);
    search->progress = progress;
    search->renewed_at = search->alns.iterations;
    search->fleet.spent = 0;
    search->reheat = search->reheat > 0.15 ? search->reheat / 2 : 1;
    if (search->phase != PHASE_BUILD) {
        go_to_best_known(search);
        search->cycles++;
        begin_cycle(search);
    }
}

void search_step(Search *search, double progress) {
    if (search_is_trivial(search))
        return;
    if (progress < search->progress)
        begin_next_budget(search, progress);
    search->progress = progress;
    if (search->phase == PHASE_BUILD)
        build(search);
    else if (search->phase == PHASE_MINIMISE_FLEET)
        minimise_fleet(search);
    else if (search->phase == PHASE_CATCH_UP)
        catch_up(search);
    else if (search->on_schedule)
        anneal_on_schedule(search);
    else
        anneal_in_cycles(search);
}

void search_offer(Search *search, const Tours *tours) {
    const SearchState *state = search->alns.state;
    Snapshot offer = snapshot_of(&state->solution, tours);
    bool recombined = partition_crossover(state, &offer, best_known(search));
    if (!is_better(search, &offer, best_known(search))) {
        snapshot_free(&offer);
        return;
    }
    snapshot_free(&search->migrant);
    search->migrant = offer;
    search->recombined = recombined;
    Standing own = search->alns.best.standing;
    own.value = -INFINITY;
    if (state_compare(state, offer.standing, own) >= 0)
        return;
    if (may_restart(search)) {
        if (search->phase == PHASE_MINIMISE_FLEET)
            end_fleet_attempt(search);
        if (search->phase == PHASE_ANNEAL) {
            alns_load(&search->alns, &search->alns.best.tours);
            begin_cycle(search);
        }
        return;
    }
    go_to_best_known(search);
    if (search->phase == PHASE_BUILD)
        search->unplaced = 0;
    else if (search->phase != PHASE_MINIMISE_FLEET)
        begin_phase(search, PHASE_ANNEAL);
    else if (!aim_at_fleet(search))
        end_fleet_attempt(search);
}

void search_follow(Search *search, const Strategy *strategy) {
    if (strcmp(strategy->name, search->alns.strategy.name) != 0)
        alns_switch(&search->alns, strategy);
}

void search_set_parents(Search *search, const Parents *parents) {
    while (search->parent_count)
        parent_free(&search->parents[--search->parent_count]);
    for (int p = 0; p < imin(parents->count, MOST_PARENTS); p++)
        search->parents[search->parent_count++] = parent_new(search->alns.state, &parents->items[p]);
}

/* With loads alone, savings give a far better first plan than insertion does. */
void search_take_over(Search *search, const Tours *tours, const Instructions *instructions, bool own_start) {
    Alns *alns = &search->alns;
    SearchState *state = alns->state;
    Tours loose = handover_loosen(state->network, tours, &state->random);
    search->on_schedule = alns->collector.closed = true;
    search->instructions = *instructions;
    search->progress = 0;
    search->unplaced = search->crossovers_tried = 0;
    alns->crosses_best = instructions->cooling >= KEEPS_BEST;
    alns_forget(alns);
    alns_load(alns, &loose);
    alns_note_best(alns);
    search->started = loose.count || !own_start;
    if (!loose.count)
        solution_recall_all(&state->solution);
    if (!loose.count && !own_start && problem_is_about_load_alone(state->network->problem))
        start_savings(state, NULL);
    if (search->started)
        start_far_first(state, NULL);
    begin_phase(search, PHASE_BUILD);
    tours_free(&loose);
}

Tours search_hand_back(Search *search, bool best) {
    const Alns *alns = &search->alns;
    Standing now = solution_standing(solution_of(search)), bar = alns->best.standing;
    bar.value = now.value;
    bool stands = !best && !alns->crosses_best && search->phase == PHASE_ANNEAL && !now.infeasible &&
                  alns->strategy.acceptance.rule == ACCEPT_ANNEALING && state_compare(alns->state, now, bar) <= 0;
    snapshot_take(&search->fleet.before, solution_of(search));
    return handover_settle(alns->state->network, stands ? &search->fleet.before.tours : &alns->best.tours);
}

SearchCounts search_counts_after(const Search *search, const SearchCounts *earlier) {
    const Alns *alns = &search->alns;
    SearchCounts counts = {earlier->iterations + alns->iterations, earlier->adoptions + search->adoptions,
                           earlier->crossovers + alns->crossovers, earlier->adoption_gain + search->adoption_gain,
                           earlier->crossover_gain + alns->crossover_gain};
    for (int i = 0; i < OPERATOR_COUNT; i++)
        counts.tallies[i] = (Tally){earlier->tallies[i].calls + alns->tallies[i].calls,
                                    earlier->tallies[i].work + alns->tallies[i].work,
                                    earlier->tallies[i].gains + alns->tallies[i].gains};
    return counts;
}
