#include <stdlib.h>
#include <string.h>

#include "common/base/ranking.h"
#include "common/evaluate/insertion_parts.h"
#include "common/route/departure.h"

enum { OUTINGS = 1 << 13, DEPARTURE_SAMPLES = 6 };

/* The best route that serves one site and no other. */
typedef struct Outing {
    int site;
    const VehicleType *type; /* NULL while the entry is unused */
    Tour tour;
    double value;
} Outing;

Inserter *inserter_new(Workspace *workspace, Random *random) {
    size_t stops = (size_t)workspace->network->most_stops;
    Inserter *inserter = allocate(1, sizeof *inserter);
    inserter->workspace = workspace;
    inserter->random = random;
    survey_init(&inserter->survey);
    inserter->offered_sites = allocate(stops, sizeof(int));
    inserter->trial_sites = allocate(TRIAL_DEPTH * stops, sizeof(int));
    inserter->outings = allocate(OUTINGS, sizeof(Outing));
    return inserter;
}

void inserter_free(Inserter *inserter) {
    if (!inserter)
        return;
    for (int i = 0; i < OUTINGS; i++)
        free(inserter->outings[i].tour.sites);
    free(inserter->outings);
    survey_free(&inserter->survey);
    free(inserter->offered_sites);
    free(inserter->trial_sites);
    free(inserter);
}

static void forget_positions(Inserter *inserter) {
    survey_clear(&inserter->survey);
    inserter->listed = 0;
}

void insertion_begin(Inserter *inserter, double limit) {
    inserter->best = (Insertion){.delta = limit};
    forget_positions(inserter);
}

void insertion_scan_all(Inserter *inserter, Route *routes, const List *listed, int site) {
    if (inserter->workspace->network->constant)
        survey_add(&inserter->survey, inserter->workspace, routes, listed, site);
    else
        for (int r = 0; r < listed->count; r++)
            general_scan(inserter, &routes[listed->items[r]], site, 0);
}

static bool has_room_for(const Inserter *inserter, const Route *route, int site) {
    return inserter->workspace->network->sites[site].demand <= route->admits;
}

void insertion_scan(Inserter *inserter, Route *route, int site) {
    if (has_room_for(inserter, route, site))
        insertion_scan_all(inserter, route, &(List){(int[]){0}, 1}, site);
}

void insertion_scan_end(Inserter *inserter, Route *route, int site) {
    if (!has_room_for(inserter, route, site))
        return;
    if (inserter->workspace->network->constant)
        survey_add_candidate(&inserter->survey, &(Candidate){-INFINITY, route, route->size - 2, site});
    else
        general_scan(inserter, route, site, route->size - 2);
}

void insertion_resolve(Inserter *inserter) {
    if (!inserter->workspace->network->constant)
        general_resolve(inserter);
    else if (inserter->workspace->penalties.on)
        strained_resolve(inserter);
    else
        constant_resolve(inserter);
    forget_positions(inserter);
}

void insertion_resolve_by(Inserter *inserter, double (*key)(Inserter *inserter, const Candidate *candidate)) {
    enum { MOST_TRIED = 8, MOST_SURVEYED = 100, MOST_STRAINED = 10 };
    bool constant = inserter->workspace->network->constant;
    Candidate noted[MOST_SURVEYED];
    int count = inserter->listed, tried = 0, most = inserter->workspace->penalties.on ? MOST_STRAINED : MOST_SURVEYED;
    memcpy(noted, inserter->shortlist, (size_t)count * sizeof *noted);
    while (count < most && survey_take(&inserter->survey, inserter->best.delta, &noted[count]))
        count++;
    forget_positions(inserter);
    Ranked order[MOST_TRIED];
    for (int i = 0; i < count; i++)
        tried = ranked_offer(order, tried, MOST_TRIED, (Ranked){key(inserter, &noted[i]), i});
    for (int i = 0; i < tried && !inserter->best.route; i++) {
        if (constant)
            survey_add_candidate(&inserter->survey, &noted[order[i].item]);
        else
            inserter->shortlist[inserter->listed++] = noted[order[i].item];
        insertion_resolve(inserter);
    }
}

void insertion_offer_tour(Inserter *inserter, Route *route, const Tour *tour, double value) {
    double delta = value - route->value, penalty = inserter->workspace->network->gap_penalty;
    bool adds_gap = inserter->workspace->network->has_gaps && delta > penalty / 2;
    if (!(delta < inserter->best.delta) || (adds_gap && !inserter->gaps))
        return;
    int from = 0, kept = 1, shorter = imin(route->size, tour->size);
    while (from + 2 < shorter && route->visits[from + 1].site == tour->sites[from + 1])
        from++;
    while (from + kept + 1 < shorter &&
           route->visits[route->size - kept - 1].site == tour->sites[tour->size - kept - 1])
        kept++;
    Splice splice = {from, route->size - kept, inserter->offered_sites, tour->size - kept - from - 1};
    memcpy(inserter->offered_sites, &tour->sites[from + 1], (size_t)splice.count * sizeof(int));
    inserter->best = (Insertion){route, splice, tour->departure, delta};
}

void insertion_try_placing(Inserter *inserter, const Candidate *candidate, const int *sites, int count) {
    Workspace *workspace = inserter->workspace;
    Route *route = candidate->route;
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    Tour tour = route_joined_tour(route, splice, route, inserter->trial_sites), placed;
    PlacementOptions options = {.breadth = placement_breadth(workspace->network, &tour),
                                .limit = route->value + inserter->best.delta};
    double value = workspace_place(workspace, &tour, options, &placed);
    if (value < INFINITY)
        insertion_offer_tour(inserter, route, &placed, value);
}

/* Leaves the best tour for this departure in `tour`, whose sites may then be the placer's. */
static double plan_outing(Workspace *workspace, Tour *tour) {
    Outcome direct = drive(workspace->network, tour, NULL);
    if ((direct.verdict == FEASIBLE && !direct.gaps) || direct.verdict == OVERLOADED)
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

static void fill_outing(Workspace *workspace, Outing *outing) {
    const Network *network = workspace->network;
    int sites[] = {outing->type->start, outing->site, outing->type->end};
    Tour tour = {sites, COUNT_OF(sites), 0};
    Window span = departure_span(network, &tour);
    /* Slower traffic takes less energy, so a later departure can be the only feasible one. */
    int attempts = span.closes > span.opens ? DEPARTURE_SAMPLES : 0;
    outing->value = INFINITY;
    for (int i = 0; i <= attempts && outing->value == INFINITY; i++) {
        tour.departure = min(span.closes, span.opens + (span.closes - span.opens) * i / DEPARTURE_SAMPLES);
        outing->value = plan_outing(workspace, &tour);
    }
    free(outing->tour.sites);
    outing->tour = tour;
    outing->tour.sites = duplicate(tour.sites, (size_t)tour.size, sizeof *tour.sites);
}

void insertion_try_alone(Inserter *inserter, Route *empty, int site) {
    Workspace *workspace = inserter->workspace;
    const Network *network = workspace->network;
    const VehicleType *type = empty->type;
    double least = type->fixed + network_leg(network, type, type->start, site).value +
                   network_leg(network, type, site, type->end).value;
    if (least >= inserter->best.delta)
        return;
    Outing *outing =
        &inserter->outings[(site * network->problem->vehicle_count + route_vehicle(workspace, empty)) % OUTINGS];
    if (outing->type != type || outing->site != site) {
        outing->type = type;
        outing->site = site;
        fill_outing(workspace, outing);
    }
    insertion_offer_tour(inserter, empty, &outing->tour, outing->value);
}
