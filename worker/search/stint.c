#include "worker/search/stint.h"

#include <stdlib.h>

#include "common/model/features.h"
#include "common/route/departure.h"

enum { BUILD_BATCH = 100 };

/* Temperatures, in typical legs. Longer routes take larger changes to rearrange, so the first is for each customer of a
 * route, and the second for the root of that count. Past the usual length, both rise by a further fourth root. */
#define HOTTEST 0.2
#define COLDEST 0.06
enum { SHORTEST_ROUTE = 10, USUAL_ROUTE = 20, LONGEST_ROUTE = 120 };
/* Where more than load bounds a route, even a short one is hard to rearrange, and they are at least these. */
#define HOTTEST_IF_TIGHT 4.5
#define COLDEST_IF_TIGHT 0.47
/* From here on in the cooling, a stint hands back the best that it has seen in each place. */
#define KEEPS_BEST 0.7
/* An attempt at a smaller fleet gets this share of a stint. */
#define SQUEEZE_SHARE 0.5

static Solution *solution_of(Stint *stint) { return &stint->alns.workshop->solution; }

static void turn(Tour *tour) {
    for (int *front = tour->sites + 1, *back = tour->sites + tour->size - 2; front < back; front++, back--) {
        int site = *front;
        *front = *back;
        *back = site;
    }
}

/* Which tails two routes can exchange depends on their directions, so these vary where that costs nothing. */
static void turn_if_free(const Network *network, Tour *tour) {
    double value = drive(network, tour, NULL).value;
    turn(tour);
    if (drive(network, tour, NULL).value > value + value_noise(value))
        turn(tour);
}

Stint *stint_new(const Network *network, const Strategy *strategy, const Tours *tours, Errand errand) {
    Stint *stint = allocate(1, sizeof *stint);
    Tours loose = tours_copy(tours);
    stint->errand = errand;
    alns_init(&stint->alns, workshop_new(network, NULL, (uint64_t)errand.seed), strategy);
    stint->alns.harvest.closed = true;
    stint->alns.grafts = errand.cooling >= KEEPS_BEST;
    for (Tour *tour = loose.items; tour < loose.items + loose.count; tour++) {
        tour->departure = departure_loosen(network, tour);
        if (random_chance(&stint->alns.workshop->random, 0.5))
            turn_if_free(network, tour);
    }
    alns_load(&stint->alns, &loose);
    alns_note_best(&stint->alns);
    if (!loose.count && problem_is_about_load_alone(network->problem))
        start_savings(stint->alns.workshop, NULL);
    start_far_first(stint->alns.workshop, NULL);
    tours_free(&loose);
    return stint;
}

void stint_free(Stint *stint) {
    workshop_free(stint->alns.workshop);
    alns_free(&stint->alns);
    snapshot_free(&stint->roomy);
    free(stint);
}

static bool aim_squeeze(Stint *stint) {
    Solution *solution = solution_of(stint);
    snapshot_take(&stint->roomy, solution);
    stint->target = UNLIMITED;
    if (solution->absent.count)
        return true;
    if (!stint->errand.shrink || solution->route_count <= workshop_fewest_routes(stint->alns.workshop))
        return false;
    stint->target = solution->route_count - 1;
    alns_drop_route(&stint->alns);
    return true;
}

static double temperature(Stint *stint) {
    const Solution *solution = solution_of(stint);
    double served = stint->alns.workshop->customers.count - solution->absent.count;
    double length = clamp(served / imax(1, solution->route_count), SHORTEST_ROUTE, LONGEST_ROUTE);
    double rise = pow(max(1, length / USUAL_ROUTE), 0.25), cooling = min(1, stint->errand.cooling);
    double hot = rise * HOTTEST * length, cold = rise * COLDEST * sqrt(length);
    if (!problem_is_about_load_alone(solution->network->problem)) {
        hot = max(hot, HOTTEST_IF_TIGHT);
        cold = max(cold, COLDEST_IF_TIGHT);
    }
    return alns_short_leg(&stint->alns) * hot * pow(cold / hot, cooling) * alns_quench(cooling);
}

static void build(Stint *stint) {
    stint->skipped = alns_build(&stint->alns, stint->skipped, BUILD_BATCH);
    stint->built = stint->skipped == solution_of(stint)->absent.count;
    if (!stint->built)
        return;
    stint->temperature = temperature(stint);
    stint->squeezing = aim_squeeze(stint);
}

static void end_squeeze(Stint *stint) {
    Alns *alns = &stint->alns;
    alns_load(alns, alns->best.standing.absent ? &alns->best.tours : &stint->roomy.tours);
    stint->squeezing = false;
}

bool stint_step(Stint *stint, double seconds) {
    Alns *alns = &stint->alns;
    Budget budget = {stint->errand.seconds, 0, stint->errand.iterations};
    if (!stint->built) {
        build(stint);
        return true;
    }
    double used = budget_used(&budget, seconds, (double)alns->iterations);
    if (used >= 1 || (budget.seconds == 0 && !budget.iterations) || !alns->workshop->customers.count)
        return false;
    if (stint->squeezing && ((!solution_of(stint)->absent.count && !aim_squeeze(stint)) || used >= SQUEEZE_SHARE))
        end_squeeze(stint);
    if (stint->squeezing)
        alns_squeeze(alns, stint->target);
    else
        alns_anneal(alns, stint->temperature);
    return true;
}

Tours stint_result(Stint *stint, bool best) {
    const Alns *alns = &stint->alns;
    Standing now = solution_standing(solution_of(stint)), bar = alns->best.standing;
    bar.value = now.value;
    bool stands = !best && !alns->grafts && !stint->squeezing && alns->strategy.acceptance.rule == ACCEPT_ANNEALING &&
                  !now.strained && workshop_compare(alns->workshop, now, bar) <= 0;
    snapshot_take(&stint->roomy, solution_of(stint));
    Tours tours = tours_copy(stands ? &stint->roomy.tours : &alns->best.tours);
    for (Tour *tour = tours.items; tour < tours.items + tours.count; tour++)
        tour->departure = departure_settle(alns->workshop->network, tour);
    return tours;
}
