#include "worker/search/operators.h"
#include "worker/search/repair/place.h"

/* Takes the stops `first` to `last` out of the route, and puts `piece` after the stop `to`. */
static void propose(Scout *scout, Route *route, int first, int last, Piece piece, Spot to) {
    int after = to.position;
    if (to.route != route)
        scout_propose(scout, REWRITE(to.route, head(to.route, after), piece, tail(to.route, after + 1)),
                      REWRITE(route, head(route, first - 1), tail(route, last + 1)));
    else if (after < first - 1)
        scout_propose(
            scout, REWRITE(route, head(route, after), piece, span(route, after + 1, first - 1), tail(route, last + 1)),
            NULL);
    else if (after > last)
        scout_propose(
            scout, REWRITE(route, head(route, first - 1), span(route, last + 1, after), piece, tail(route, after + 1)),
            NULL);
}

void move_relocate(Scout *scout, Route *route, int position, const double *with) {
    Spot partners[MOST_PARTNERS];
    for (int p = scout_partners(scout, route->visits[position].site, route, (int)with[MOVE_WITHIN], partners) - 1;
         p >= 0; p--) {
        /* The customer comes to stand behind its partner, or before it. */
        for (int more = 0; more < with[MOVE_LENGTH]; more++) {
            if (position + more < route->size - 1)
                propose(scout, route, position, position + more, span(route, position, position + more), partners[p]);
            if (position - more > 0)
                propose(scout, route, position - more, position, span(route, position - more, position),
                        (Spot){partners[p].route, partners[p].position - 1});
        }
    }
}

void move_switch_place(Scout *scout, Route *route, int position, const double *with) {
    (void)with;
    const Network *network = scout->workshop->network;
    const Customer *customer =
        &network->problem->customers[route_site(scout->workshop->evaluator, route, position)->customer];
    for (int site = customer->first_option; site < customer->first_option + customer->option_count; site++) {
        if (site == route->visits[position].site || !site_is_available(scout->workshop, site))
            continue;
        Spot partners[MOST_PARTNERS];
        scout->marks[1] = site;
        scout_propose(scout, REWRITE(route, head(route, position - 1), lone(site), tail(route, position + 1)), NULL);
        for (int p = scout_partners(scout, site, route, WITHIN_ANY, partners) - 1; p >= 0; p--) {
            propose(scout, route, position, position, lone(site), partners[p]);
            propose(scout, route, position, position, lone(site), (Spot){partners[p].route, partners[p].position - 1});
        }
    }
}
