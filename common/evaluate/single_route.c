#include "common/evaluate/single_route.h"

#include <stdlib.h>

#include "common/route/departure.h"

enum { ENTRIES = 1 << 13, DEPARTURE_SAMPLES = 6, MOST_STEPS_TRIED = 48 };

SingleRoute *single_routes_new(void) { return allocate(ENTRIES, sizeof(SingleRoute)); }

void single_routes_free(SingleRoute *cache) {
    for (int i = 0; i < ENTRIES; i++)
        free(cache[i].tour.sites);
    free(cache);
}

/* Leaves the best tour for this departure in `tour`, whose sites may then be the placer's. */
static double place_best(Workspace *workspace, Tour *tour) {
    Outcome direct = drive(workspace->network, tour, NULL);
    if ((direct.verdict == FEASIBLE && !direct.gaps) || direct.verdict == OVERLOADED || direct.verdict == NOT_ALLOWED)
        return direct.value;
    Tour placed;
    double near =
        workspace_place(workspace, tour, (PlacementOptions){.breadth = NEAR_STATIONS, .limit = INFINITY}, &placed);
    double value = workspace_place(
        workspace, tour, (PlacementOptions){.breadth = ALL_STATIONS, .limit = near + value_noise(near)}, &placed);
    if (value == INFINITY && near < INFINITY)
        value =
            workspace_place(workspace, tour, (PlacementOptions){.breadth = NEAR_STATIONS, .limit = INFINITY}, &placed);
    if (value < INFINITY)
        *tour = placed;
    return value;
}

/* A vehicle that is under way may lack the goods, or have no room beside what it has collected. */
static bool must_reload_first(const Network *network, const VehicleType *type, int site) {
    Verdict verdict =
        drive(network, &(Tour){(int[]){type->start, site, type->end}, 3, type->vehicle->shift.opens}, NULL).verdict;
    return verdict == NOT_ALLOWED || verdict == OVERLOADED;
}

static void fill(Workspace *workspace, SingleRoute *single) {
    const Network *network = workspace->network;
    const VehicleType *type = single->type;
    int sites[4] = {type->start}, size = 1;
    if (type->vehicle->reloads && type->has_segments && must_reload_first(network, type, single->site))
        sites[size++] = type->reload;
    sites[size++] = single->site;
    sites[size++] = type->end;
    Tour tour = {sites, size, 0};
    Window span = departure_span(network, &tour);
    /* Slower traffic takes less energy, so a later departure can be the only feasible one. */
    int attempts = span.closes > span.opens ? DEPARTURE_SAMPLES : 0;
    single->value = INFINITY;
    for (int i = 0; i <= attempts && single->value == INFINITY; i++) {
        tour.departure = min(span.closes, span.opens + (span.closes - span.opens) * i / DEPARTURE_SAMPLES);
        single->value = place_best(workspace, &tour);
    }
    /* A limit on the duration may leave only the quick hours. */
    const Travel *travel = &network->problem->travel;
    for (int s = 1; s < travel->step_count && single->value == INFINITY && isfinite(type->vehicle->max_duration);
         s += 1 + travel->step_count / MOST_STEPS_TRIED) {
        tour.departure = clamp(travel->steps[s].from, span.opens, span.closes);
        single->value = place_best(workspace, &tour);
    }
    free(single->tour.sites);
    single->tour = tour;
    single->tour.sites = duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites);
}

const SingleRoute *single_route_for(SingleRoute *cache, Workspace *workspace, const VehicleType *type, int site) {
    SingleRoute *single = &cache[(site * workspace->network->usable_count + type->rank) % ENTRIES];
    if (single->type != type || single->site != site) {
        single->type = type;
        single->site = site;
        fill(workspace, single);
    }
    return single;
}
