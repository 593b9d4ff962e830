#include "coordinator/cooperation/schedule.h"

/* The constants that steer the search here were chosen or kept in single-seed trials with 16 islands on 400 to 900
 * customers of Gehring-Homberger and Uchoa instances, whose noise was about 0.1 percentage points. Such trials do not
 * cover long jobs, very large pools or a fleet that ranks first; the constants for those were set by judgement. */

/* A long job cools several times, each cooling so many times as long as the one before. It has a good plan once the
 * first has ended, and the last still gets most of the budget. A cooling lasts at least so long. */
#define COOLING_GROWTH 8.0
#define SHORTEST_COOLING 10.0
#define SECONDS_A_CUSTOMER 0.01

/* Effort is counted in iterations for each customer. Up to about this much, one plan that got it all did as well as
 * four that were crossed, on 400 to 1,000 customers. Beyond it, the population grows with the root of the effort. */
#define EFFORT_FOR_ONE_PLAN 6000.0
enum { MOST_PLANS = 64 };

/* With this much effort a cooling starts at its hottest; with a tenth, so much further on. */
#define AMPLE_EFFORT 1e4
#define COOLER_A_DECADE 0.2
#define COOLEST_START 0.9
/* A budget that follows one that was not much shorter refines its result. */
#define REFINING_START 0.5
#define REFINING_RATIO 3

/* In customers. Regions are smaller than usual only where this share of a plan would not be enough for its islands. */
enum { USUAL_SIZE = 300, LEAST_SIZE = 130 };
#define SHARE_IN_SUBPROBLEMS 0.75

/* Every customer should be in this many subproblems while its plan cools. */
#define VISITS 100
/* A subproblem's iterations. The least keep its setting up under a tenth of its time, and a whole plan needs little. */
enum {
    LEAST_ITERATIONS_A_CUSTOMER = 30,
    LEAST_WHOLE_ITERATIONS = 2500,
    MOST_ITERATIONS = 200000,
    LEAST_SUBPROBLEMS = 4
};
/* For the same limits in seconds: the time of an iteration on a plain problem. */
#define SECONDS_AN_ITERATION 6e-6
#define LONGEST_SUBPROBLEM 2.0
/* The least for each island of the job, so that the coordinator can keep up with them all. */
#define SECONDS_AN_ISLAND 0.003

/* Plans are crossed from this much of a cooling on. While they are hotter, the crossover mostly picks whichever routes
 * happen to be shorter at the moment, and the plans become alike before they have found anything. */
#define CROSSOVER_FROM 0.45
/* Until this much of a cooling, subproblems may try for a vehicle less. */
#define SHRINK_UNTIL 0.6
/* Where the fleet matters and islands work on whole plans, this much goes to a few long attempts at a smaller one. */
#define FLEET_FIRST_UNTIL 0.2
#define FLEET_ATTEMPT 0.1
#define LONGEST_FLEET_ATTEMPT 60.0

/* One cooling, as shares of the budget's span. */
typedef struct {
    double begins, ends;
} Cooling;

static double span_iterations(const Pace *pace, double span) {
    return min(span > 0 ? span * pace->rate : INFINITY,
               pace->budget.iterations ? (double)pace->budget.iterations : INFINITY);
}

static Cooling cooling_at(const Pace *pace, double span, double progress) {
    double seconds = span > 0 ? span : SECONDS_AN_ITERATION * (double)pace->budget.iterations;
    double shortest = max(SHORTEST_COOLING, SECONDS_A_CUSTOMER * pace->customers) / seconds;
    Cooling cooling = {0, 1};
    while (cooling.ends / COOLING_GROWTH >= shortest && progress < cooling.ends / COOLING_GROWTH)
        cooling.ends /= COOLING_GROWTH;
    cooling.begins = cooling.ends / COOLING_GROWTH >= shortest ? cooling.ends / COOLING_GROWTH : 0;
    return cooling;
}

/* There are at least as many plans as it takes to keep the islands busy. */
static void set_population(Schedule *schedule, const Pace *pace, double effort) {
    int worthwhile = pace->has_population ? (int)clamp(sqrt(effort / EFFORT_FOR_ONE_PLAN), 1, MOST_PLANS) : 1;
    if (pace->customers <= LARGEST_WHOLE_SUBPROBLEM) {
        schedule->size = pace->customers;
        schedule->plans = schedule->fleet_first ? pace->islands : imax(worthwhile, pace->islands);
        return;
    }
    schedule->size =
        (int)clamp(SHARE_IN_SUBPROBLEMS * pace->customers * worthwhile / pace->islands, LEAST_SIZE, USUAL_SIZE);
    double needed = (double)pace->islands * schedule->size / pace->customers;
    schedule->plans = pace->has_population ? imax(worthwhile, (int)ceil(needed)) : 1;
}

/* Plans that are crossed gain from a hotter start than each would have alone, so they count as fewer. */
static double first_cooling(const Pace *pace, double span, double effort, int plans) {
    double cooling = COOLER_A_DECADE * log10(AMPLE_EFFORT * sqrt(plans) / max(1e-9, effort));
    bool refines = span > 0 && (pace->seconds > span || REFINING_RATIO * pace->earlier_seconds > span);
    return clamp(cooling, refines ? REFINING_START : 0, COOLEST_START);
}

/* Sets the limits for a subproblem of about that many iterations, and returns its share of the span. */
static double set_limits(Schedule *schedule, const Pace *pace, double span, double iterations) {
    Instructions *instructions = &schedule->instructions;
    double least =
        schedule->size == pace->customers ? LEAST_WHOLE_ITERATIONS : LEAST_ITERATIONS_A_CUSTOMER * schedule->size;
    double share = 0;
    if (span > 0) {
        double longest = schedule->fleet_first ? LONGEST_FLEET_ATTEMPT : LONGEST_SUBPROBLEM;
        instructions->seconds = max(clamp(iterations / pace->rate, least * SECONDS_AN_ITERATION, longest),
                                    SECONDS_AN_ISLAND * pace->islands);
        share = instructions->seconds / span;
    }
    if (pace->budget.iterations) {
        double all = (double)pace->budget.iterations, most = schedule->fleet_first ? INFINITY : MOST_ITERATIONS;
        instructions->iterations = (int64_t)ceil(min(clamp(iterations, least, most), all / LEAST_SUBPROBLEMS));
        share = max(share, (double)instructions->iterations / all);
    }
    return share;
}

Schedule schedule_at(const Pace *pace) {
    double span = budget_span(&pace->budget), used = budget_progress(&pace->budget, pace->seconds, pace->iterations);
    Cooling cooling = cooling_at(pace, span, used);
    double length = cooling.ends - cooling.begins, progress = (used - cooling.begins) / length;
    double iterations = length * span_iterations(pace, span), effort = iterations * pace->islands / pace->customers;
    Schedule schedule = {
        .fleet_first =
            pace->fleet_matters && progress < FLEET_FIRST_UNTIL && pace->customers <= LARGEST_WHOLE_SUBPROBLEM,
        .crosses = progress >= CROSSOVER_FROM,
        .instructions.shrink = progress < SHRINK_UNTIL,
    };
    set_population(&schedule, pace, effort);
    double wanted =
        schedule.fleet_first ? FLEET_ATTEMPT * iterations : effort / schedule.plans * schedule.size / VISITS;
    double share = set_limits(&schedule, pace, span, wanted), first = first_cooling(pace, span, effort, schedule.plans);
    schedule.instructions.cooling = min(1, first + (1 - first) * (progress + share / length));
    return schedule;
}
