#include "coordinator/parts/errands.h"

/* Every customer should be lent this often while the plan cools. */
#define SWEEPS 30
#define SHORTEST_STINT 0.05
#define LONGEST_STINT 2.0
/* The least for each pair of its customers, so that setting up their distances is the lesser part of a stint. */
#define SECONDS_A_PAIR 8e-8
/* Stints are at least this long for each island of the job, so that the coordinator can keep up with them all. */
#define SECONDS_A_LOAN 0.003

enum { STINT_ITERATIONS = 10000, LEAST_STINTS = 4 };

/* With this many iterations for each customer, the schedule starts at its hottest; with a tenth, so much further on. */
#define AMPLE_EFFORT 1e4
#define COOLER_A_DECADE 0.2
#define COOLEST_START 0.9
/* A schedule that follows one that was not much shorter refines its result. */
#define REFINING_START 0.5
#define REFINING_RATIO 3

/* Until this much of the schedule, every so many parts try for a vehicle less. */
#define SHRINK_UNTIL 0.6
enum { PARTS_A_SHRINK = 2 };

static double first_cooling(const Pace *pace, double span) {
    double iterations = min(span > 0 ? span * pace->rate : INFINITY,
                            pace->budget.iterations ? (double)pace->budget.iterations : INFINITY);
    double cooling = COOLER_A_DECADE * log10(AMPLE_EFFORT * pace->customers / max(1, iterations));
    bool refines = span > 0 && (pace->seconds > span || REFINING_RATIO * pace->earlier_seconds > span);
    return clamp(cooling, refines ? REFINING_START : 0, COOLEST_START);
}

void errand_plan(Errand *errand, const Pace *pace, int customers, bool would_shrink) {
    double span = budget_span(&pace->budget), first = first_cooling(pace, span), length = 0;
    double progress = budget_progress(&pace->budget, pace->seconds, pace->iterations);
    if (span > 0) {
        double wanted = max(span * pace->islands / pace->customers / SWEEPS, SECONDS_A_PAIR * customers) * customers;
        errand->seconds = max(clamp(wanted, SHORTEST_STINT, LONGEST_STINT), SECONDS_A_LOAN * pace->islands);
        length = errand->seconds / span;
    }
    if (pace->budget.iterations) {
        double all = (double)pace->budget.iterations;
        errand->iterations = (int64_t)min(STINT_ITERATIONS, ceil(all / pace->islands / LEAST_STINTS));
        length = max(length, (double)errand->iterations * pace->islands / all);
    }
    errand->cooling = min(1, first + (1 - first) * (progress + length));
    errand->shrink = would_shrink && progress < SHRINK_UNTIL && errand->seed % PARTS_A_SHRINK == 0;
}
