#include "worker/search/operators.h"

/* Exchanges two runs of stops, unless one of them holds a route's start or end, or they overlap. */
static void propose(MoveEvaluation *evaluation, Route *route, Piece ours, Route *other, Piece theirs) {
    if (theirs.first < 1 || ours.last >= route->size - 1 || theirs.last >= other->size - 1)
        return;
    evaluation->marks[1] = other->visits[theirs.first].site;
    if (route != other) {
        move_propose(evaluation, REWRITE(route, head(route, ours.first - 1), theirs, tail(route, ours.last + 1)),
                     REWRITE(other, head(other, theirs.first - 1), ours, tail(other, theirs.last + 1)));
        return;
    }
    Piece early = ours.first < theirs.first ? ours : theirs, late = ours.first < theirs.first ? theirs : ours;
    if (early.last < late.first)
        move_propose(evaluation,
                     REWRITE(route, head(route, early.first - 1), late, span(route, early.last + 1, late.first - 1),
                             early, tail(route, late.last + 1)),
                     NULL);
}

void move_exchange(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    RouteStop partners[MOST_PARTNERS];
    for (int p =
             move_find_partners(evaluation, route->visits[position].site, route, (int)with[MOVE_WITHIN], partners) - 1;
         p >= 0; p--) {
        Route *other = partners[p].route;
        int at = partners[p].position;
        /* The customer takes the place of its partner, or of what precedes or follows it. */
        propose(evaluation, route, span(route, position, position), other, span(other, at, at));
        propose(evaluation, route, span(route, position, position), other, span(other, at - 1, at - 1));
        for (int ours = 0; ours < with[MOVE_LENGTH]; ours++)
            for (int theirs = 0; theirs < with[MOVE_LENGTH]; theirs++)
                propose(evaluation, route, span(route, position, position + ours), other,
                        span(other, at + 1, at + 1 + theirs));
    }
}
