/* The step that all repair operators share: one customer goes to its cheapest position. */
#pragma once

#include "worker/search/state.h"

/* Whether the customer's site is free to be used: it is not proven impossible, and its locker has room. */
bool site_is_available(const SearchState *state, int site);

/* Ranks positions by something other than their value: the lowest key is tried first. */
typedef double PositionRule(Inserter *inserter, const Candidate *candidate);

/* Inserts a customer that has been taken off the pending list, or skips it, or lists it as absent. False if the goal is
 * then out of reach. `rule` may be NULL. */
bool place_customer(SearchState *state, int customer, PositionRule *rule);

/* Gives the customer a new route of a random type, whatever that costs, if the goal allows one. */
bool place_customer_alone(SearchState *state, int customer);
