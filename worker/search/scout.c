#include "worker/search/scout.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "proto/operators.h"

void scout_init(Scout *scout, Workshop *workshop) {
    *scout = (Scout){.workshop = workshop};
    for (int i = 0; i < 2; i++) {
        scout->tours[i].sites = allocate(2 * (size_t)workshop->network->most_stops, sizeof(int));
        scout->middles[i] = allocate(2 * (size_t)workshop->network->most_stops, sizeof(int));
    }
}

void scout_free(Scout *scout) {
    for (int i = 0; i < 2; i++) {
        free(scout->tours[i].sites);
        free(scout->middles[i]);
    }
}

void scout_begin(Scout *scout, double limit) {
    scout->limit = limit;
    scout->count = 0;
}

static int site_in(const Piece *piece, int position) {
    return piece->route ? piece->route->visits[position].site : position;
}

/* The change in value if the route's legs were all that counted, and it lost its whole surplus. A reversed piece is
 * taken to be as long as it was. */
static double bound(const Scout *scout, const Rewrite *rewrite) {
    const Route *route = rewrite->route;
    double legs = 0;
    int at = NONE, stops = 0;
    for (const Piece *piece = rewrite->pieces; piece < rewrite->pieces + rewrite->count; piece++) {
        if (piece->first > piece->last)
            continue;
        if (at != NONE)
            legs += network_leg(scout->workshop->network, route->fleet, at,
                                site_in(piece, piece->reversed ? piece->last : piece->first))
                        .value;
        if (piece->route)
            legs += piece->route->visits[piece->last].value - piece->route->visits[piece->first].value;
        at = site_in(piece, piece->reversed ? piece->first : piece->last);
        stops += piece->last - piece->first + 1;
    }
    if (stops == 2)
        return -route->value;
    if (!route->customers)
        return route->fleet->fixed + legs;
    return legs - route->visits[route->size - 1].value - route_surplus(scout->workshop->evaluator, route);
}

/* A rewrite, as the evaluator takes it. */
typedef struct {
    Route *head, *tail;
    Splice splice;
    bool serves;
} Joint;

static bool has_customer(const Evaluator *evaluator, const Piece *piece) {
    for (int i = piece->first; i <= piece->last; i++)
        if (route_site(evaluator, piece->route, i)->customer != NONE)
            return true;
    return false;
}

/* False if the vehicle cannot make one of the stops. */
static bool lay_out(const Scout *scout, const Rewrite *rewrite, int *middle, Joint *joint) {
    const Network *network = scout->workshop->network;
    const Fleet *fleet = rewrite->route->fleet;
    const Piece *first = rewrite->pieces, *last = &rewrite->pieces[rewrite->count - 1];
    *joint = (Joint){first->route,
                     last->route,
                     {first->last, last->first, middle, 0},
                     has_customer(scout->workshop->evaluator, first) || has_customer(scout->workshop->evaluator, last)};
    for (const Piece *piece = first + 1; piece < last; piece++) {
        for (int i = piece->first; i <= piece->last; i++) {
            int index = site_in(piece, piece->reversed ? piece->first + piece->last - i : i);
            const Site *site = &network->sites[index];
            if (site_is_station(site) ? !fleet->vehicle->electric : site->kind == SITE_RELOAD && index != fleet->reload)
                return false;
            joint->serves = joint->serves || site->customer != NONE;
            middle[joint->splice.count++] = index;
        }
    }
    return true;
}

static double price(Evaluator *evaluator, const Joint *joint, bool exactly) {
    if (!joint->serves)
        return 0;
    if (exactly || !joint->head->customers || !joint->tail->customers)
        return route_price(evaluator, joint->head, joint->splice, joint->tail);
    return route_estimate(evaluator, joint->head, joint->splice, joint->tail);
}

static double limit_now(const Scout *scout) {
    for (int i = 0; scout->tabu && i < 2; i++)
        if (scout->marks[i] != NONE && scout->tabu[scout->marks[i]] > scout->step)
            return min(scout->limit, scout->aspiration);
    return scout->limit;
}

static void keep(Scout *scout, int count, double delta) {
    scout->count = count;
    scout->limit = delta;
    memcpy(scout->kept_marks, scout->marks, sizeof scout->marks);
}

void scout_propose(Scout *scout, const Rewrite *first, const Rewrite *second) {
    Evaluator *evaluator = scout->workshop->evaluator;
    const Rewrite *rewrites[] = {first, second};
    int count = second ? 2 : 1;
    double limit = limit_now(scout), deltas[] = {bound(scout, first), second ? bound(scout, second) : 0},
           values[2] = {0};
    Joint joints[2];
    evaluator->work += 6L * count;
    if (deltas[0] + deltas[1] >= limit)
        return;
    for (int i = 0; i < count; i++)
        if (!lay_out(scout, rewrites[i], scout->middles[i], &joints[i]))
            return;
    /* Where the evaluator can only estimate, a promising change is priced again, exactly. */
    for (int pass = evaluator->penalties.on && evaluator->network->constant ? 0 : 1; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            values[i] = price(evaluator, &joints[i], pass);
            deltas[i] = values[i] - rewrites[i]->route->value;
            if (!(deltas[0] + deltas[1] < limit))
                return;
        }
    }
    for (int i = 0; i < count; i++) {
        scout->routes[i] = rewrites[i]->route;
        scout->tours[i] = route_joined_tour(joints[i].head, joints[i].splice, joints[i].tail, scout->tours[i].sites);
        scout->values[i] = values[i];
    }
    keep(scout, count, deltas[0] + deltas[1]);
}

void scout_propose_tour(Scout *scout, Route *route, const Tour *tour, double value) {
    if (!(value - route->value < limit_now(scout)))
        return;
    memcpy(scout->tours[0].sites, tour->sites, (size_t)tour->size * sizeof(int));
    scout->tours[0].size = tour->size;
    scout->tours[0].departure = tour->departure;
    scout->routes[0] = route;
    scout->values[0] = value;
    keep(scout, 1, value - route->value);
}

void scout_apply(Scout *scout) {
    Solution *solution = &scout->workshop->solution;
    for (int i = 0; i < scout->count; i++)
        if (!scout->routes[i]->customers)
            scout->routes[i] = solution_open_route(solution, scout->routes[i]);
    for (int i = 0; i < scout->count; i++) {
        solution_replace(solution, scout->routes[i], &scout->tours[i]);
        assert(fabs(scout->routes[i]->value - scout->values[i]) <=
               1e-6 + 1e-8 * scout->values[i] + penalty_noise(&solution->evaluator->penalties));
    }
    scout->count = 0;
}

int scout_partners(Scout *scout, int site, const Route *route, int within, Spot *spots) {
    Workshop *workshop = scout->workshop;
    const Solution *solution = &workshop->solution;
    const int *neighbours = neighbours_of(&workshop->neighbours, site);
    int count = 0, own = workshop->network->sites[site].customer;
    for (int i = 0, seen = 0; i < workshop->neighbours.length && seen < MOST_PARTNERS; i++) {
        int customer = workshop->network->sites[neighbours[i]].customer;
        if (customer == own || solution->site_of[customer] != neighbours[i])
            continue;
        Route *other = solution_route_of(solution, customer);
        seen++;
        if (within == WITHIN_ANY || (other == route) == (within == WITHIN_ROUTE))
            spots[count++] = (Spot){other, solution_position(solution, customer)};
    }
    workshop->evaluator->work += 2L * MOST_PARTNERS;
    return count;
}
