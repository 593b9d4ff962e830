#include "common/evaluate/inserter.h"

#include <string.h>

void inserter_try_tour(Inserter *inserter, Route *route, const Tour *tour, double value) {
    double delta = value - route->value, penalty = inserter->workspace->network->gap_penalty;
    bool adds_gap = route->type->roads->has_gaps && delta > penalty / 2;
    if (!(delta < inserter->best.delta) || (adds_gap && !inserter->gaps))
        return;
    int from = 0, kept = 1, shorter = imin(route->size, tour->size);
    while (from + 2 < shorter && route->visits[from + 1].site == tour->sites[from + 1])
        from++;
    while (from + kept + 1 < shorter &&
           route->visits[route->size - kept - 1].site == tour->sites[tour->size - kept - 1])
        kept++;
    Splice splice = {from, route->size - kept, inserter->best_sites, tour->size - kept - from - 1};
    memcpy(inserter->best_sites, &tour->sites[from + 1], (size_t)splice.count * sizeof(int));
    inserter->best = (Insertion){route, splice, tour->departure, delta};
}

void inserter_try_placing(Inserter *inserter, const Candidate *candidate, const int *sites, int count) {
    Workspace *workspace = inserter->workspace;
    Route *route = candidate->route;
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    Tour tour = route_joined_tour(route, splice, route, inserter->trial_sites), placed;
    PlacementOptions options = {.breadth = placement_breadth(workspace->network, &tour),
                                .limit = route->value + inserter->best.delta};
    double value = workspace_place(workspace, &tour, options, &placed);
    if (value < INFINITY)
        inserter_try_tour(inserter, route, &placed, value);
}
