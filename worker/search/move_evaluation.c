#include "worker/search/move_evaluation.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "proto/operators.h"

void move_evaluation_init(MoveEvaluation *evaluation, SearchState *state) {
    *evaluation = (MoveEvaluation){.state = state};
    for (int i = 0; i < 2; i++) {
        evaluation->tours[i].sites = allocate(2 * (size_t)state->network->most_stops, sizeof(int));
        evaluation->middles[i] = allocate(2 * (size_t)state->network->most_stops, sizeof(int));
    }
}

void move_evaluation_free(MoveEvaluation *evaluation) {
    for (int i = 0; i < 2; i++) {
        free(evaluation->tours[i].sites);
        free(evaluation->middles[i]);
    }
}

void move_evaluation_begin(MoveEvaluation *evaluation, double limit) {
    evaluation->limit = limit;
    evaluation->count = 0;
}

static int site_in(const Piece *piece, int position) {
    return piece->route ? piece->route->visits[position].site : position;
}

/* The change in value if the route's legs were all that counted, and it lost its whole surplus. A reversed piece is
 * taken to be as long as it was. */
static double bound(const MoveEvaluation *evaluation, const Rewrite *rewrite) {
    const Route *route = rewrite->route;
    double legs = 0;
    int at = NONE, stops = 0;
    for (const Piece *piece = rewrite->pieces; piece < rewrite->pieces + rewrite->count; piece++) {
        if (piece->first > piece->last)
            continue;
        if (at != NONE)
            legs += leg_between(route->type, at, site_in(piece, piece->reversed ? piece->last : piece->first)).value;
        if (piece->route)
            legs += piece->route->visits[piece->last].value - piece->route->visits[piece->first].value;
        at = site_in(piece, piece->reversed ? piece->first : piece->last);
        stops += piece->last - piece->first + 1;
    }
    if (stops == 2)
        return -route->value;
    if (!route->customers)
        return route->type->fixed + legs;
    return legs - route->visits[route->size - 1].value - route_surplus(evaluation->state->workspace, route);
}

/* A rewrite, as the evaluator takes it. */
typedef struct {
    Route *head, *tail;
    Splice splice;
    bool serves;
} SplicedRoute;

static bool has_customer(const Workspace *workspace, const Piece *piece) {
    for (int i = piece->first; i <= piece->last; i++)
        if (route_site(workspace, piece->route, i)->customer != NONE)
            return true;
    return false;
}

/* False if the vehicle cannot make one of the stops. */
static bool lay_out(const MoveEvaluation *evaluation, const Rewrite *rewrite, int *middle, SplicedRoute *spliced) {
    const Network *network = evaluation->state->network;
    const VehicleType *type = rewrite->route->type;
    const Piece *first = rewrite->pieces, *last = &rewrite->pieces[rewrite->count - 1];
    *spliced = (SplicedRoute){first->route,
                              last->route,
                              {first->last, last->first, middle, 0},
                              has_customer(evaluation->state->workspace, first) ||
                                  has_customer(evaluation->state->workspace, last)};
    for (const Piece *piece = first + 1; piece < last; piece++) {
        for (int i = piece->first; i <= piece->last; i++) {
            int index = site_in(piece, piece->reversed ? piece->first + piece->last - i : i);
            if (!vehicle_type_may_visit(type, index))
                return false;
            spliced->serves = spliced->serves || network->sites[index].customer != NONE;
            middle[spliced->splice.count++] = index;
        }
    }
    return true;
}

static double price(Workspace *workspace, const SplicedRoute *spliced, bool exactly) {
    if (!spliced->serves)
        return 0;
    return (exactly ? route_price : route_estimate)(workspace, spliced->head, spliced->splice, spliced->tail);
}

static double limit_now(const MoveEvaluation *evaluation) {
    for (int i = 0; evaluation->tabu && i < 2; i++)
        if (evaluation->marks[i] != NONE && evaluation->tabu[evaluation->marks[i]] > evaluation->step)
            return min(evaluation->limit, evaluation->aspiration);
    return evaluation->limit;
}

static void keep(MoveEvaluation *evaluation, int count, double delta) {
    evaluation->count = count;
    evaluation->limit = delta;
    memcpy(evaluation->kept_marks, evaluation->marks, sizeof evaluation->marks);
}

void move_propose(MoveEvaluation *evaluation, const Rewrite *first, const Rewrite *second) {
    Workspace *workspace = evaluation->state->workspace;
    const Rewrite *rewrites[] = {first, second};
    int count = second ? 2 : 1;
    double limit = limit_now(evaluation), deltas[] = {bound(evaluation, first), second ? bound(evaluation, second) : 0},
           values[2] = {0};
    SplicedRoute spliced[2];
    workspace->work += 6L * count;
    if (deltas[0] + deltas[1] >= limit)
        return;
    for (int i = 0; i < count; i++)
        if (!lay_out(evaluation, rewrites[i], evaluation->middles[i], &spliced[i]))
            return;
    /* Where the evaluator can only estimate, a promising change is priced again, exactly. */
    bool estimates =
        route_has_estimates(workspace, first->route) && route_has_estimates(workspace, rewrites[count - 1]->route);
    for (int pass = estimates ? 0 : 1; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            values[i] = price(workspace, &spliced[i], pass);
            deltas[i] = values[i] - rewrites[i]->route->value;
            if (!(deltas[0] + deltas[1] < limit))
                return;
        }
    }
    for (int i = 0; i < count; i++) {
        evaluation->routes[i] = rewrites[i]->route;
        evaluation->tours[i] =
            route_joined_tour(spliced[i].head, spliced[i].splice, spliced[i].tail, evaluation->tours[i].sites);
        evaluation->values[i] = values[i];
    }
    keep(evaluation, count, deltas[0] + deltas[1]);
}

void move_propose_tour(MoveEvaluation *evaluation, Route *route, const Tour *tour, double value) {
    if (!(value - route->value < limit_now(evaluation)))
        return;
    memcpy(evaluation->tours[0].sites, tour->sites, (size_t)tour->size * sizeof(int));
    evaluation->tours[0].size = tour->size;
    evaluation->tours[0].departure = tour->departure;
    evaluation->routes[0] = route;
    evaluation->values[0] = value;
    keep(evaluation, 1, value - route->value);
}

void move_evaluation_apply(MoveEvaluation *evaluation) {
    Solution *solution = &evaluation->state->solution;
    for (int i = 0; i < evaluation->count; i++)
        if (!evaluation->routes[i]->customers)
            evaluation->routes[i] = solution_open_route(solution, evaluation->routes[i]->type);
    for (int i = 0; i < evaluation->count; i++) {
        solution_replace(solution, evaluation->routes[i], &evaluation->tours[i]);
        assert(fabs(evaluation->routes[i]->value - evaluation->values[i]) <=
               1e-6 + 1e-8 * evaluation->values[i] + penalty_noise(&solution->workspace->penalties));
    }
    evaluation->count = 0;
}

int move_find_partners(MoveEvaluation *evaluation, int site, const Route *route, int within, RouteStop *stops) {
    SearchState *state = evaluation->state;
    const Solution *solution = &state->solution;
    const int *neighbours = neighbours_of(&state->neighbours, site);
    int count = 0, own = state->network->sites[site].customer;
    for (int i = 0, seen = 0; i < state->neighbours.length && seen < MOST_PARTNERS; i++) {
        int customer = state->network->sites[neighbours[i]].customer;
        if (customer == own || solution->site_of[customer] != neighbours[i])
            continue;
        Route *other = solution_route_of(solution, customer);
        seen++;
        if (within == WITHIN_ANY || (other == route) == (within == WITHIN_ROUTE))
            stops[count++] = (RouteStop){other, solution_position(solution, customer)};
    }
    state->workspace->work += 2L * MOST_PARTNERS;
    return count;
}
