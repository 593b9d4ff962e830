/* What each evaluator provides. evaluation.c chooses one for each vehicle type; operators never see which. */
#pragma once

#include "common/evaluate/route.h"

typedef double SplicePrice(Workspace *workspace, Route *head, Splice splice, Route *tail);

typedef struct {
    size_t label_size; /* of one stop. A label begins with Bounds */
    /* Sets the labels at the route's start and end. */
    void (*label_ends)(Route *route);
    /* Brings the labels and the route's value up to date. The stops strictly between `from` and `to` are new, and have
     * their legs. */
    void (*refresh)(Workspace *workspace, Route *route, int from, int to);
    /* As route_price. If it is NULL, the joined tour is priced. */
    SplicePrice *price;
    /* As route_estimate. It is NULL if nothing is cheaper than the price. */
    SplicePrice *estimate;
    /* As tour_price. If it is NULL, the tour is driven. */
    double (*price_tour)(Workspace *workspace, const Tour *tour);
} Evaluator;
