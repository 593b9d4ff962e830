/* A job's few best plans, kept different from each other so that migration spreads more than one idea. */
#pragma once

#include "common/route/tour.h"

enum { ELITE_SIZE = 8 };

/* A plan's origin, if that is no island's number. The empty plan is from nowhere. The store holds these. */
enum { FROM_MERGE = -1, FROM_NOWHERE = -2, FROM_FORMER_TASK = -3, FROM_PARTS = -4, FROM_INITIAL = -5 };

typedef struct {
    Tours tours;
    Score score;
    int origin;
    long serial;     /* counts the plans that were ever admitted, from 1 */
    int *successors; /* by customer: the next one on its route, or NONE */
} ElitePlan;

/* Best first. A zeroed set is empty. */
typedef struct {
    ElitePlan plans[ELITE_SIZE + 1];
    int count;
    long admitted;
} Elite;

/* Offers a checked plan. Of two plans that share nearly all their arcs, only the better stays. */
void elite_offer(Elite *elite, const Network *network, const Tours *tours, Score score, int origin);
void elite_free(Elite *elite);

/* The best plan of that origin, or NULL. */
const ElitePlan *elite_best_from(const Elite *elite, int origin);
