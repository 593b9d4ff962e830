#include "common/evaluate/penalised/insertion.h"

#include "common/evaluate/bounds.h"
#include "common/evaluate/evaluation.h"

enum { MOST_ESTIMATED = 8 };

/* The filter's price once more, without its rounding. */
static double bound(const Workspace *workspace, const Candidate *candidate) {
    const Route *route = candidate->route;
    const Site *site = &workspace->network->sites[candidate->site];
    const Visit *visit = &route->visits[candidate->after];
    Leg in = leg_between(route->type, visit->site, candidate->site),
        out = leg_between(route->type, candidate->site, visit[1].site);
    double early = bounds_at(route, candidate->after)->early, late = bounds_at(route, candidate->after + 1)->late;
    double lateness = max(0, time_overrun(early + in.time, site)) +
                      max(0, time_join(time_extend_warped(early, in.time, site), out.time, late)) -
                      max(0, time_join(early, visit->leg.time, late));
    return bounds_overload_price(workspace, route, site) + in.value + out.value - visit->leg.value +
           workspace->penalties.weights.time * lateness;
}

/* Returns the estimated change in value. */
static double try_sites(Inserter *inserter, const Candidate *candidate, const int *sites, int count) {
    Route *route = candidate->route;
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    double estimate = route_estimate(inserter->workspace, route, splice, route) - route->value;
    if (estimate >= inserter->best.delta)
        return estimate;
    double delta = route_price(inserter->workspace, route, splice, route) - route->value;
    if (delta < inserter->best.delta)
        inserter_keep(inserter, candidate, sites, count, delta);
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

void penalised_insert(Inserter *inserter, InsertionFilter *filter) {
    Candidate candidate;
    for (int i = 0; i < MOST_ESTIMATED && filter_take(filter, inserter->best.delta, &candidate); i++) {
        if (random_chance(inserter->random, inserter->skip))
            continue;
        double estimate = try_sites(inserter, &candidate, &candidate.site, 1);
        /* What the labels add to the filter's price is the battery's doing. */
        if (candidate.route->type->vehicle->electric && inserter_minds_energy(inserter) &&
            estimate > bound(inserter->workspace, &candidate) + value_noise(candidate.route->value))
            try_stations(inserter, &candidate);
    }
}
