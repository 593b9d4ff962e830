#include "worker/search/temperature.h"

#include "common/model/features.h"

/* From this much of a cooling on, the temperature falls by a further factor of ten, which takes out what the heat has
 * left. Adjusted in benchmark runs; no comparison with other values is on record. */
#define QUENCH_FROM 0.85
#define QUENCH_FACTOR 0.1

static double quench(double used) { return pow(QUENCH_FACTOR, max(0, used - QUENCH_FROM) / (1 - QUENCH_FROM)); }

double temperature_in_cycle(const Alns *alns, double heat, double short_leg, double used) {
    const Acceptance *acceptance = &alns->strategy.acceptance;
    int customers = alns->state->customers.count;
    /* Tardiness can dwarf the legs; cooling then starts at its scale, and still ends at theirs. */
    double fixed = alns->fixed * alns->best.standing.vehicles;
    double hot = heat * acceptance->heat * max(alns->leg, (alns->best.standing.value - fixed) / customers);
    /* A larger plan has more places that can be slightly wrong at once, so above 100 customers it ends colder, by the
     * root of its size and at most tenfold. Set by judgement, not tuned. */
    double cold = min(hot, acceptance->chill * short_leg * clamp(pow(100.0 / customers, 0.5), 0.1, 1));
    return cold > 0 ? hot * pow(cold / hot, used) * quench(min(1, used)) : hot * (1 - min(1, used));
}

/* In typical legs. Longer routes take larger changes to rearrange, so the first is for each customer of a route, and
 * the second for the root of that count. Past the usual length, both rise by a further fourth root. These and the next
 * two were adjusted in benchmark runs, and kept after single-seed trials with 16 islands on 400 to 900 customers of
 * Gehring-Homberger and Uchoa instances, whose noise was about 0.1 percentage points. */
#define HOTTEST 0.2
#define COLDEST 0.06
enum { SHORTEST_ROUTE = 10, USUAL_ROUTE = 20, LONGEST_ROUTE = 120 };
/* Where more than load bounds a route, even a short one is hard to rearrange, and they are at least these. */
#define HOTTEST_IF_TIGHT 4.5
#define COLDEST_IF_TIGHT 0.47

double temperature_on_schedule(const Alns *alns, double cooling) {
    const Solution *solution = &alns->state->solution;
    double served = alns->state->customers.count - solution->absent.count;
    double length = clamp(served / imax(1, solution->route_count), SHORTEST_ROUTE, LONGEST_ROUTE);
    double rise = pow(max(1, length / USUAL_ROUTE), 0.25);
    double hot = rise * HOTTEST * length, cold = rise * COLDEST * sqrt(length);
    if (!problem_is_about_load_alone(solution->network->problem)) {
        hot = max(hot, HOTTEST_IF_TIGHT);
        cold = max(cold, COLDEST_IF_TIGHT);
    }
    cooling = min(1, cooling);
    return alns_short_leg(alns) * hot * pow(cold / hot, cooling) * quench(cooling);
}
