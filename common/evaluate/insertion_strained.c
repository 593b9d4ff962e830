/* Insertion on a constant network whose routes may break their limits. The survey bounds each position by its
 * detour, overload and lateness; the best few are estimated from labels, as they are and with a station to
 * either side or both, and only a promising estimate is checked by a sweep. */
#include <string.h>

#include "common/evaluate/insertion_parts.h"
#include "common/evaluate/strain.h"

enum { MOST_ESTIMATED = 8 };

/* The survey's price once more, without its rounding. */
static double bound(const Workspace *workspace, const Candidate *candidate) {
    const Network *network = workspace->network;
    const Route *route = candidate->route;
    const Site *site = &network->sites[candidate->site];
    const Visit *visit = &route->visits[candidate->after];
    Leg in = network_leg(network, route->type, visit->site, candidate->site),
        out = network_leg(network, route->type, candidate->site, visit[1].site);
    double arrival = visit->early + in.time,
           onward = clamp(arrival, site->opens, site->closes) + site->service + out.time;
    double late = max(0, arrival - site->closes) + max(0, onward - visit[1].late) -
                  max(0, visit->early + visit->leg.time - visit[1].late);
    return route_overload_price(workspace, route, site->demand) + in.value + out.value - visit->leg.value +
           workspace->penalties.weights.time * late;
}

/* Returns the estimated change in value. */
static double try_sites(Inserter *inserter, const Candidate *candidate, const int *sites, int count) {
    Route *route = candidate->route;
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    double estimate = route_estimate(inserter->workspace, route, splice, route) - route->value;
    if (estimate >= inserter->best.delta)
        return estimate;
    double delta = route_price(inserter->workspace, route, splice, route) - route->value;
    if (delta < inserter->best.delta) {
        splice.sites = memcpy(inserter->offered_sites, sites, (size_t)count * sizeof *sites);
        inserter->best = (Insertion){route, splice, route->departure, delta};
    }
    return estimate;
}

static void try_stations(Inserter *inserter, const Candidate *candidate) {
    Detours *detours = &inserter->workspace->detours;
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
    Candidate candidate;
    for (int i = 0; i < MOST_ESTIMATED && survey_take(&inserter->survey, inserter->best.delta, &candidate); i++) {
        if (random_chance(inserter->random, inserter->skip))
            continue;
        double estimate = try_sites(inserter, &candidate, &candidate.site, 1);
        /* What the labels add to the survey's bound is the battery's doing. */
        if (candidate.route->type->vehicle->electric && insertion_minds_energy(inserter) &&
            estimate > bound(inserter->workspace, &candidate) + value_noise(candidate.route->value))
            try_stations(inserter, &candidate);
    }
}
