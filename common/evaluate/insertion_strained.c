/* Insertion on a constant network whose routes may break their limits. The scan bounds each position by its
 * detour, overload and lateness; the best few are estimated from labels, as they are and with a station to
 * either side or both, and only a promising estimate is checked by a sweep. */
#include <string.h>

#include "common/evaluate/insertion_parts.h"
#include "common/evaluate/strain.h"

enum { MOST_ESTIMATED = 8 };

void strained_scan(Inserter *inserter, Route *route, int index) {
    const Network *network = inserter->evaluator->network;
    const Excess *weights = &inserter->evaluator->penalties.weights;
    const Site *site = &network->sites[index];
    double load = route->visits[route->size - 1].delivered + site->demand;
    double overload = weights->load * (max(0, load - route->fleet->vehicle->capacity) - route->excess.load);
    double bar = shortlist_bar(inserter);
    for (int i = insertion_first(inserter, route); i < route->size - 1 && overload < bar; i++) {
        const Visit *visit = &route->visits[i];
        Leg in = network_leg(network, route->fleet, visit->site, index),
            out = network_leg(network, route->fleet, index, visit[1].site);
        double arrival = visit->early + in.time,
               onward = clamp(arrival, site->opens, site->closes) + site->service + out.time;
        double late = max(0, arrival - site->closes) + max(0, onward - visit[1].late) -
                      max(0, visit->early + visit->leg.time - visit[1].late);
        double estimate = overload + in.value + out.value - visit->leg.value + weights->time * late;
        if (estimate < bar) {
            shortlist(inserter, (Candidate){estimate, route, i, index, 0});
            bar = shortlist_bar(inserter);
        }
    }
    inserter->evaluator->work += 2L * route->size;
}

/* Returns the estimated change in value. */
static double try_sites(Inserter *inserter, const Candidate *candidate, const int *sites, int count) {
    Route *route = candidate->route;
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    double estimate = route_estimate(inserter->evaluator, route, splice, route) - route->value;
    if (estimate >= inserter->offer.delta)
        return estimate;
    double delta = route_price(inserter->evaluator, route, splice, route) - route->value;
    if (delta < inserter->offer.delta) {
        splice.sites = memcpy(inserter->offered_sites, sites, (size_t)count * sizeof *sites);
        inserter->offer = (Offer){route, splice, route->departure, delta};
    }
    return estimate;
}

static void try_stations(Inserter *inserter, const Candidate *candidate) {
    Detours *detours = &inserter->evaluator->detours;
    const Visit *visit = &candidate->route->visits[candidate->after];
    Via before = *detours_via(detours, visit->site, candidate->site),
        after = *detours_via(detours, candidate->site, visit[1].site);
    for (int v = 0; v < VIA_STATIONS - 1; v++) {
        int sites[] = {before.stations[v], candidate->site, after.stations[v]};
        if (sites[0] != NONE)
            try_sites(inserter, candidate, sites, 2);
        if (sites[2] != NONE)
            try_sites(inserter, candidate, sites + 1, 2);
        if (v == 0 && sites[0] != NONE && sites[2] != NONE)
            try_sites(inserter, candidate, sites, 3);
    }
}

void strained_resolve(Inserter *inserter) {
    for (int next = 0; next < imin(MOST_ESTIMATED, inserter->candidate_count); next++) {
        const Candidate *candidate = &inserter->candidates[next];
        if (candidate->estimate >= inserter->offer.delta)
            return;
        if (random_chance(inserter->random, inserter->skip))
            continue;
        /* What the labels add to the scan's bound is the battery's doing. */
        bool battery_suffers = try_sites(inserter, candidate, &candidate->site, 1) >
                               candidate->estimate + value_noise(candidate->route->value);
        if (battery_suffers && candidate->route->fleet->vehicle->electric && insertion_minds_energy(inserter))
            try_stations(inserter, candidate);
    }
}
