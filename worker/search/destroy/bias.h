/* Removal by rank, for operators that score customers. */
#pragma once

#include "worker/search/state.h"

/* Removes `count` of the first `length` customers in state->ranked, preferring low keys: each pick is at
 * the fraction u^bias of those that are left, for a uniform u. */
void remove_ranked(SearchState *state, int length, int count, double bias);

/* The value of the legs that the route would save without its stops `first` to `last`. */
static inline double stops_detour(const Route *route, int first, int last) {
    const Visit *before = &route->visits[first - 1], *after = &route->visits[last + 1];
    return after->value - before->value - leg_between(route->type, before->site, after->site).value;
}
