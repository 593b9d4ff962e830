#include "common/evaluate/insertion.h"

#include <stdlib.h>

#include "common/base/ranking.h"
#include "common/evaluate/constant_time/insertion.h"
#include "common/evaluate/general/insertion.h"
#include "common/evaluate/general/shortlist.h"
#include "common/evaluate/penalised/insertion.h"
#include "common/evaluate/queries.h"
#include "common/evaluate/single_route.h"

Inserter *inserter_new(Workspace *workspace, Random *random) {
    size_t stops = (size_t)workspace->network->most_stops;
    Inserter *inserter = allocate(1, sizeof *inserter);
    inserter->workspace = workspace;
    inserter->random = random;
    filter_init(&inserter->constant_time_positions);
    filter_init(&inserter->general_positions);
    inserter->best_sites = allocate(stops, sizeof(int));
    inserter->trial_sites = allocate(TRIAL_DEPTH * stops, sizeof(int));
    inserter->single_routes = single_routes_new();
    return inserter;
}

void inserter_free(Inserter *inserter) {
    if (!inserter)
        return;
    single_routes_free(inserter->single_routes);
    filter_free(&inserter->constant_time_positions);
    filter_free(&inserter->general_positions);
    free(inserter->best_sites);
    free(inserter->trial_sites);
    free(inserter);
}

static void forget_positions(Inserter *inserter) {
    if (inserter->constant_time_positions.count)
        filter_clear(&inserter->constant_time_positions);
    if (inserter->general_positions.count)
        filter_clear(&inserter->general_positions);
    inserter->listed = 0;
}

void insertion_begin(Inserter *inserter, double limit) {
    inserter->best = (Insertion){.delta = limit};
    forget_positions(inserter);
}

static InsertionFilter *filter_for(Inserter *inserter, const Route *route) {
    return route->type->constant_time ? &inserter->constant_time_positions : &inserter->general_positions;
}

void insertion_scan_all(Inserter *inserter, Route *routes, const List *listed, int site) {
    bool one_type = inserter->workspace->network->usable_count == 1;
    for (int first = 0, next; first < listed->count; first = next) {
        const Route *route = &routes[listed->items[first]];
        next = one_type ? listed->count : first + 1;
        while (next < listed->count && routes[listed->items[next]].type == route->type)
            next++;
        filter_add(filter_for(inserter, route), inserter->workspace, routes,
                   (List){listed->items + first, next - first}, site);
    }
}

void insertion_scan(Inserter *inserter, Route *route, int site) {
    if (route_may_take(inserter->workspace, route, site))
        insertion_scan_all(inserter, route, &(List){(int[]){0}, 1}, site);
}

void insertion_scan_end(Inserter *inserter, Route *route, int site) {
    if (route_may_take(inserter->workspace, route, site))
        filter_add_candidate(filter_for(inserter, route), &(Candidate){-INFINITY, route, route->size - 2, site});
}

/* The constant-time evaluator goes first, since its best insertion spares the general one some drives. */
void insertion_resolve(Inserter *inserter) {
    if (inserter->constant_time_positions.count)
        (inserter->workspace->penalties.on ? penalised_insert
                                           : constant_time_insert)(inserter, &inserter->constant_time_positions);
    if (inserter->general_positions.count || inserter->listed)
        general_insert(inserter);
    forget_positions(inserter);
}

void insertion_resolve_by(Inserter *inserter, double (*key)(Inserter *inserter, const Candidate *candidate)) {
    enum { MOST_TRIED = 8, MOST_NOTED = 100, MOST_PENALISED = 10 };
    Candidate noted[LONGEST_SHORTLIST + MOST_NOTED];
    int count = 0, tried = 0;
    while (count < shortlist_length(inserter) && shortlist_take(inserter, &noted[count]))
        count++;
    int most = count + (inserter->workspace->penalties.on ? MOST_PENALISED : MOST_NOTED);
    while (count < most && filter_take(&inserter->constant_time_positions, inserter->best.delta, &noted[count]))
        count++;
    forget_positions(inserter);
    Ranked order[MOST_TRIED];
    for (int i = 0; i < count; i++)
        tried = ranked_offer(order, tried, MOST_TRIED, (Ranked){key(inserter, &noted[i]), i});
    for (int i = 0; i < tried && !inserter->best.route; i++) {
        const Candidate *candidate = &noted[order[i].item];
        if (candidate->route->type->constant_time)
            filter_add_candidate(&inserter->constant_time_positions, candidate);
        else
            shortlist_add(inserter, *candidate);
        insertion_resolve(inserter);
    }
}

void insertion_try_alone(Inserter *inserter, Route *empty, int site) {
    const VehicleType *type = empty->type;
    double least = type->fixed + leg_between(type, type->start, site).value + leg_between(type, site, type->end).value;
    if (least >= inserter->best.delta || !vehicle_type_may_visit(type, site))
        return;
    const SingleRoute *single = single_route_for(inserter->single_routes, inserter->workspace, type, site);
    inserter_try_tour(inserter, empty, &single->tour, single->value);
}
