/* Insertion on a constant network. The survey finds the positions that windows and load allow; the labels then
 * tell in constant time whether the battery does, as it is or with one station added or moved. */
#include "common/evaluate/insertion_parts.h"

enum { USUALLY_MENDED = 3, MOST_MENDED = 12, MOST_PLACED = 2, WORK_A_STATION = 4 };

/* One candidate's route, with its customer in. */
typedef struct {
    Inserter *inserter;
    const Network *network;
    const Candidate *candidate;
    const VehicleType *type;
    const Visit *visits;
    Charging charging;
} Trial;

/* The stop at `position` of the trial, in which the customer stands at candidate->after + 1. */
static int trial_site(const Trial *trial, int position) {
    int after = trial->candidate->after;
    return position == after + 1 ? trial->candidate->site : trial->visits[position - (position > after)].site;
}

/* Offers the trial with `station` between its positions `from` and `to`, in place of what stands there. */
static void offer_station(const Trial *trial, int from, int to, int station, double delta) {
    Inserter *inserter = trial->inserter;
    int customer = trial->candidate->after + 1, count = 0;
    int first = imin(from, customer - 1), last = imax(to, customer + 1);
    for (int position = first + 1; position <= from; position++)
        inserter->offered_sites[count++] = trial_site(trial, position);
    inserter->offered_sites[count++] = station;
    for (int position = to; position < last; position++)
        inserter->offered_sites[count++] = trial_site(trial, position);
    Route *route = trial->candidate->route;
    inserter->best = (Insertion){route, {first, last - 1, inserter->offered_sites, count}, route->departure, delta};
}

/* Tries the near stations between two positions of the trial, given the labels there. `replaced` is the
 * value of the way between them that the station replaces. */
static inline void try_stations(const Trial *trial, int from, int to, Forward head, Backward tail, double replaced,
                                bool moved) {
    Inserter *inserter = trial->inserter;
    int a = trial_site(trial, from), b = trial_site(trial, to);
    const Via *via = detours_via(&inserter->workspace->detours, a, b);
    double base = trial->candidate->estimate;
    inserter->workspace->work += WORK_A_STATION;
    if (!moved && base + via->least * trial->type->rate >= inserter->best.delta)
        return;
    for (int v = 0; v < VIA_STATIONS && via->stations[v] != NONE; v++) {
        int station = via->stations[v];
        Leg in = network_leg(trial->network, trial->type, a, station),
            out = network_leg(trial->network, trial->type, station, b);
        double delta = base + in.value + out.value - replaced;
        if (delta >= inserter->best.delta)
            return;
        Forward label = head;
        inserter->workspace->work += WORK_A_STATION;
        if (forward_extend(&label, trial->charging, in, &trial->network->sites[station]) &&
            labels_join(label, trial->charging, out, tail)) {
            offer_station(trial, from, to, station, delta);
            return;
        }
    }
}

/* Walks back from the customer to the start of its stretch, and tries a station on each leg. */
static void mend_before(const Trial *trial, Leg in, Leg out) {
    const Site *sites = trial->network->sites;
    int after = trial->candidate->after;
    Backward tail = trial->visits[after + 1].backward;
    if (!backward_extend(&tail, trial->charging, out, &sites[trial->candidate->site]))
        return;
    Leg leg = in;
    for (int i = after;; leg = trial->visits[--i].leg) {
        const Site *site = &sites[trial->visits[i].site];
        try_stations(trial, i, i + 1, trial->visits[i].forward, tail, leg.value, false);
        if (site_is_station(site))
            try_stations(trial, i - 1, i + 1, trial->visits[i - 1].forward, tail,
                         trial->visits[i - 1].leg.value + leg.value, true);
        if (site->customer == NONE || !backward_extend(&tail, trial->charging, leg, site))
            return;
    }
}

/* The same, on to the end of the stretch. Positions in the trial are one more than in the route. */
static void mend_after(const Trial *trial, Leg in, Leg out) {
    const Site *sites = trial->network->sites;
    int after = trial->candidate->after;
    Forward head = trial->visits[after].forward;
    if (!forward_extend(&head, trial->charging, in, &sites[trial->candidate->site]))
        return;
    Leg leg = out;
    for (int i = after + 1;; leg = trial->visits[i++].leg) {
        const Site *site = &sites[trial->visits[i].site];
        try_stations(trial, i, i + 1, head, trial->visits[i].backward, leg.value, false);
        if (site_is_station(site))
            try_stations(trial, i, i + 2, head, trial->visits[i + 1].backward, leg.value + trial->visits[i].leg.value,
                         true);
        if (site->customer == NONE || !forward_extend(&head, trial->charging, leg, site))
            return;
    }
}

static void mend(Inserter *inserter, const Candidate *candidate) {
    const Network *network = inserter->workspace->network;
    const Route *route = candidate->route;
    Trial trial = {inserter, network, candidate, route->type, route->visits, labels_charging(network, route->type)};
    Leg in = network_leg(network, route->type, route->visits[candidate->after].site, candidate->site);
    Leg out = network_leg(network, route->type, candidate->site, route->visits[candidate->after + 1].site);
    mend_before(&trial, in, out);
    mend_after(&trial, in, out);
}

typedef enum { FITS, NEEDS_ENERGY, DOES_NOT_FIT } Fit;

/* Also makes the candidate's estimate exact. */
static Fit try_as_it_is(const Network *network, Candidate *candidate) {
    const VehicleType *type = candidate->route->type;
    const Visit *visit = &candidate->route->visits[candidate->after];
    const Site *site = &network->sites[candidate->site];
    Leg in = network_leg(network, type, visit->site, candidate->site),
        out = network_leg(network, type, candidate->site, visit[1].site);
    double arrival = visit->early + in.time, onward = max(arrival, site->opens) + site->service + out.time;
    candidate->estimate = in.value + out.value - visit->leg.value;
    if (max(arrival - site->closes, onward - visit[1].late) > LABEL_SLACK)
        return DOES_NOT_FIT;
    if (!type->vehicle->electric)
        return FITS;
    route_label_for(network, candidate->route, candidate->after, candidate->route, candidate->after + 1);
    Charging charging = labels_charging(network, type);
    Forward label = visit->forward;
    bool reached = forward_extend(&label, charging, in, site);
    return (reached & labels_join(label, charging, out, visit[1].backward)) ? FITS : NEEDS_ENERGY;
}

void constant_resolve(Inserter *inserter) {
    Candidate failed[MOST_MENDED], candidate;
    int failures = 0;
    while (survey_take(&inserter->survey, inserter->best.delta, &candidate)) {
        inserter->workspace->work += WORK_A_STATION + inserter->survey.count / 4;
        if (random_chance(inserter->random, inserter->skip))
            continue;
        Fit fit = try_as_it_is(inserter->workspace->network, &candidate);
        if (fit == FITS && candidate.estimate < inserter->best.delta) {
            inserter->offered_sites[0] = candidate.site;
            Splice splice = {candidate.after, candidate.after + 1, inserter->offered_sites, 1};
            inserter->best = (Insertion){candidate.route, splice, candidate.route->departure, candidate.estimate};
            break;
        }
        if (fit == NEEDS_ENERGY && failures < (inserter->thorough ? MOST_MENDED : USUALLY_MENDED))
            failed[failures++] = candidate;
    }
    for (int i = 0; i < failures && failed[i].estimate < inserter->best.delta; i++) {
        mend(inserter, &failed[i]);
        if (inserter->thorough && i < MOST_PLACED)
            insertion_try_placing(inserter, &failed[i], &failed[i].site, 1);
    }
}
