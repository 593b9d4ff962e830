#include "worker/search/operators.h"

/* Exchanges what follows stop `i` of `a` and stop `j` of `b`. */
static void propose(Scout *scout, Route *a, int i, Route *b, int j) {
    scout_propose(scout, REWRITE(a, head(a, i), tail(b, j + 1)), REWRITE(b, head(b, j), tail(a, i + 1)));
}

void move_exchange_tails(Scout *scout, Route *route, int position, const double *with) {
    (void)with;
    Workshop *workshop = scout->workshop;
    int type = route_vehicle(workshop->evaluator, route);
    /* An exchange with an empty route splits this one. */
    if (position < route->size - 2 && workshop_may_open(workshop, type))
        propose(scout, route, position, &workshop->solution.blanks[type], 0);
    Spot partners[MOST_PARTNERS];
    for (int p = scout_partners(scout, route->visits[position].site, route, WITHIN_OTHERS, partners) - 1; p >= 0; p--) {
        if (partners[p].route->fleet != route->fleet)
            continue;
        scout->marks[1] = partners[p].route->visits[partners[p].position].site;
        propose(scout, route, position, partners[p].route, partners[p].position - 1);
        propose(scout, route, position - 1, partners[p].route, partners[p].position);
    }
}
