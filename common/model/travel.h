/* The physics of one leg: its distance, duration and energy. */
#pragma once

#include "common/base/numeric.h"
#include "common/model/problem.h"

/* Between two locations. INFINITY if there is no road. */
double travel_distance(const Problem *problem, int from, int to);

double travel_great_circle(const Location *a, const Location *b, DistanceUnit unit);

/* What the speed steps apply to: a leg's distance or, with a duration matrix, its usual duration in hours. */
static inline double travel_extent(const Problem *problem, int from, int to, double distance) {
    const double *durations = problem->travel.durations;
    if (!durations)
        return distance;
    return durations[(size_t)from * (size_t)problem->location_count + (size_t)to] / problem_hour(problem);
}

typedef struct {
    double duration; /* of the driving */
    double drag;     /* the sum of distance times speed squared */
    double paused;   /* on breaks */
} Passage;

/* The breaks that a route takes, in their order. */
typedef struct {
    double start, end;
} Pause;

typedef struct {
    Pause items[MOST_BREAKS];
    int count;
} Pauses;

void pauses_add(Pauses *pauses, double start, double duration);

/* With a duration matrix the speeds are factors, and the drag that they give is scaled to the road's own speed. */
static inline double travel_scale_drag(const Problem *problem, double drag, double distance, double extent) {
    if (!problem->travel.durations || extent <= 0)
        return drag;
    double usual_speed = distance / extent;
    return drag * (usual_speed * usual_speed * usual_speed);
}

/* Drives a leg that begins at `clock`, changing speed on the way. `factor` is the vehicle's own, on every speed. `step`
 * is a speed step that is no later than the one in force; it moves along, which spares a route's legs the search for
 * theirs. */
static inline Passage travel_pass(const Problem *problem, double distance, double extent, double factor, double clock,
                                  int *step) {
    const SpeedStep *steps = problem->travel.steps;
    int at = *step, last = problem->travel.step_count - 1;
    double hour = problem_hour(problem), left = extent;
    Passage passage = {0};
    for (; at < last; at++) {
        double span = max(0, steps[at + 1].from - clock - passage.duration), speed = factor * steps[at].speed;
        if (span * speed >= left * hour)
            break;
        double covered = span * speed / hour;
        passage.duration += span;
        passage.drag += covered * speed * speed;
        left -= covered;
    }
    double speed = factor * steps[at].speed;
    passage.duration += left * hour / speed;
    passage.drag = travel_scale_drag(problem, passage.drag + left * speed * speed, distance, extent);
    *step = at;
    return passage;
}

/* The same for a vehicle that stops for breaks, also in the middle of the leg. */
Passage travel_pass_with_pauses(const Problem *problem, double distance, double extent, double factor, double clock,
                                const Pauses *pauses);

static inline double travel_energy(const Consumption *use, double distance, double drag, double rise, double load) {
    return max(0, distance * (use->base + use->load * load) + use->speed_squared * drag +
                      rise * (use->climb + use->climb_load * load));
}

/* The lowest and the highest of the speed steps. */
double travel_lowest_speed(const Problem *problem);
double travel_highest_speed(const Problem *problem);

/* Whether a detour can be shorter than the direct leg. */
static inline bool travel_has_shortcuts(const Problem *problem) {
    const Travel *travel = &problem->travel;
    return travel->distances || travel->durations || travel->rounding != ROUNDING_NONE;
}
