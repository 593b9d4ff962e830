#include "common/evaluate/insertion.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/ranking.h"
#include "common/evaluate/constant_time/insertion.h"
#include "common/evaluate/general/insertion.h"
#include "common/evaluate/general/shortlist.h"
#include "common/evaluate/penalised/insertion.h"
#include "common/evaluate/single_route.h"

Inserter *inserter_new(Workspace *workspace, Random *random) {
    size_t stops = (size_t)workspace->network->most_stops;
    Inserter *inserter = allocate(1, sizeof *inserter);
    inserter->workspace = workspace;
    inserter->random = random;
    filter_init(&inserter->filter);
    inserter->best_sites = allocate(stops, sizeof(int));
    inserter->trial_sites = allocate(TRIAL_DEPTH * stops, sizeof(int));
    inserter->single_routes = single_routes_new();
    return inserter;
}

void inserter_free(Inserter *inserter) {
    if (!inserter)
        return;
    single_routes_free(inserter->single_routes);
    filter_free(&inserter->filter);
    free(inserter->best_sites);
    free(inserter->trial_sites);
    free(inserter);
}

static void forget_positions(Inserter *inserter) {
    filter_clear(&inserter->filter);
    inserter->listed = 0;
}

void insertion_begin(Inserter *inserter, double limit) {
    inserter->best = (Insertion){.delta = limit};
    forget_positions(inserter);
}

void insertion_scan_all(Inserter *inserter, Route *routes, const List *listed, int site) {
    if (network_is_constant_time(inserter->workspace->network))
        filter_add(&inserter->filter, inserter->workspace, routes, listed, site);
    else
        for (int r = 0; r < listed->count; r++)
            shortlist_scan(inserter, &routes[listed->items[r]], site, 0);
}

static bool has_room_for(const Inserter *inserter, const Route *route, int site) {
    return route_may_take(route, &inserter->workspace->network->sites[site]);
}

void insertion_scan(Inserter *inserter, Route *route, int site) {
    if (has_room_for(inserter, route, site))
        insertion_scan_all(inserter, route, &(List){(int[]){0}, 1}, site);
}

void insertion_scan_end(Inserter *inserter, Route *route, int site) {
    if (!has_room_for(inserter, route, site))
        return;
    if (network_is_constant_time(inserter->workspace->network))
        filter_add_candidate(&inserter->filter, &(Candidate){-INFINITY, route, route->size - 2, site});
    else
        shortlist_scan(inserter, route, site, route->size - 2);
}

void insertion_resolve(Inserter *inserter) {
    if (!network_is_constant_time(inserter->workspace->network))
        general_insert(inserter);
    else if (inserter->workspace->penalties.on)
        penalised_insert(inserter, &inserter->filter);
    else
        constant_time_insert(inserter, &inserter->filter);
    forget_positions(inserter);
}

void insertion_resolve_by(Inserter *inserter, double (*key)(Inserter *inserter, const Candidate *candidate)) {
    enum { MOST_TRIED = 8, MOST_NOTED = 100, MOST_PENALISED = 10 };
    bool constant = network_is_constant_time(inserter->workspace->network);
    Candidate noted[MOST_NOTED];
    int count = inserter->listed, tried = 0, most = inserter->workspace->penalties.on ? MOST_PENALISED : MOST_NOTED;
    memcpy(noted, inserter->shortlist, (size_t)count * sizeof *noted);
    while (count < most && filter_take(&inserter->filter, inserter->best.delta, &noted[count]))
        count++;
    forget_positions(inserter);
    Ranked order[MOST_TRIED];
    for (int i = 0; i < count; i++)
        tried = ranked_offer(order, tried, MOST_TRIED, (Ranked){key(inserter, &noted[i]), i});
    for (int i = 0; i < tried && !inserter->best.route; i++) {
        if (constant)
            filter_add_candidate(&inserter->filter, &noted[order[i].item]);
        else
            inserter->shortlist[inserter->listed++] = noted[order[i].item];
        insertion_resolve(inserter);
    }
}

void insertion_try_alone(Inserter *inserter, Route *empty, int site) {
    const VehicleType *type = empty->type;
    double least = type->fixed + leg_between(type, type->start, site).value + leg_between(type, site, type->end).value;
    if (least >= inserter->best.delta)
        return;
    const SingleRoute *single = single_route_for(inserter->single_routes, inserter->workspace, type, site);
    inserter_try_tour(inserter, empty, &single->tour, single->value);
}
