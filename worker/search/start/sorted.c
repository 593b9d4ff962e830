/* Starts that go through the customers in a fixed order. */
#include "worker/search/operators.h"
#include "worker/search/start/series.h"

typedef double SiteKey(const SearchState *state, int site);

static double from_depot(const SearchState *state, int site) { return state->depot_distances[site]; }
static double due_time(const SearchState *state, int site) { return state->network->sites[site].due; }

/* Sorts the absent customers by the least key among their sites, and leaves those sites in state->ranked. */
static void sort_absent(SearchState *state, SiteKey *key) {
    const Network *network = state->network;
    List *absent = &state->solution.absent;
    for (int a = 0; a < absent->count; a++) {
        SiteRange sites = network_sites_of(network, absent->items[a]);
        for (int site = sites.first, count = 0; site < sites.end; site++)
            count = ranked_offer(&state->ranked[a], count, 1, (Ranked){key(state, site), site});
    }
    ranked_sort(state->ranked, absent->count);
    for (int a = 0; a < absent->count; a++)
        absent->items[a] = network->sites[state->ranked[a].item].customer;
}

void start_far_first(SearchState *state, const double *with) {
    (void)with;
    List *absent = &state->solution.absent;
    sort_absent(state, from_depot);
    for (int a = 0; a < absent->count; a++)
        state->ranked[a].item = absent->items[absent->count - 1 - a];
    state_sort_by_importance(state, absent->count);
    for (int a = 0; a < absent->count; a++)
        absent->items[absent->count - 1 - a] = state->ranked[a].item;
    solution_commit(&state->solution);
}

void start_due_date(SearchState *state, const double *with) {
    (void)with;
    Route *route = NULL;
    sort_absent(state, due_time);
    for (int a = 0; a < state->solution.absent.count && !state_must_stop(state); a++) {
        int site = state->ranked[a].item;
        if (!series_is_free(state, site) || (route && series_append(state, route, site)))
            continue;
        Route *opened = series_open(state, site);
        route = opened ? opened : route;
    }
    series_finish(state);
}

/* Makes the cheapest insertion of any absent customer into the route. False if none fits. */
static bool insert_cheapest(SearchState *state, Route *route) {
    const Inserter *inserter = state->inserter;
    insertion_begin(state->inserter, INFINITY);
    for (int a = 0; a < state->solution.absent.count; a++) {
        SiteRange sites = network_sites_of(state->network, state->solution.absent.items[a]);
        for (int site = sites.first; site < sites.end; site++)
            if (series_is_free(state, site))
                series_try(state, route, site, false);
    }
    /* A position that only makes the route later still is no fit. */
    bool tardy = state->network->problem->windows == WINDOWS_SOFT && inserter->best.delta > route->value;
    return inserter->best.route && !tardy && solution_insert(&state->solution, &inserter->best);
}

void start_farthest_seed(SearchState *state, const double *with) {
    (void)with;
    sort_absent(state, from_depot);
    for (int a = state->solution.absent.count - 1; a >= 0 && !state_must_stop(state); a--) {
        Route *route = series_is_free(state, state->ranked[a].item) ? series_open(state, state->ranked[a].item) : NULL;
        while (route && !state_must_stop(state) && insert_cheapest(state, route))
            continue;
    }
    series_finish(state);
}
