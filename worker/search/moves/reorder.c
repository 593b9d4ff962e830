/* Moves that rearrange one route so that a customer and its partner become adjacent. */
#include "worker/search/operators.h"

static void propose_reversal(MoveEvaluation *evaluation, Route *route, int first, int last) {
    if (first < last)
        move_propose(evaluation,
                     REWRITE(route, head(route, first - 1), backwards(route, first, last), tail(route, last + 1)),
                     NULL);
}

void move_reverse(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)with;
    RouteStop partners[MOST_PARTNERS];
    for (int p = move_find_partners(evaluation, route->visits[position].site, route, WITHIN_ROUTE, partners) - 1;
         p >= 0; p--) {
        int early = imin(position, partners[p].position), late = imax(position, partners[p].position);
        evaluation->marks[1] = route->visits[partners[p].position].site;
        propose_reversal(evaluation, route, early + 1, late);
        propose_reversal(evaluation, route, early, late - 1);
    }
}

void move_three_opt(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)with;
    RouteStop partners[MOST_PARTNERS];
    for (int p = move_find_partners(evaluation, route->visits[position].site, route, WITHIN_ROUTE, partners) - 1;
         p >= 0; p--) {
        int at = partners[p].position;
        for (int last = at; at > position + 1 && last < route->size - 1; last++)
            move_propose(evaluation,
                         REWRITE(route, head(route, position), span(route, at, last), span(route, position + 1, at - 1),
                                 tail(route, last + 1)),
                         NULL);
    }
}
