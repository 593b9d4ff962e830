#include "worker/search/operators.h"

/* Exchanges two runs of stops, unless one of them holds a route's start or end, or they overlap. */
static void propose(Scout *scout, Route *route, Piece ours, Route *other, Piece theirs) {
    if (theirs.first < 1 || ours.last >= route->size - 1 || theirs.last >= other->size - 1)
        return;
    scout->marks[1] = other->visits[theirs.first].site;
    if (route != other) {
        scout_propose(scout, REWRITE(route, head(route, ours.first - 1), theirs, tail(route, ours.last + 1)),
                      REWRITE(other, head(other, theirs.first - 1), ours, tail(other, theirs.last + 1)));
        return;
    }
    Piece early = ours.first < theirs.first ? ours : theirs, late = ours.first < theirs.first ? theirs : ours;
    if (early.last < late.first)
        scout_propose(scout,
                      REWRITE(route, head(route, early.first - 1), late, span(route, early.last + 1, late.first - 1),
                              early, tail(route, late.last + 1)),
                      NULL);
}

void move_exchange(Scout *scout, Route *route, int position, const double *with) {
    Spot partners[MOST_PARTNERS];
    for (int p = scout_partners(scout, route->visits[position].site, route, (int)with[MOVE_WITHIN], partners) - 1;
         p >= 0; p--) {
        Route *other = partners[p].route;
        int at = partners[p].position;
        /* The customer takes the place of its partner, or of what precedes or follows it. */
        propose(scout, route, span(route, position, position), other, span(other, at, at));
        propose(scout, route, span(route, position, position), other, span(other, at - 1, at - 1));
        for (int ours = 0; ours < with[MOVE_LENGTH]; ours++)
            for (int theirs = 0; theirs < with[MOVE_LENGTH]; theirs++)
                propose(scout, route, span(route, position, position + ours), other,
                        span(other, at + 1, at + 1 + theirs));
    }
}
