/* Clarke and Wright (1964): each customer has a route to itself, and routes are joined end to end where that saves the
 * most. It uses the first type of vehicle, each customer's first place, and no stations. */
#include <stdlib.h>

#include "worker/search/operators.h"
#include "worker/search/start/series.h"

enum { PARTNERS = 40 };

/* A route that is being put together. Its two ends know of each other; the stops between only of their neighbours. */
typedef struct {
    int beside[2]; /* or NONE */
    int far_end;   /* of an end; NONE for a site that takes no part */
    bool leads;    /* of an end: the route is feasible from here */
} Link;

static bool is_end(const Link *link) { return link->far_end != NONE && link->beside[1] == NONE; }

static void append_from(const Link *links, int end, Tour *tour) {
    for (int at = end, before = NONE; at != NONE;) {
        int next = links[at].beside[links[at].beside[0] == before && before != NONE];
        tour->sites[tour->size++] = before = at;
        at = next;
    }
}

/* The route that begins at the end `first`, and then the one that begins at `second`, which may be NONE. */
static Tour tour_from(SearchState *state, const Link *links, int first, int second) {
    const VehicleType *type = state->network->types;
    Tour tour = {state->sites[0], 1, type->vehicle->shift.opens};
    tour.sites[0] = type->start;
    append_from(links, first, &tour);
    append_from(links, second, &tour);
    tour.sites[tour.size++] = type->end;
    return tour;
}

static bool is_feasible(SearchState *state, const Link *links, int first, int second) {
    Tour tour = tour_from(state, links, first, second);
    Outcome outcome = workspace_drive(state->workspace, &tour, NULL);
    return outcome.verdict == FEASIBLE && !outcome.gaps;
}

static void join(SearchState *state, Link *links, int from, int to) {
    int first = links[from].far_end, last = links[to].far_end;
    if (!is_end(&links[from]) || !is_end(&links[to]) || first == to || !is_feasible(state, links, first, to))
        return;
    links[from].beside[links[from].beside[0] != NONE] = to;
    links[to].beside[links[to].beside[0] != NONE] = from;
    links[first].far_end = last;
    links[last].far_end = first;
    links[first].leads = true;
    links[last].leads = false;
}

/* By falling saving. An item is a site times PARTNERS, plus the partner's rank among its neighbours. */
static int rank_joins(SearchState *state, const Link *links, Ranked *joins) {
    const Network *network = state->network;
    int count = 0;
    for (int from = 0; from < network->first_station && !state_must_stop(state); from++) {
        const int *neighbours = is_end(&links[from]) ? neighbours_of(&state->neighbours, from) : NULL;
        for (int i = 1; neighbours && i < imin(PARTNERS, state->neighbours.length); i++) {
            double saving = network_distance(network, from, network->types->end) +
                            network_distance(network, network->types->start, neighbours[i]) -
                            network_distance(network, from, neighbours[i]);
            if (saving > 0)
                joins[count++] = (Ranked){-saving, from * PARTNERS + i};
        }
    }
    ranked_sort(joins, count);
    return count;
}

/* If vehicles run short, the fullest routes get them. */
static void open_routes(SearchState *state, const Link *links) {
    Solution *solution = &state->solution;
    int count = 0;
    for (int site = 0; site < state->network->first_station; site++)
        if (is_end(&links[site]) && links[site].leads) {
            Tour tour = tour_from(state, links, site, NONE);
            state->ranked[count++] = (Ranked){-load_aboard(drive_trip_load(state->network, &tour, 0)), site};
        }
    ranked_sort(state->ranked, count);
    for (int i = 0; i < count && state_may_open(state, state->network->types); i++) {
        Tour tour = tour_from(state, links, state->ranked[i].item, NONE);
        solution_replace(solution, solution_open_route(solution, state->network->types), &tour);
    }
    solution->pending.count = 0;
}

void start_savings(SearchState *state, const double *with) {
    (void)with;
    const Network *network = state->network;
    const List *absent = &state->solution.absent;
    Link *links = allocate((size_t)network->first_station, sizeof *links);
    Ranked *joins = allocate((size_t)absent->count * PARTNERS, sizeof *joins);
    for (int site = 0; site < network->first_station; site++)
        links[site] = (Link){{NONE, NONE}, NONE, true};
    for (int a = 0; a < absent->count; a++) {
        int site = network_sites_of(network, absent->items[a]).first;
        if (network->sites[site].kind != SITE_LOCKER && is_feasible(state, links, site, NONE))
            links[site].far_end = site;
    }
    for (int j = 0, count = rank_joins(state, links, joins); j < count; j++) {
        int from = joins[j].item / PARTNERS;
        join(state, links, from, neighbours_of(&state->neighbours, from)[joins[j].item % PARTNERS]);
    }
    open_routes(state, links);
    free(joins);
    free(links);
    series_finish(state);
}
