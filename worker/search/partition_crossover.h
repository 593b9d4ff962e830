/* Takes the better parts of one plan over into another. Two plans often differ in several places that have nothing to
 * do with each other: groups of routes that serve the same customers in both. Each such group can be taken or left on
 * its own, as in the partial transcription of Möbius, Freisleben, Merz and Schreiber (1999). */
#pragma once

#include "worker/search/snapshot.h"
#include "worker/search/state.h"

/* Both plans are feasible. Returns whether `plan` has become better; it stays as it is if either leaves a customer
 * out, or if the mix would need more vehicles or locker slots than there are. */
bool partition_crossover(const SearchState *state, Snapshot *plan, const Snapshot *parent);
