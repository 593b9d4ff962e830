#include "worker/search/search.h"

#include <stdlib.h>

#include "worker/search/graft.h"

enum { BUILD_BATCH = 100, SQUEEZE_ITERATIONS_A_CUSTOMER = 4000, CATCH_UP_ITERATIONS_A_CUSTOMER = 1500 };

/* With time for this many cycles, it pays to look for plans in more places than one. */
enum { CYCLES_TO_ROAM = 5 };

/* A smaller fleet whose first plan is no better is kept for a cycle, of this many times the usual length. */
enum { LEAN_CYCLE = 4 };

/* An attempt at a smaller fleet goes on past this part of its share only if it has come within a few customers. */
#define SQUEEZE_TRIAL 0.2
#define CLOSE_ENOUGH 2
/* In a short run a share is too few iterations to judge by. Until an attempt at a fleet that ranks first has had so
 * many for each customer, it counts as close from twice as far, and may take this many times its share. */
enum { FAIR_ITERATIONS_A_CUSTOMER = 600 };
#define SQUEEZE_OVERTIME 1.5
/* After this much of the budget, a new cycle starts from the best plan known anywhere. */
#define GATHERING 0.7
/* With time for only one cycle, a migrant that is better by this many mean legs is adopted on the way. */
#define CLEARLY_BEHIND 2
/* A cycle that follows another starts with between this share of the heat and all of it. */
#define LEAST_WARMTH 0.15

Search *search_new(const Network *network, const bool *impossible, const Strategy *strategy, uint64_t seed) {
    Search *search = allocate(1, sizeof *search);
    Workshop *workshop = workshop_new(network, impossible, seed);
    alns_init(&search->alns, workshop, strategy);
    search->fewest_routes = workshop_fewest_routes(workshop);
    search->reheat = search->warmth = 1;
    alns_note_best(&search->alns);
    return search;
}

void search_free(Search *search) {
    if (!search)
        return;
    workshop_free(search->alns.workshop);
    alns_free(&search->alns);
    snapshot_free(&search->roomy);
    snapshot_free(&search->former);
    snapshot_free(&search->migrant);
    free(search);
}

bool search_is_trivial(const Search *search) { return search->alns.workshop->customers.count == 0; }

static Solution *solution_of(const Search *search) { return &search->alns.workshop->solution; }

static void begin_phase(Search *search, Phase phase) {
    search->phase = phase;
    search->first_progress = search->progress;
    search->first_iteration = search->alns.iterations;
}

static bool is_better(const Search *search, const Snapshot *a, const Snapshot *b) {
    return a->taken && (!b->taken || workshop_compare(search->alns.workshop, a->standing, b->standing) < 0);
}

const Snapshot *search_best(const Search *search) {
    return is_better(search, &search->former, &search->alns.best) ? &search->former : &search->alns.best;
}

static const Snapshot *best_known(const Search *search) {
    return is_better(search, &search->migrant, search_best(search)) ? &search->migrant : search_best(search);
}

static void go_to_best_known(Search *search) {
    const Snapshot *best = best_known(search);
    search->adoptions += best == &search->migrant;
    alns_load(&search->alns, &best->tours);
    alns_note_best(&search->alns);
    snapshot_free(&search->migrant);
}

/* The iterations that a cycle of annealing should get. */
static double cycle_length(const Search *search) {
    int customers = search->alns.workshop->customers.count;
    double size = customers / 100.0;
    return (search->alns.holds_fleet ? LEAN_CYCLE : 1) * search->alns.strategy.acceptance.cycle * customers *
           clamp(size * max(1, size), 0.2, 100) *
           clamp(customers / 20.0 / imax(1, search->alns.best.standing.vehicles), 0.25, 1);
}

static bool can_roam(const Search *search) {
    double iterations = (double)(search->alns.iterations - search->renewed_at);
    return search->progress < GATHERING && iterations > CYCLES_TO_ROAM * cycle_length(search) * search->progress;
}

static bool fleet_matters(const Workshop *workshop) { return network_fleet_matters(workshop->network); }

/* Whether a plan is known that serves more customers than this start has come to, or needs fewer vehicles. */
static bool is_outclassed(const Search *search) {
    Standing known = best_known(search)->standing, own = search->alns.best.standing;
    return known.absent < own.absent || (fleet_matters(search->alns.workshop) && known.vehicles < own.vehicles);
}

/* Sets the next aim of squeezing from the current plan. False if there is none. */
static bool aim_squeeze(Search *search) {
    Solution *solution = solution_of(search);
    snapshot_take(&search->roomy, solution);
    search->target = UNLIMITED;
    if (solution->absent.count == 0) {
        /* Where the fleet does not count, one route fewer may still be shorter, and annealing rarely gets there. */
        bool worth_a_look = search->cycles % 2 && solution->route_count >= search->alns.best.standing.vehicles &&
                            solution->network->problem->windows == WINDOWS_HARD;
        if (!(fleet_matters(search->alns.workshop) || worth_a_look) || solution->route_count <= search->fewest_routes)
            return false;
        search->target = solution->route_count - 1;
        alns_drop_route(&search->alns);
    }
    search->fewest_absent = solution->absent.count;
    return true;
}

/* Starts the next phase from the current plan. */
static void begin_cycle(Search *search) {
    double share = search->alns.strategy.fleet_share;
    bool has_time = share > 0 &&
                    search->squeezed <= share * search->progress * (search->hopeless ? SQUEEZE_TRIAL : 1) &&
                    search->progress < GATHERING;
    search->cycle_start = search->alns.best.standing;
    if (is_outclassed(search) && aim_squeeze(search))
        begin_phase(search, PHASE_CATCH_UP);
    else
        begin_phase(search, has_time && aim_squeeze(search) ? PHASE_SQUEEZE : PHASE_ANNEAL);
}

static void build(Search *search) {
    if (!search->started && !solution_of(search)->vehicles)
        alns_start(&search->alns);
    search->started = true;
    search->skipped = alns_build(&search->alns, search->skipped, BUILD_BATCH);
    if (search->skipped == solution_of(search)->absent.count)
        begin_cycle(search);
}

static void end_squeeze(Search *search) {
    search->squeezed += search->progress - search->first_progress;
    alns_load(&search->alns, search->alns.best.standing.absent ? &search->alns.best.tours : &search->roomy.tours);
    search->alns.holds_fleet = solution_of(search)->vehicles < search->alns.best.standing.vehicles;
    begin_phase(search, PHASE_ANNEAL);
}

static void squeeze(Search *search) {
    Alns *alns = &search->alns;
    const Solution *solution = solution_of(search);
    alns_squeeze(alns, search->target);
    search->fewest_absent = imin(search->fewest_absent, solution->absent.count);
    double share = alns->strategy.fleet_share * (1 - search->first_progress);
    share *= fleet_matters(alns->workshop) ? 1 : SQUEEZE_TRIAL / 2;
    int customers = alns->workshop->customers.count;
    double effort = (double)(alns->iterations - search->first_iteration) / customers;
    double spent = max((search->progress - search->first_progress) / share, effort / SQUEEZE_ITERATIONS_A_CUSTOMER);
    bool young = fleet_matters(alns->workshop) && effort < FAIR_ITERATIONS_A_CUSTOMER && search->progress < GATHERING;
    search->hopeless = search->fewest_absent > (young ? 2 : 1) * CLOSE_ENOUGH + customers / 200;
    double allowed = search->hopeless ? SQUEEZE_TRIAL : young ? SQUEEZE_OVERTIME : 1;
    if (solution->absent.count == 0 ? !aim_squeeze(search) : spent >= allowed)
        end_squeeze(search);
}

/* On the smallest fleet, feasible plans lie far apart, and annealing stays near the first that it has. So an island
 * tries to reach a known fleet by its own way, and copies the plan only if it cannot. */
static void catch_up(Search *search) {
    Alns *alns = &search->alns;
    alns_squeeze(alns, search->target);
    long allowed = (long)CATCH_UP_ITERATIONS_A_CUSTOMER * alns->workshop->customers.count;
    bool reached = !is_outclassed(search);
    if (!reached && search->progress < GATHERING && alns->iterations - search->first_iteration < allowed &&
        (solution_of(search)->absent.count || aim_squeeze(search)))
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
    search->skipped = 0;
    begin_phase(search, PHASE_BUILD);
}

static void end_cycle(Search *search) {
    Alns *alns = &search->alns;
    alns_harvest_plan(alns);
    search->cycles++;

    graft(alns->workshop, &search->former, &alns->best);
    bool stuck = workshop_compare(alns->workshop, alns->best.standing, search->cycle_start) >= 0;
    search->warmth = pow(LEAST_WARMTH, random_unit(&alns->workshop->random));
    if (stuck && can_roam(search)) {
        search->warmth = 1;
        start_afresh(search);
        return;
    }
    if (search->progress >= GATHERING)
        go_to_best_known(search);
    else
        alns_load(alns, &alns->best.tours);
    begin_cycle(search);
}

/* The rest of the budget is split into equal cycles, as many as can each get the strategy's iterations. */
static void anneal(Search *search) {
    Alns *alns = &search->alns;
    const Acceptance *acceptance = &alns->strategy.acceptance;
    int customers = alns->workshop->customers.count;
    if ((alns->iterations - search->first_iteration) % (16L * customers) == 0)
        search->short_leg = alns_short_leg(alns);
    double used = (search->progress - search->first_progress) / max(1e-9, 1 - search->first_progress);
    double done = (double)(alns->iterations - search->first_iteration);
    double affordable = used > 0 ? done / used / cycle_length(search) : 1;
    double course = used * max(1, floor(affordable));
    if (course >= 1 && search->progress < 1) {
        end_cycle(search);
        return;
    }
    /* Tardiness can dwarf the legs; cooling then starts at its scale, and still ends at theirs. */
    double fixed = alns->workshop->network->fleets->fixed * alns->best.standing.vehicles;
    double scale = max(alns->leg, (alns->best.standing.value - fixed) / customers);
    double hot = search->warmth * acceptance->heat * scale * search->reheat * clamp(pow(affordable, 0.35), 0.05, 1);
    double cold = min(hot, acceptance->chill * search->short_leg * clamp(pow(100.0 / customers, 0.5), 0.1, 1));
    alns_anneal(alns,
                cold > 0 ? hot * pow(cold / hot, course) * alns_quench(min(1, course)) : hot * (1 - min(1, course)));
    double known = best_known(search)->standing.value;
    if (course > 0.5 && affordable < 2 && known < alns->best.standing.value - CLEARLY_BEHIND * alns->leg &&
        known < solution_of(search)->committed.value)
        go_to_best_known(search);
}

/* A budget that follows another refines its result, and so starts cooler. */
static void renew(Search *search, double progress) {
    if (search->phase == PHASE_SQUEEZE)
        end_squeeze(search);
    search->progress = progress;
    search->renewed_at = search->alns.iterations;
    search->squeezed = 0;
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
        renew(search, progress);
    search->progress = progress;
    if (search->phase == PHASE_BUILD)
        build(search);
    else if (search->phase == PHASE_SQUEEZE)
        squeeze(search);
    else if (search->phase == PHASE_CATCH_UP)
        catch_up(search);
    else
        anneal(search);
}

void search_offer(Search *search, const Tours *tours) {
    const Workshop *workshop = search->alns.workshop;
    Snapshot offer = snapshot_of(workshop->network, tours, workshop->customers.count);

    graft(workshop, &offer, best_known(search));
    if (!is_better(search, &offer, best_known(search))) {
        snapshot_free(&offer);
        return;
    }
    snapshot_free(&search->migrant);
    search->migrant = offer;
    Standing own = search->alns.best.standing;
    own.value = -INFINITY;
    if (workshop_compare(workshop, offer.standing, own) >= 0)
        return;
    if (can_roam(search)) {
        if (search->phase == PHASE_SQUEEZE)
            end_squeeze(search);
        if (search->phase == PHASE_ANNEAL) {
            alns_load(&search->alns, &search->alns.best.tours);
            begin_cycle(search);
        }
        return;
    }
    go_to_best_known(search);
    if (search->phase == PHASE_BUILD)
        search->skipped = 0;
    else if (search->phase != PHASE_SQUEEZE)
        begin_phase(search, PHASE_ANNEAL);
    else if (!aim_squeeze(search))
        end_squeeze(search);
}
