/* Puts some neighbouring routes of another plan in the place of the plan's own routes there, after the selective route
 * exchange of Nagata and Kobayashi (2010). The two sets of routes need not serve the same customers. */
#pragma once

#include "worker/search/state.h"

/* Feasible routes that share no customer. They need not serve everyone. */
typedef struct {
    Tours tours;
    int *route_of; /* by customer, or NONE */
} Parent;

/* Of tours from outside, keeps those that the search could use. */
Parent parent_new(const SearchState *state, const Tours *tours);
void parent_free(Parent *parent);

/* Makes the exchange around a random customer. Those that only the replaced routes served become pending. False if it
 * found none to make, or has used more vehicles or locker slots than there are; the caller then undoes it. */
bool route_crossover(SearchState *state, const Parent *parent);
