/* Optional customers. The plan skips one whose insertion would cost more than its penalty. Some pay only together with
 * their neighbours, and some are worth dropping only together, so iterations also try both for whole groups. These
 * steps are part of every strategy, and all their constants were set by judgement. */
#pragma once

#include "worker/search/state.h"

/* Now and then takes the place of a destroy operator: recalls a cluster of skipped customers, or drops a run of served
 * ones. False if it has not. */
bool optional_destroy(SearchState *state, int count);

/* After a destroy operator: recalls the skipped customers near those that it has removed. */
void optional_recall_near_pending(SearchState *state);

/* After a repair that has served all it could: skips those that it has placed and that do not pay. */
void optional_skip_unprofitable(SearchState *state);
