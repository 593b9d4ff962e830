/* A job's best plan, which has passed the checker and only improves, and how it came about. */
#pragma once

#include "common/model/check.h"
#include "common/route/diagnose.h"
#include "common/route/tour.h"

/* A plan's origin, if that is no island's number. The empty plan is from nowhere. The store holds these. */
enum { FROM_MERGE = -1, FROM_NOWHERE = -2, FROM_FORMER_TASK = -3, FROM_SUBPROBLEMS = -4, FROM_INITIAL = -5 };

enum { MOST_MILESTONES = 400 };

/* A new best plan. */
typedef struct {
    double seconds; /* by the job's clock */
    int origin;
    int64_t subproblems; /* that had come back by then */
    Score score;
} Milestone;

/* A zeroed one holds no plan. */
typedef struct {
    Tours tours;
    Plan plan;
    long serial; /* counts the plans that it has held */
    int origin;
    double found_at;
    Diagnosis diagnosis;
    Milestone *milestones;
    int milestone_count;
} BestPlan;

static inline bool best_exists(const BestPlan *best) { return best->serial > 0; }
static inline const Score *best_score(const BestPlan *best) { return &best->plan.totals.score; }

/* Keeps a checked plan of these tours if it is the best so far, and then takes it over. Returns whether it has. */
bool best_offer(BestPlan *best, const Network *network, const Tours *tours, Plan *plan, Milestone milestone);
void best_free(BestPlan *best);

/* When one of its tours leaves in the plan, where that has been settled. */
static inline double best_departure(const BestPlan *best, int tour) {
    return best->plan.route_count == best->tours.count ? best->plan.routes[tour].stops->departure
                                                       : best->tours.items[tour].departure;
}
