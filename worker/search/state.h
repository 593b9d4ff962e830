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

/* A destroy operator's preference for where a customer goes next. It is dropped if it cannot be met. */
typedef struct {
    int site; /* or NONE */
    bool avoid;
} SitePreference;

typedef struct {
    const Network *network;
    Workspace *workspace;
    Inserter *inserter;
    Random random;
    Neighbours neighbours;
    Solution solution;
    List customers; /* all but those that are proven impossible */
    const bool *impossible;
    bool counts_fleet; /* fewer vehicles outrank any value */
    Goal goal;
    bool serves_all;             /* the present repair places optional customers whatever they cost */
    double *depot_distances;     /* by site of a customer: from the nearest start */
    long *absences;              /* by customer: how long it has been outside the plan */
    SitePreference *preferences; /* by customer */
    List preferring;
    Ranked *ranked;       /* scratch, with room for every site */
    Ranked *route_ranked; /* scratch, by stop of a route; only with optional customers */
    List nearby;          /* scratch: routes */
    int *last_seen;       /* scratch, by route, after one for NONE */
    int *sites[2];        /* scratch, with room for a tour each */
    /* Tells a start that it has had its time. May be NULL. */
    bool (*must_stop)(void *context);
    void *stop_context;
} SearchState;

/* `impossible` is by site of a customer, or NULL. */
SearchState *state_new(const Network *network, const bool *impossible, uint64_t seed);
void state_free(SearchState *state);

/* A lower bound, from the capacity. */
int state_fewest_routes(const SearchState *state);

/* Where to aim a removal: the site of a random customer, often one that is out of the plan. */
int state_random_site(SearchState *state);
/* A random other site of the same customer, which must have several. */
int state_other_option(SearchState *state, int site);
/* Longer routes are picked no more often than short ones. NULL if there are none. */
Route *state_random_route(SearchState *state);

/* The routes with customers that are worth trying for `site`; in a small plan, all of them. */
const List *state_routes_near(SearchState *state, int site);
/* Lists in `nearby` the routes with room for `site`: all of them if they are few or `all` is set, and else the near
 * ones. Returns whether it is all. */
bool state_list_routes_for(SearchState *state, int site, bool all);

static inline bool state_must_stop(const SearchState *state) {
    return state->must_stop && state->must_stop(state->stop_context);
}

/* Whether the goal and the fleet allow another route of that vehicle type. */
static inline bool state_may_open(const SearchState *state, const VehicleType *type) {
    return state->solution.vehicles < state->goal.most_vehicles &&
           limits_spare_vehicles(&state->solution.limits, type) > 0;
}

/* Reorders the first `count` customers of `ranked`: the higher priorities first, and the optional ones last. Equals
 * keep their order. */
void state_sort_by_importance(SearchState *state, int count);

/* As solution_replace, but an infeasible tour first has its stations placed anew. */
void state_install(SearchState *state, Route *route, const Tour *tour);

void state_prefer_site(SearchState *state, int site, bool avoid);
void state_clear_preferences(SearchState *state);

/* Negative if `a` is the better standing, 0 if they differ only by rounding. */
int state_compare(const SearchState *state, Standing a, Standing b);
