#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

/* Takes the stops `first` to `last` out of the route, and puts `piece` after the stop `to`. */
static void propose(MoveEvaluation *evaluation, Route *route, int first, int last, Piece piece, RouteStop to) {
    int after = to.position;
    if (to.route != route)
        move_propose(evaluation, REWRITE(to.route, head(to.route, after), piece, tail(to.route, after + 1)),
                     REWRITE(route, head(route, first - 1), tail(route, last + 1)));
    else if (after < first - 1)
        move_propose(
            evaluation,
            REWRITE(route, head(route, after), piece, span(route, after + 1, first - 1), tail(route, last + 1)), NULL);
    else if (after > last)
        move_propose(
            evaluation,
            REWRITE(route, head(route, first - 1), span(route, last + 1, after), piece, tail(route, after + 1)), NULL);
}

void move_relocate(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    RouteStop partners[MOST_PARTNERS];
    for (int p =
             move_find_partners(evaluation, route->visits[position].site, route, (int)with[MOVE_WITHIN], partners) - 1;
         p >= 0; p--) {
        /* The customer comes to stand behind its partner, or before it. */
        for (int more = 0; more < with[MOVE_LENGTH]; more++) {
            if (position + more < route->size - 1)
                propose(evaluation, route, position, position + more, span(route, position, position + more),
                        partners[p]);
            if (position - more > 0)
                propose(evaluation, route, position - more, position, span(route, position - more, position),
                        (RouteStop){partners[p].route, partners[p].position - 1});
        }
    }
}

void move_switch_place(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)with;
    const Network *network = evaluation->state->network;
    SiteRange sites = network_sites_of(network, route_site(evaluation->state->workspace, route, position)->customer);
    for (int site = sites.first; site < sites.end; site++) {
        if (site == route->visits[position].site || !site_is_available(evaluation->state, site))
            continue;
        RouteStop partners[MOST_PARTNERS];
        evaluation->marks[1] = site;
        move_propose(evaluation, REWRITE(route, head(route, position - 1), lone(site), tail(route, position + 1)),
                     NULL);
        for (int p = move_find_partners(evaluation, site, route, WITHIN_ANY, partners) - 1; p >= 0; p--) {
            propose(evaluation, route, position, position, lone(site), partners[p]);
            propose(evaluation, route, position, position, lone(site),
                    (RouteStop){partners[p].route, partners[p].position - 1});
        }
    }
}
