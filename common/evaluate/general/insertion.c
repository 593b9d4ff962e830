#include "common/evaluate/general/insertion.h"

#include <string.h>

#include "common/base/ranking.h"
#include "common/evaluate/general/shortlist.h"

enum { MOST_STATIONS_TRIED = 3 };

/* The stretch's mean use of energy only estimates how far the battery reaches, so stations up to this much further are
 * tried too. */
#define RANGE_MARGIN 1.05

/* How many candidates are driven, mended with stations, and given a new placement. These counts and the margin above
 * were set by judgement, not tuned. */
typedef struct {
    int driven, mended, placed;
} Effort;

static const Effort USUAL = {3, 2, 0}, THOROUGH = {12, 4, 2};

/* The stations that would best split the stretch that lacks energy, as `leg * VIA_STATIONS + rank`. */
static int choose_stations(Inserter *inserter, const Tour *tour, const Outcome *outcome, double allowance,
                           Ranked *chosen) {
    const Network *network = inserter->workspace->network;
    const VehicleType *type = tour_type(network, tour);
    int first = outcome->failed_at - 1, count = 0;
    while (first > 0 && !site_is_station(&network->sites[tour->sites[first]]))
        first--;
    double length = 0, driven = 0;
    for (int i = first; i < outcome->failed_at; i++)
        length += leg_between(type, tour->sites[i], tour->sites[i + 1]).distance;
    double per_energy = length / outcome->needed,
           usable = type->vehicle->battery.capacity - type->vehicle->battery.reserve;
    for (int i = first; i < outcome->failed_at && driven <= outcome->available * per_energy; i++) {
        int a = tour->sites[i], b = tour->sites[i + 1];
        Leg direct = leg_between(type, a, b);
        const Via *via = detours_via(&inserter->workspace->detours, a, b);
        for (int v = 0; v < VIA_STATIONS && via->stations[v] != NONE; v++) {
            Leg in = leg_between(type, a, via->stations[v]), out = leg_between(type, via->stations[v], b);
            double detour = in.value + out.value - direct.value;
            double unfinished = max(0, out.distance + length - driven - direct.distance - usable * per_energy);
            if (detour < allowance && driven + in.distance <= outcome->available * per_energy * RANGE_MARGIN)
                count = ranked_offer(
                    chosen, count, MOST_STATIONS_TRIED,
                    (Ranked){detour + (unfinished > 0) * (length + unfinished) * type->rate, i * VIA_STATIONS + v});
        }
        driven += direct.distance;
    }
    inserter->workspace->work += (long)WORK_A_POSITION * VIA_STATIONS * (outcome->failed_at - first);
    return count;
}

/* Writes `tour` with `site` after stop `after` into the trial buffer of the next depth. */
static Tour with_stop(const Inserter *inserter, const Tour *tour, int after, int site) {
    Tour longer = {tour->sites + inserter->workspace->network->most_stops, tour->size + 1, tour->departure};
    memcpy(longer.sites, tour->sites, (size_t)(after + 1) * sizeof(int));
    longer.sites[after + 1] = site;
    memcpy(&longer.sites[after + 2], &tour->sites[after + 1], (size_t)(tour->size - after - 1) * sizeof(int));
    return longer;
}

static Outcome drive_trial(Inserter *inserter, Route *route, const Tour *tour) {
    Outcome outcome = workspace_drive(inserter->workspace, tour, inserter->workspace->trace);
    double before = inserter->best.delta;
    inserter_try_tour(inserter, route, tour, outcome.value);
    if (inserter->best.delta < before)
        workspace_keep_drive(inserter->workspace, tour, &outcome);
    return outcome;
}

/* Adds a station where energy runs out. If none is enough, keeps the first that helps, and goes on. */
static void mend(Inserter *inserter, const Candidate *candidate, Tour tour, Outcome outcome) {
    for (int depth = 1; depth < TRIAL_DEPTH && outcome.verdict == LACKS_ENERGY; depth++) {
        Ranked chosen[MOST_STATIONS_TRIED];
        int count = choose_stations(inserter, &tour, &outcome, inserter->best.delta - candidate->estimate, chosen);
        int helpful_leg = NONE, helpful_station = NONE;
        Outcome helpful = {.verdict = FEASIBLE};
        for (int i = 0; i < count; i++) {
            int leg = chosen[i].item / VIA_STATIONS;
            int station = detours_via(&inserter->workspace->detours, tour.sites[leg], tour.sites[leg + 1])
                              ->stations[chosen[i].item % VIA_STATIONS];
            Tour longer = with_stop(inserter, &tour, leg, station);
            Outcome mended = drive_trial(inserter, candidate->route, &longer);
            if (mended.verdict == FEASIBLE) {
                helpful_leg = leg;
                helpful = mended;
            } else if (mended.verdict == LACKS_ENERGY && mended.failed_at > leg + 1 && helpful_leg == NONE) {
                helpful_leg = leg;
                helpful_station = station;
                helpful = mended;
            }
        }
        if (helpful.verdict != LACKS_ENERGY)
            return;
        tour = with_stop(inserter, &tour, helpful_leg, helpful_station);
        outcome = helpful;
    }
}

static Tour trial_tour(const Inserter *inserter, const Candidate *candidate) {
    int sites[MOST_SHAPE_SITES], count = shape_sites(candidate, sites);
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    return route_joined_tour(candidate->route, splice, candidate->route, inserter->trial_sites);
}

void general_insert(Inserter *inserter) {
    enum { MOST_FAILED = 4 };
    Effort effort = inserter->thorough ? THOROUGH : USUAL;
    Candidate failed[MOST_FAILED];
    Outcome outcomes[MOST_FAILED];
    bool was_driven[MOST_FAILED];
    int failures = 0, driven = 0;
    Candidate candidate;
    /* While nothing is found, the search goes on for longer. */
    for (int left = shortlist_length(inserter);
         left > 0 && driven < effort.driven * (inserter->best.route ? 1 : 3) && shortlist_take(inserter, &candidate);
         left--) {
        if (random_chance(inserter->random, inserter->skip))
            continue;
        Outcome outcome = {.verdict = LACKS_ENERGY};
        bool drives = !(candidate.shape & NEEDS_STATION) || inserter->workspace->penalties.on;
        if (drives) {
            Tour tour = trial_tour(inserter, &candidate);
            outcome = drive_trial(inserter, candidate.route, &tour);
            driven++;
        }
        bool mendable =
            outcome.verdict == LACKS_ENERGY ||
            (inserter->thorough && (outcome.verdict == TOO_LATE || outcome.verdict == TOO_LONG || outcome.gaps));
        if (mendable && inserter_minds_energy(inserter) && failures < effort.mended &&
            candidate.route->type->vehicle->electric) {
            outcomes[failures] = outcome;
            was_driven[failures] = drives;
            failed[failures++] = candidate;
        }
    }
    for (int i = 0; i < failures && failed[i].estimate < inserter->best.delta; i++) {
        Tour tour = trial_tour(inserter, &failed[i]);
        mend(inserter, &failed[i], tour, was_driven[i] ? outcomes[i] : drive_trial(inserter, failed[i].route, &tour));
        if (i < effort.placed) {
            int sites[MOST_SHAPE_SITES];
            inserter_try_placing(inserter, &failed[i], sites, shape_sites(&failed[i], sites));
        }
    }
}
