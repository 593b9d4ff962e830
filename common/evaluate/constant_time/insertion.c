#include "common/evaluate/constant_time/insertion.h"

#include <string.h>

#include "common/evaluate/constant_time/evaluator.h"
#include "common/evaluate/segments.h"

/* How many positions that lack energy are tried with a station, and how many of those with all stations placed anew. */
enum { USUALLY_MENDED = 3, MOST_MENDED = 12, MOST_PLACED = 2 };
enum { WORK_A_STATION = 4 };

/* One candidate's route, with its customer in. */
typedef struct {
    Inserter *inserter;
    const Candidate *candidate;
    const VehicleType *type;
    const Site *sites;
    const Visit *visits;
    const BatteryLabel *labels;
    LinearBattery battery;
} Trial;

/* The stop at `position` of the trial, in which the customer stands at candidate->after + 1. */
static int trial_site(const Trial *trial, int position) {
    int after = trial->candidate->after;
    return position == after + 1 ? trial->candidate->site : trial->visits[position - (position > after)].site;
}

/* Makes it the best insertion that `station` stands between the trial's positions `from` and `to`, and nothing else,
 * unless its detour makes the route too long. */
static void keep_with_station(const Trial *trial, int from, int to, int station, double delta) {
    Inserter *inserter = trial->inserter;
    int customer = trial->candidate->after + 1, count = 0;
    int first = imin(from, customer - 1), last = imax(to, customer + 1);
    int *sites = inserter->trial_sites;
    for (int position = first + 1; position <= from; position++)
        sites[count++] = trial_site(trial, position);
    sites[count++] = station;
    for (int position = to; position < last; position++)
        sites[count++] = trial_site(trial, position);
    Route *route = trial->candidate->route;
    Splice splice = {first, last - 1, sites, count};
    if (route->type->has_segments && segments_change(&inserter->workspace->penalties, route, splice) == INFINITY)
        return;
    splice.sites = memcpy(inserter->best_sites, sites, (size_t)count * sizeof *sites);
    inserter->best = (Insertion){route, splice, route->departure, delta};
}

/* Tries the near stations between two positions of the trial, given the labels there. `replaced` is the
 * value of the way between them that the station replaces. */
static inline void try_stations(const Trial *trial, int from, int to, ForwardLabel head, BackwardLabel tail,
                                double replaced, bool moved) {
    Inserter *inserter = trial->inserter;
    int a = trial_site(trial, from), b = trial_site(trial, to);
    const Via *via = detours_via(&inserter->workspace->detours, a, b);
    double base = trial->candidate->estimate;
    inserter->workspace->work += WORK_A_STATION;
    if (!moved && base + via->least * trial->type->rate >= inserter->best.delta)
        return;
    for (int v = 0; v < VIA_STATIONS && via->stations[v] != NONE; v++) {
        int station = via->stations[v];
        Leg in = leg_between(trial->type, a, station), out = leg_between(trial->type, station, b);
        double delta = base + in.value + out.value - replaced;
        if (delta >= inserter->best.delta)
            return;
        ForwardLabel label = head;
        inserter->workspace->work += WORK_A_STATION;
        if (forward_extend(&label, trial->battery, in.distance, in.time, &trial->sites[station]) &&
            labels_join(label, trial->battery, out.distance, out.time, tail)) {
            keep_with_station(trial, from, to, station, delta);
            return;
        }
    }
}

/* Walks back from the customer to the start of its stretch, and tries a station on each leg. */
static void mend_before(const Trial *trial, Leg in, Leg out) {
    int after = trial->candidate->after;
    BackwardLabel tail = trial->labels[after + 1].backward;
    if (!backward_extend(&tail, trial->battery, out.distance, out.time, &trial->sites[trial->candidate->site]))
        return;
    Leg leg = in;
    for (int i = after;; leg = trial->visits[--i].leg) {
        const Site *site = &trial->sites[trial->visits[i].site];
        try_stations(trial, i, i + 1, trial->labels[i].forward, tail, leg.value, false);
        if (site_is_station(site))
            try_stations(trial, i - 1, i + 1, trial->labels[i - 1].forward, tail,
                         trial->visits[i - 1].leg.value + leg.value, true);
        if (site->customer == NONE || !backward_extend(&tail, trial->battery, leg.distance, leg.time, site))
            return;
    }
}

/* The same, on to the end of the stretch. Positions in the trial are one more than in the route. */
static void mend_after(const Trial *trial, Leg in, Leg out) {
    int after = trial->candidate->after;
    ForwardLabel head = trial->labels[after].forward;
    if (!forward_extend(&head, trial->battery, in.distance, in.time, &trial->sites[trial->candidate->site]))
        return;
    Leg leg = out;
    for (int i = after + 1;; leg = trial->visits[i++].leg) {
        const Site *site = &trial->sites[trial->visits[i].site];
        try_stations(trial, i, i + 1, head, trial->labels[i].backward, leg.value, false);
        if (site_is_station(site))
            try_stations(trial, i, i + 2, head, trial->labels[i + 1].backward, leg.value + trial->visits[i].leg.value,
                         true);
        if (site->customer == NONE || !forward_extend(&head, trial->battery, leg.distance, leg.time, site))
            return;
    }
}

static void mend(Inserter *inserter, const Candidate *candidate) {
    const Route *route = candidate->route;
    const VehicleType *type = route->type;
    Trial trial = {inserter, candidate, type, type->roads->sites, route->visits, battery_labels(route), type->battery};
    Leg in = leg_between(type, route->visits[candidate->after].site, candidate->site);
    Leg out = leg_between(type, candidate->site, route->visits[candidate->after + 1].site);
    mend_before(&trial, in, out);
    mend_after(&trial, in, out);
}

typedef enum { FITS, NEEDS_ENERGY, DOES_NOT_FIT } Fit;

/* The exact test of a position. It also makes the candidate's estimate exact. */
static Fit try_as_it_is(const Workspace *workspace, Candidate *candidate) {
    Route *route = candidate->route;
    const VehicleType *type = route->type;
    const Visit *visit = &route->visits[candidate->after];
    const Site *site = &type->roads->sites[candidate->site];
    Leg in = leg_between(type, visit->site, candidate->site), out = leg_between(type, candidate->site, visit[1].site);
    Bounds head = *bounds_at(route, candidate->after);
    candidate->estimate = in.value + out.value - visit->leg.value;
    if (!bounds_extend(&head, in, site) || !bounds_join(head, out, route, candidate->after + 1))
        return DOES_NOT_FIT;
    if (type->has_segments) {
        Splice splice = {candidate->after, candidate->after + 1, &candidate->site, 1};
        candidate->estimate += segments_change(&workspace->penalties, route, splice);
        if (candidate->estimate == INFINITY)
            return DOES_NOT_FIT;
    }
    if (!type->vehicle->electric)
        return FITS;
    battery_label_for(route, candidate->after, route, candidate->after + 1);
    const BatteryLabel *before = &battery_labels(route)[candidate->after];
    ForwardLabel label = before->forward;
    bool reached = forward_extend(&label, type->battery, in.distance, in.time, site);
    return (reached & labels_join(label, type->battery, out.distance, out.time, before[1].backward)) ? FITS
                                                                                                     : NEEDS_ENERGY;
}

void constant_time_insert(Inserter *inserter, InsertionFilter *filter) {
    Candidate failed[MOST_MENDED], candidate;
    int failures = 0;
    while (filter_take(filter, inserter->best.delta, &candidate)) {
        inserter->workspace->work += WORK_A_STATION + filter->count / 4;
        if (random_chance(inserter->random, inserter->skip))
            continue;
        Fit fit = try_as_it_is(inserter->workspace, &candidate);
        if (fit == FITS && candidate.estimate < inserter->best.delta) {
            inserter_keep(inserter, &candidate, &candidate.site, 1, candidate.estimate);
            /* Unless the day has a price, the filter's price was exact, and the other positions are dearer. */
            if (candidate.route->type->per_duration + candidate.route->type->per_overtime == 0)
                break;
        }
        if (fit == NEEDS_ENERGY && failures < (inserter->thorough ? MOST_MENDED : USUALLY_MENDED))
            failed[failures++] = candidate;
    }
    for (int i = 0; i < failures && failed[i].estimate < inserter->best.delta; i++) {
        mend(inserter, &failed[i]);
        if (inserter->thorough && i < MOST_PLACED)
            inserter_try_placing(inserter, &failed[i], &failed[i].site, 1);
    }
}
