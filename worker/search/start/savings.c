/* Clarke and Wright (1964): each customer has a route to itself, and routes are joined end to end where that saves the
 * most. A customer goes to the vehicle type with the nearest depot, and to its first place. No stations are used. */
#include <stdlib.h>

#include "common/route/driven_leg.h"
#include "worker/search/operators.h"
#include "worker/search/start/series.h"

enum { PARTNERS = 40 };

/* A route that is being put together. Its two ends know of each other; the stops between only of their neighbours. */
typedef struct {
    const VehicleType *type;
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
    const VehicleType *type = links[first].type;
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
    if (!is_end(&links[from]) || !is_end(&links[to]) || first == to || links[from].type != links[to].type ||
        !is_feasible(state, links, first, to))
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
            const VehicleType *type = links[from].type;
            double saving = roads_distance(type->roads, from, type->end) +
                            roads_distance(type->roads, type->start, neighbours[i]) -
                            roads_distance(type->roads, from, neighbours[i]);
            if (saving > 0)
                joins[count++] = (Ranked){-saving, from * PARTNERS + i};
        }
    }
    ranked_sort(joins, count);
    return count;
}

/* If vehicles run short, the fullest routes get them. Returns whether they did. */
static bool open_routes(SearchState *state, const Link *links) {
    Solution *solution = &state->solution;
    int count = 0, before = solution->vehicles;
    for (int site = 0; site < state->network->first_station; site++) {
        if (!is_end(&links[site]) || !links[site].leads)
            continue;
        Tour tour = tour_from(state, links, site, NONE);
        state->ranked[count++] = (Ranked){-drive_trip_load(state->network, &tour, 0), site};
    }
    ranked_sort(state->ranked, count);
    for (int i = 0; i < count; i++) {
        const VehicleType *type = links[state->ranked[i].item].type;
        Tour tour = tour_from(state, links, state->ranked[i].item, NONE);
        if (state_may_open(state, type))
            solution_replace(solution, solution_open_route(solution, type), &tour);
    }
    solution->pending.count = 0;
    solution_forget_placed(solution);
    return solution->vehicles > before && solution->vehicles < before + count;
}

/* Gives the site a route of its own, on the nearest type that is left and can serve it. */
static void begin_route(SearchState *state, Link *links, int site) {
    Link *link = &links[site];
    const VehicleType *nearest = NULL;
    double least = INFINITY;
    for (int t = 0; t < state->network->usable_count; t++) {
        const VehicleType *type = link->type = state->network->ranked_types[t];
        double distance = roads_distance(type->roads, type->start, site);
        if (distance < least && state_may_open(state, type) && is_feasible(state, links, site, NONE)) {
            least = distance;
            nearest = type;
        }
    }
    link->type = nearest;
    link->far_end = nearest ? site : NONE;
}

/* Returns whether a vehicle type has run out, so that others could serve more. */
static bool join_absent(SearchState *state, Link *links, Ranked *joins) {
    const Network *network = state->network;
    const List *absent = &state->solution.absent;
    for (int site = 0; site < network->first_station; site++)
        links[site] = (Link){NULL, {NONE, NONE}, NONE, true};
    for (int a = 0; a < absent->count; a++) {
        int site = network_sites_of(network, absent->items[a]).first;
        if (limit_at(network, site) == NONE)
            begin_route(state, links, site);
    }
    for (int j = 0, count = rank_joins(state, links, joins); j < count; j++) {
        int from = joins[j].item / PARTNERS;
        join(state, links, from, neighbours_of(&state->neighbours, from)[joins[j].item % PARTNERS]);
    }
    return open_routes(state, links);
}

void start_savings(SearchState *state, const double *with) {
    (void)with;
    Link *links = allocate((size_t)state->network->first_station, sizeof *links);
    Ranked *joins = allocate((size_t)state->solution.absent.count * PARTNERS, sizeof *joins);
    while (join_absent(state, links, joins) && !state_must_stop(state))
        continue;
    free(joins);
    free(links);
    series_finish(state);
}
