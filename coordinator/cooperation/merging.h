/* When a job merges, which region of which plan, and what becomes of the answer. */
#pragma once

#include "coordinator/cooperation/state.h"

/* Prepares a merge if one is due. `last` is whether the islands have finished. Returns in how many seconds the next is
 * due. */
double merging_prepare(Cooperation *cooperation, bool last);
/* The problem of a merge that is prepared, which from now on counts as running. */
const Partition *merging_start(Cooperation *cooperation);
/* Takes over the answer of a running merge. */
void merging_take_answer(Cooperation *cooperation, MergeAnswer answer);
/* For one that could not be run after all. */
void merging_give_up(Cooperation *cooperation);

/* In lockstep, whether the islands must wait for the answer before they go on. */
bool merging_is_awaited(const Cooperation *cooperation);
/* Applies an answer that has come. In lockstep it waits until the merge has had its time, unless `at_once`. */
void merging_apply(Cooperation *cooperation, bool at_once);
/* Drops a merge that is not running, and forgets when the next was due. */
void merging_reset(Cooperation *cooperation);
