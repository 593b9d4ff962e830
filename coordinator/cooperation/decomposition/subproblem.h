/* A region of a plan as a small problem, with its own routes and its own amount of each shared limit. While it is open,
 * no other subproblem of that plan has any of them. */
#pragma once

#include "common/model/check.h"
#include "coordinator/cooperation/decomposition/region.h"
#include "proto/message.h"

typedef struct {
    struct Individual *owner;
    SubproblemSpec spec;
    Tours tours;   /* in the small problem's numbers */
    List routes;   /* in the plan */
    List sites;    /* for each site of the small problem, that of the whole */
    Rank left_out; /* of its customers that are in no route */
    List limits;   /* rising: the shared limits that its sites take of */
    List amounts;  /* by those: how much it may use */
    List extra;    /* ... and how much of that was spare */
    int cell;      /* or NONE */
} Subproblem;

/* Marks the region's customers as out, and sets their share of what is spare aside. */
Subproblem *subproblem_open(WorkingPlan *plan, const Region *region);
/* Frees it. Valid tours, in the whole problem's numbers, replace its routes; with NULL these stay as they were. */
void subproblem_close(Subproblem *subproblem, WorkingPlan *plan, const Tours *tours);

/* Where its `limits` have the one that a site of the whole problem takes of, or NONE. */
static inline int subproblem_find_limit(const Subproblem *subproblem, const Network *whole, int site) {
    int limit = limit_at(whole, site);
    return limit == NONE ? NONE : list_find(&subproblem->limits, limit);
}

/* Whether tours in the small problem's numbers are a valid plan of it. Sets their score if so. */
bool subproblem_check(const Subproblem *subproblem, const Network *whole, const Tours *tours, Score *score,
                      Violations *violations);
/* Such tours in the whole problem's numbers. To be freed. */
Tours subproblem_to_whole(const Subproblem *subproblem, const Tours *tours);
/* The routes of another plan that lie mostly within it, in its numbers and without the stops that it lacks. They need
 * not be feasible any more. To be freed. */
Tours subproblem_restrict(const Subproblem *subproblem, const WorkingPlan *other);

/* Whether its routes are long, and bounded by their load. One route less is then often shorter, but annealing does not
 * get there: it spreads the free room over all routes. */
bool subproblem_has_long_full_routes(const Subproblem *subproblem, const Network *network);
