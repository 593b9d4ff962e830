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
} Polisher;

/* Of a feasible tour that leaves at its departure. It counts as unassigned otherwise. */
static Score score_of(Polisher *polisher, const Tour *tour) {
    const Site *sites = polisher->network->sites;
    Outcome outcome = drive(polisher->network, tour, NULL);
    Score score = {outcome.verdict != FEASIBLE || outcome.gaps, 1, outcome.distance, outcome.tardiness, outcome.cost};
    score.duration = outcome.finish - outcome.departure;
    for (int i = 1; i < tour->size; i++)
        score.arrivals += sites[tour->sites[i]].location != sites[tour->sites[i - 1]].location &&
                          sites[tour->sites[i]].location != NONE;
    polisher->work += tour->size;
    return score;
}

static Score score_when_settled(Polisher *polisher, Tour *tour) {
    tour->departure = departure_settle(polisher->network, tour);
    polisher->work += (long)DRIVES_TO_SETTLE * tour->size;
    return score_of(polisher, tour);
}

/* Settling a departure is dear, so a trial that loses in what ranks before the duration is turned down without that. */
static bool beats(Polisher *polisher, Tour *trial, const Score *bar) {
    const Network *network = polisher->network;
    const VehicleType *type = tour_type(network, trial);
    trial->departure = network->problem->travel.step_count > 1
                           ? clamp(trial->departure, type->vehicle->shift.opens, type->latest_departure)
                           : type->vehicle->shift.opens;
    if (polisher->work > MOST_WORK || !tour_is_well_formed(network, trial))
        return false;
    Score score = score_of(polisher, trial);
    score.duration = 0;
    if (score_compare(network->problem->objective, &score, bar) >= 0)
        return false;
    score = score_when_settled(polisher, trial);
    return score_compare(network->problem->objective, &score, bar) < 0;
}

static void replace(const Polisher *polisher, Tour *tour, const Tour *trial) {
    limits_book_tour(&polisher->limits, tour, -1);
    limits_book_tour(&polisher->limits, trial, 1);
    free(tour->sites);
    *tour = (Tour){duplicate(trial->sites, (size_t)trial->size, sizeof(int)), trial->size, trial->departure};
}

/* A tour with its score, and what is tried in its place. */
typedef struct {
    Polisher *polisher;
    Tour *tour;
    Score score;
    bool changed;
} Subject;

static Tour copy_of(const Subject *subject) {
    const Tour *tour = subject->tour;
    return (Tour){memcpy(subject->polisher->sites, tour->sites, (size_t)tour->size * sizeof(int)), tour->size,
                  tour->departure};
}

static void try_tour(Subject *subject, Tour trial) {
    if (!beats(subject->polisher, &trial, &subject->score))
        return;
    replace(subject->polisher, subject->tour, &trial);
    subject->score = score_of(subject->polisher, subject->tour);
    subject->changed = true;
}

static void try_other_types(Subject *subject) {
    const Network *network = subject->polisher->network;
    for (int t = 0; t < network->usable_count && subject->polisher->work <= MOST_WORK; t++) {
        const VehicleType *type = network->ranked_types[t];
        if (type->rank != tour_type(network, subject->tour)->rank &&
            limits_spare_vehicles(&subject->polisher->limits, type) > 0)
            try_tour(subject, tour_for_type(network, subject->tour, type, subject->polisher->sites));
    }
}

static void try_other_stations(Subject *subject) {
    const Network *network = subject->polisher->network;
    for (int i = 1; i < subject->tour->size - 1 && subject->polisher->work <= MOST_WORK; i++) {
        if (!site_is_station(&network->sites[subject->tour->sites[i]]))
            continue;
        int from = subject->tour->sites[i - 1], own = subject->tour->sites[i], to = subject->tour->sites[i + 1];
        double length = network_distance(network, from, own) + network_distance(network, own, to);
        subject->polisher->work += network->problem->station_count;
        for (int station = network->first_station; station < network->first_depot; station++) {
            if (station == own ||
                network_distance(network, from, station) + network_distance(network, station, to) > length + TOLERANCE)
                continue;
            Tour trial = copy_of(subject);
            trial.sites[i] = station;
            try_tour(subject, trial);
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

static void try_grouping(Subject *subject) {
    const Site *sites = subject->polisher->network->sites;
    int size = subject->tour->size;
    for (int i = 1; i < size - 1 && size <= MOST_GROUPED_STOPS; i++) {
        for (int j = i + 2; j < size - 1; j++) {
            const int *stops = subject->tour->sites;
            int location = sites[stops[i]].location;
            if (sites[stops[j]].location != location || sites[stops[j - 1]].location == location)
                continue;
            try_tour(subject, with_stop_moved(copy_of(subject), j, i + 1));
            try_tour(subject, with_stop_moved(copy_of(subject), i, j - 1));
        }
    }
}

static bool improve_tour(Polisher *polisher, Tour *tour) {
    Subject subject = {polisher, tour, score_of(polisher, tour)};
    try_other_types(&subject);
    try_other_stations(&subject);
    try_grouping(&subject);
    Tour reversed = copy_of(&subject);
    tour_reverse(&reversed);
    try_tour(&subject, reversed);
    return subject.changed;
}

/* Appends the second tour to the first, which is as short as both where the way between them leads past the depot. */
static bool try_joining(Polisher *polisher, Tours *tours, int first, int second) {
    Tour *a = &tours->items[first], *b = &tours->items[second];
    if (a->size + b->size > polisher->network->most_stops)
        return false;
    Tour trial = tour_for_type(polisher->network, b, tour_type(polisher->network, a), polisher->sites + a->size - 2);
    memcpy(polisher->sites, a->sites, (size_t)(a->size - 1) * sizeof(int));
    trial = (Tour){polisher->sites, a->size - 2 + trial.size, a->departure};
    Score one = score_of(polisher, a), other = score_of(polisher, b);
    Score both = {0,
                  2,
                  one.distance + other.distance,
                  one.tardiness + other.tardiness,
                  one.cost + other.cost,
                  one.duration + other.duration,
                  one.arrivals + other.arrivals};
    if (!beats(polisher, &trial, &both))
        return false;
    replace(polisher, a, &trial);
    limits_book_tour(&polisher->limits, b, -1);
    free(b->sites);
    *b = tours->items[--tours->count];
    return true;
}

static bool join_some_pair(Polisher *polisher, Tours *tours) {
    for (int first = 0; first < tours->count && tours->count <= MOST_JOINED_ROUTES; first++)
        for (int second = 0; second < tours->count; second++)
            if (first != second && try_joining(polisher, tours, first, second))
                return true;
    return false;
}

bool ties_improve(const Network *network, Tours *tours) {
    Polisher polisher = {network, limits_new(network), allocate((size_t)network->most_stops, sizeof(int))};
    bool any = false, changed = true;
    for (int t = 0; t < tours->count; t++)
        limits_book_tour(&polisher.limits, &tours->items[t], 1);
    for (int pass = 0; pass < MOST_PASSES && changed; pass++) {
        changed = false;
        while (join_some_pair(&polisher, tours))
            changed = true;
        for (int t = 0; t < tours->count && polisher.work <= MOST_WORK; t++)
            changed |= improve_tour(&polisher, &tours->items[t]);
        any |= changed;
    }
    limits_free(&polisher.limits);
    free(polisher.sites);
    return any;
}
