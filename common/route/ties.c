#include "common/route/ties.h"

#include <stdlib.h>
#include <string.h>

#include "common/route/departure.h"
#include "common/route/drive.h"
#include "common/route/shared_limits.h"

/* These keep the pass short beside the check of a large plan. The first counts the stops that it drives. */
enum { MOST_WORK = 5 * 1000 * 1000, MOST_JOINED_ROUTES = 40, MOST_GROUPED_STOPS = 300, MOST_PASSES = 4 };
/* About so many drives settle a departure. */
enum { DRIVES_TO_SETTLE = 50 };

typedef struct {
    const Network *network;
    SharedLimits limits;
    int *sites; /* room for a trial tour */
    long work;
} TieBreaker;

/* Of a feasible tour that leaves at its departure. It counts as unassigned otherwise. */
static Score score_of(TieBreaker *breaker, const Tour *tour) {
    const Site *sites = breaker->network->sites;
    Outcome outcome = drive(breaker->network, tour, NULL);
    Score score = {outcome.verdict != FEASIBLE || outcome.gaps, 1, outcome.distance, outcome.tardiness, outcome.cost};
    score.duration = outcome.finish - outcome.departure;
    for (int i = 1; i < tour->size; i++)
        score.arrivals += sites[tour->sites[i]].location != sites[tour->sites[i - 1]].location &&
                          sites[tour->sites[i]].location != NONE;
    breaker->work += tour->size;
    return score;
}

static Score score_when_settled(TieBreaker *breaker, Tour *tour) {
    tour->departure = departure_settle(breaker->network, tour);
    breaker->work += (long)DRIVES_TO_SETTLE * tour->size;
    return score_of(breaker, tour);
}

/* Settling a departure is dear, so a trial that loses in what ranks before the duration is turned down without that. */
static bool beats(TieBreaker *breaker, Tour *trial, const Score *bar) {
    const Network *network = breaker->network;
    const VehicleType *type = tour_type(network, trial);
    trial->departure = network->problem->travel.step_count > 1
                           ? clamp(trial->departure, type->vehicle->shift.opens, type->latest_departure)
                           : type->vehicle->shift.opens;
    if (breaker->work > MOST_WORK || !tour_is_well_formed(network, trial))
        return false;
    Score score = score_of(breaker, trial);
    score.duration = 0;
    if (score_compare(network->problem->objective, &score, bar) >= 0)
        return false;
    score = score_when_settled(breaker, trial);
    return score_compare(network->problem->objective, &score, bar) < 0;
}

static void replace(const TieBreaker *breaker, Tour *tour, const Tour *trial) {
    limits_book_tour(&breaker->limits, tour, -1);
    limits_book_tour(&breaker->limits, trial, 1);
    free(tour->sites);
    *tour = (Tour){duplicate(trial->sites, (size_t)trial->size, sizeof(int)), trial->size, trial->departure};
}

/* A tour with its score, and what is tried in its place. */
typedef struct {
    TieBreaker *breaker;
    Tour *tour;
    Score score;
    bool changed;
} ScoredTour;

static Tour copy_of(const ScoredTour *scored) {
    const Tour *tour = scored->tour;
    return (Tour){memcpy(scored->breaker->sites, tour->sites, (size_t)tour->size * sizeof(int)), tour->size,
                  tour->departure};
}

static void try_tour(ScoredTour *scored, Tour trial) {
    if (!beats(scored->breaker, &trial, &scored->score))
        return;
    replace(scored->breaker, scored->tour, &trial);
    scored->score = score_of(scored->breaker, scored->tour);
    scored->changed = true;
}

static void try_other_types(ScoredTour *scored) {
    const Network *network = scored->breaker->network;
    for (int t = 0; t < network->usable_count && scored->breaker->work <= MOST_WORK; t++) {
        const VehicleType *type = network->ranked_types[t];
        if (type->rank != tour_type(network, scored->tour)->rank &&
            limits_spare_vehicles(&scored->breaker->limits, type) > 0)
            try_tour(scored, tour_for_type(network, scored->tour, type, scored->breaker->sites));
    }
}

static void try_other_stations(ScoredTour *scored) {
    const Network *network = scored->breaker->network;
    for (int i = 1; i < scored->tour->size - 1 && scored->breaker->work <= MOST_WORK; i++) {
        if (!site_is_station(&network->sites[scored->tour->sites[i]]))
            continue;
        int from = scored->tour->sites[i - 1], own = scored->tour->sites[i], to = scored->tour->sites[i + 1];
        double length = network_distance(network, from, own) + network_distance(network, own, to);
        scored->breaker->work += network->problem->station_count;
        for (int station = network->first_station; station < network->first_depot; station++) {
            if (station == own ||
                network_distance(network, from, station) + network_distance(network, station, to) > length + TOLERANCE)
                continue;
            Tour trial = copy_of(scored);
            trial.sites[i] = station;
            try_tour(scored, trial);
        }
    }
}

/* Moves the stop at `from` so that it stands at `to`. */
static Tour with_stop_moved(Tour tour, int from, int to) {
    int site = tour.sites[from], step = from < to ? 1 : -1;
    for (int i = from; i != to; i += step)
        tour.sites[i] = tour.sites[i + step];
    tour.sites[to] = site;
    return tour;
}

static void try_grouping(ScoredTour *scored) {
    const Site *sites = scored->breaker->network->sites;
    int size = scored->tour->size;
    for (int i = 1; i < size - 1 && size <= MOST_GROUPED_STOPS; i++) {
        for (int j = i + 2; j < size - 1; j++) {
            const int *stops = scored->tour->sites;
            int location = sites[stops[i]].location;
            if (sites[stops[j]].location != location || sites[stops[j - 1]].location == location)
                continue;
            try_tour(scored, with_stop_moved(copy_of(scored), j, i + 1));
            try_tour(scored, with_stop_moved(copy_of(scored), i, j - 1));
        }
    }
}

static bool improve_tour(TieBreaker *breaker, Tour *tour) {
    ScoredTour scored = {breaker, tour, score_of(breaker, tour)};
    try_other_types(&scored);
    try_other_stations(&scored);
    try_grouping(&scored);
    Tour reversed = copy_of(&scored);
    tour_reverse(&reversed);
    try_tour(&scored, reversed);
    return scored.changed;
}

/* Appends the second tour to the first, which is as short as both where the way between them leads past the depot. */
static bool try_joining(TieBreaker *breaker, Tours *tours, int first, int second) {
    Tour *a = &tours->items[first], *b = &tours->items[second];
    if (a->size + b->size > breaker->network->most_stops)
        return false;
    Tour trial = tour_for_type(breaker->network, b, tour_type(breaker->network, a), breaker->sites + a->size - 2);
    memcpy(breaker->sites, a->sites, (size_t)(a->size - 1) * sizeof(int));
    trial = (Tour){breaker->sites, a->size - 2 + trial.size, a->departure};
    Score one = score_of(breaker, a), other = score_of(breaker, b);
    Score both = {0,
                  2,
                  one.distance + other.distance,
                  one.tardiness + other.tardiness,
                  one.cost + other.cost,
                  one.duration + other.duration,
                  one.arrivals + other.arrivals};
    if (!beats(breaker, &trial, &both))
        return false;
    replace(breaker, a, &trial);
    limits_book_tour(&breaker->limits, b, -1);
    free(b->sites);
    *b = tours->items[--tours->count];
    return true;
}

static bool join_some_pair(TieBreaker *breaker, Tours *tours) {
    for (int first = 0; first < tours->count && tours->count <= MOST_JOINED_ROUTES; first++)
        for (int second = 0; second < tours->count; second++)
            if (first != second && try_joining(breaker, tours, first, second))
                return true;
    return false;
}

bool ties_improve(const Network *network, Tours *tours) {
    TieBreaker breaker = {network, limits_new(network), allocate((size_t)network->most_stops, sizeof(int))};
    bool any = false, changed = true;
    for (int t = 0; t < tours->count; t++)
        limits_book_tour(&breaker.limits, &tours->items[t], 1);
    for (int pass = 0; pass < MOST_PASSES && changed; pass++) {
        changed = false;
        while (join_some_pair(&breaker, tours))
            changed = true;
        for (int t = 0; t < tours->count && breaker.work <= MOST_WORK; t++)
            changed |= improve_tour(&breaker, &tours->items[t]);
        any |= changed;
    }
    limits_free(&breaker.limits);
    free(breaker.sites);
    return any;
}
