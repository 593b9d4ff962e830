/* One visit to a part of a large plan. The whole plan is annealed once, across many such visits, so a stint holds the
 * temperature that it is given and hands back where it stands, which is its best only late in the cooling. */
#pragma once

#include "proto/message.h"
#include "worker/search/alns.h"

typedef struct {
    Alns alns;
    Errand errand;
    int skipped; /* customers that found no place */
    bool built, squeezing;
    int target;     /* while squeezing: the most vehicles */
    Snapshot roomy; /* the plan from before that */
    double temperature;
} Stint;

/* The tours must be feasible. */
Stint *stint_new(const Network *network, const Strategy *strategy, const Tours *tours, Errand errand);
void stint_free(Stint *stint);

/* Does one iteration, or places some customers. False once the errand is done. */
bool stint_step(Stint *stint, double seconds);

/* With settled departures. To be freed. */
Tours stint_result(Stint *stint, bool best);
