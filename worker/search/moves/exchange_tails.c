#include "worker/search/operators.h"

/* Exchanges what follows stop `i` of `a` and stop `j` of `b`. */
static void propose(MoveEvaluation *evaluation, Route *a, int i, Route *b, int j) {
    move_propose(evaluation, REWRITE(a, head(a, i), tail(b, j + 1)), REWRITE(b, head(b, j), tail(a, i + 1)));
}

void move_exchange_tails(MoveEvaluation *evaluation, Route *route, int position, const double *with) {
    (void)with;
    SearchState *state = evaluation->state;
    /* An exchange with an empty route splits this one. */
    if (position < route->size - 2 && state_may_open(state, route->type))
        propose(evaluation, route, position, &state->solution.empty_routes[route->type->index], 0);
    RouteStop partners[MOST_PARTNERS];
    for (int p = move_find_partners(evaluation, route->visits[position].site, route, WITHIN_OTHERS, partners) - 1;
         p >= 0; p--) {
        if (partners[p].route->type != route->type)
            continue;
        evaluation->marks[1] = partners[p].route->visits[partners[p].position].site;
        propose(evaluation, route, position, partners[p].route, partners[p].position - 1);
        propose(evaluation, route, position - 1, partners[p].route, partners[p].position);
    }
}
