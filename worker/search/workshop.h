/* What operators work with: the solution, the tools, and what the current iteration must achieve. */
#pragma once

#include "common/base/ranking.h"
#include "worker/search/neighbours.h"
#include "worker/search/solution.h"

/* A repair gives up once it can no longer meet this. */
typedef struct {
    double ceiling; /* on the value */
    int most_vehicles;
    int most_absent;    /* more may stay out only if ... */
    long absence_limit; /* ... their absences add up to less than this */
} Goal;

/* A destroy operator's wish for where a customer goes next. It is dropped if it cannot be met. */
typedef struct {
    int site; /* or NONE */
    bool avoid;
} Steer;

typedef struct {
    const Network *network;
    Evaluator *evaluator;
    Inserter *inserter;
    Random random;
    Neighbours neighbours;
    Solution solution;
    List customers; /* all but those that are proven impossible */
    const bool *impossible;
    bool counts_fleet; /* fewer vehicles outrank any value */
    Goal goal;
    long *absences; /* by customer: how long it has been outside the plan */
    Steer *steers;  /* by customer */
    List steered;
    Ranked *ranked; /* scratch, with room for every site */
    List nearby;    /* scratch: routes */
    int *last_seen; /* scratch, by route, after one for NONE */
    int *sites[2];  /* scratch, with room for a tour each */
    /* Tells a start that it has had its time. May be NULL. */
    bool (*brake)(void *context);
    void *brake_context;
} Workshop;

/* `impossible` is by site of a customer, or NULL. */
Workshop *workshop_new(const Network *network, const bool *impossible, uint64_t seed);
void workshop_free(Workshop *workshop);

/* A lower bound, from the capacity. */
int workshop_fewest_routes(const Workshop *workshop);

/* Where to aim a removal: the site of a random customer, often one that is out of the plan. */
int workshop_random_site(Workshop *workshop);
/* A random other site of the same customer, which must have several. */
int workshop_other_option(Workshop *workshop, int site);
/* Longer routes are picked no more often than short ones. NULL if there are none. */
Route *workshop_random_route(Workshop *workshop);

/* The routes with customers that are worth trying for `site`; in a small plan, all of them. */
const List *workshop_routes_near(Workshop *workshop, int site);
/* Lists in `nearby` the routes with room for `site`: all of them if they are few or `all` is set, and else the near
 * ones. Returns whether it is all. */
bool workshop_list_hosts(Workshop *workshop, int site, bool all);

static inline bool workshop_must_stop(const Workshop *workshop) {
    return workshop->brake && workshop->brake(workshop->brake_context);
}

/* Whether the goal and the fleet allow another route of that vehicle type. */
static inline bool workshop_may_open(const Workshop *workshop, int type) {
    return workshop->solution.vehicles < workshop->goal.most_vehicles && workshop->solution.vehicles_left[type] > 0;
}

/* As solution_replace, but an infeasible tour first has its stations placed anew. */
void workshop_install(Workshop *workshop, Route *route, const Tour *tour);

void workshop_steer(Workshop *workshop, int site, bool avoid);
void workshop_clear_steers(Workshop *workshop);

/* Negative if `a` is the better standing, 0 if they differ only by rounding. */
int workshop_compare(const Workshop *workshop, Standing a, Standing b);
