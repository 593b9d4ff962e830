#include "common/route/departure.h"

#include "common/route/drive.h"

/* A departure is sampled evenly at so many times, and the best is then refined by halving the step so often. */
enum { FINE_SAMPLES = 48, REFINEMENTS = 24 };

/* Departures closer than this are not told apart. */
#define RESOLUTION 1e-7

typedef struct {
    double departure;
    Outcome outcome;
} Trial;

static Trial try_departure(const Network *network, const Tour *tour, double departure) {
    Tour moved = {tour->sites, tour->size, departure};
    return (Trial){departure, drive(network, &moved, NULL)};
}

static void keep_better(const Network *network, const Tour *tour, double departure, Trial *best) {
    Trial trial = try_departure(network, tour, departure);
    if (trial.outcome.value < best->outcome.value * (1 - 1e-12))
        *best = trial;
}

Window departure_span(const Network *network, const Tour *tour) {
    const Travel *travel = &network->problem->travel;
    const VehicleType *type = tour_type(network, tour);
    double earliest = type->vehicle->shift.opens;
    double latest =
        travel->step_count > 1 ? min(type->latest_departure, travel->steps[travel->step_count - 1].from) : earliest;
    for (int i = 1; i < tour->size; i++)
        latest = min(latest, network->sites[tour->sites[i]].closes);
    return (Window){earliest, max(earliest, latest)};
}

static Trial sample(const Network *network, const Tour *tour, int samples) {
    const Travel *travel = &network->problem->travel;
    Window span = departure_span(network, tour);
    Trial best = try_departure(network, tour, tour->departure);
    keep_better(network, tour, span.opens, &best);
    if (span.closes == span.opens)
        return best;
    for (int i = 1; i <= samples; i++)
        keep_better(network, tour, min(span.closes, span.opens + (span.closes - span.opens) * i / samples), &best);
    for (int s = 1; s < travel->step_count; s += 1 + travel->step_count / (2 * samples + 1))
        if (travel->steps[s].from > span.opens && travel->steps[s].from < span.closes)
            keep_better(network, tour, travel->steps[s].from, &best);
    return best;
}

static Trial refine(const Network *network, const Tour *tour, Trial best) {
    Window span = departure_span(network, tour);
    double step = (span.closes - span.opens) / FINE_SAMPLES;
    for (int i = 0; i < REFINEMENTS && step > 0; i++) {
        double centre = best.departure;
        step /= 2;
        keep_better(network, tour, max(span.opens, centre - step), &best);
        keep_better(network, tour, min(span.closes, centre + step), &best);
    }
    return best;
}

static bool is_as_good(const Network *network, const Outcome *trial, const Outcome *best) {
    bool priced = network->problem->objective == OBJECTIVE_COST;
    return trial->verdict == FEASIBLE && trial->finish <= best->finish + 1e-9 &&
           trial->tardiness <= best->tardiness + 1e-9 && (!priced || trial->cost <= best->cost + 1e-9);
}

/* Moves the departure as far toward `limit` as leaves the objective and the finish no worse. */
static Trial slide(const Network *network, const Tour *tour, Trial from, double limit) {
    Trial good = try_departure(network, tour, limit);
    if (is_as_good(network, &good.outcome, &from.outcome))
        return good;
    good = from;
    for (int i = 0; i < 64 && fabs(limit - good.departure) > RESOLUTION; i++) {
        /* Most tours have no room to move, which the first, short step finds out. */
        double next = i ? (good.departure + limit) / 2 : good.departure + copysign(RESOLUTION, limit - good.departure);
        Trial trial = try_departure(network, tour, next);
        if (is_as_good(network, &trial.outcome, &from.outcome))
            good = trial;
        else
            limit = next;
    }
    return good;
}

/* Prefers 480 to 479.99999993, and stays clear of the edge that the slide stopped at. */
static double tidy(const Network *network, const Tour *tour, Trial trial) {
    const VehicleType *type = tour_type(network, tour);
    double rounder = floor(trial.departure * 1e6 + 0.15) / 1e6;
    for (int attempt = 0; attempt < 2; attempt++) {
        Trial other = try_departure(network, tour, clamp(rounder, type->vehicle->shift.opens, type->latest_departure));
        if (is_as_good(network, &other.outcome, &trial.outcome))
            return other.departure;
        rounder -= 1e-6;
    }
    return trial.departure;
}

/* Without traffic, a drive that plans the day finds the best departure itself, from the start of the shift. */
static bool is_left_to_the_drive(const Network *network, const Tour *tour) {
    return tour_type(network, tour)->plans_day && network->problem->travel.step_count == 1;
}

static double start_of_shift_if_as_good(const Network *network, const Tour *tour) {
    double opens = tour_type(network, tour)->vehicle->shift.opens;
    if (tour->departure == opens)
        return opens;
    double own = drive(network, tour, NULL).value;
    return try_departure(network, tour, opens).outcome.value <= own + value_noise(own) ? opens : tour->departure;
}

double departure_loosen(const Network *network, const Tour *tour) {
    if (is_left_to_the_drive(network, tour))
        return start_of_shift_if_as_good(network, tour);
    Trial given = try_departure(network, tour, tour->departure);
    return slide(network, tour, given, tour_type(network, tour)->vehicle->shift.opens).departure;
}

double departure_settle(const Network *network, const Tour *tour) {
    if (is_left_to_the_drive(network, tour))
        return start_of_shift_if_as_good(network, tour);
    const VehicleType *type = tour_type(network, tour);
    Trial best = refine(network, tour, sample(network, tour, FINE_SAMPLES));
    if (best.outcome.verdict != FEASIBLE)
        return tour->departure;
    Trial earliest = slide(network, tour, best, type->vehicle->shift.opens);
    return tidy(network, tour, slide(network, tour, earliest, min(type->latest_departure, earliest.outcome.finish)));
}
