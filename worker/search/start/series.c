#include "worker/search/start/series.h"

#include "worker/search/repair/place.h"

/* A route ends when this many sites in a row do not fit. */
enum { MOST_TRIED = 12 };

Route *series_open(SearchState *state, int site) {
    Solution *solution = &state->solution;
    insertion_begin(state->inserter, INFINITY);
    for (int t = 0; t < state->network->usable_count; t++) {
        const VehicleType *type = state->network->ranked_types[t];
        if (state_may_open(state, type))
            insertion_try_alone(state->inserter, &solution->empty_routes[type->index], site);
    }
    return state->inserter->best.route ? solution_insert(solution, &state->inserter->best) : NULL;
}

void series_try(SearchState *state, Route *route, int site, bool at_end) {
    (at_end ? insertion_scan_end : insertion_scan)(state->inserter, route, site);
    insertion_resolve(state->inserter);
}

bool series_append(SearchState *state, Route *route, int site) {
    insertion_begin(state->inserter, INFINITY);
    series_try(state, route, site, true);
    return state->inserter->best.route && solution_insert(&state->solution, &state->inserter->best);
}

bool series_is_free(const SearchState *state, int site) {
    return state->solution.route_of[state->network->sites[site].customer] == NONE && site_is_available(state, site);
}

/* Those with the lowest key, of the sites that the route could reach in time and carry. */
static int rank_next(SearchState *state, const Route *route, AppendKey *key, void *context, Ranked *next) {
    const Network *network = state->network;
    int last = route->size - 2, count = 0;
    for (int a = 0; a < state->solution.absent.count; a++) {
        SiteRange sites = network_sites_of(network, state->solution.absent.items[a]);
        for (int site = sites.first; site < sites.end; site++) {
            if (!series_is_free(state, site) || (route->customers && !route_may_take(state->workspace, route, site)))
                continue;
            Approach approach = route_approach(route, last, site);
            if (approach.punctual || !route->customers)
                count = ranked_offer(next, count, MOST_TRIED,
                                     (Ranked){key(context, route->visits[last].site, site, &approach), site});
        }
    }
    state->workspace->work += 4L * state->solution.absent.count;
    return count;
}

/* A new route's first customer is chosen for the largest type that is left. NULL if none is. */
static const Route *next_empty_route(const SearchState *state) {
    for (int t = 0; t < state->network->usable_count; t++)
        if (state_may_open(state, state->network->ranked_types[t]))
            return &state->solution.empty_routes[state->network->ranked_types[t]->index];
    return NULL;
}

void series_build(SearchState *state, AppendKey *key, void *context) {
    for (Route *route = NULL; !state_must_stop(state);) {
        Ranked next[MOST_TRIED];
        const Route *growing = route ? route : next_empty_route(state);
        int count = growing ? rank_next(state, growing, key, context, next) : 0;
        Route *extended = NULL;
        for (int i = 0; i < count && !extended; i++)
            extended = !route                                      ? series_open(state, next[i].item)
                       : series_append(state, route, next[i].item) ? route
                                                                   : NULL;
        if (!extended && !route)
            break;
        route = extended;
    }
    solution_forget_placed(&state->solution);
}

void series_finish(SearchState *state) {
    solution_forget_placed(&state->solution);
    solution_drop_spare_stops(&state->solution);
    solution_commit(&state->solution);
}
