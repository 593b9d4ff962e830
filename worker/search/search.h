/* The course of one island's search: a first plan, attempts at a smaller fleet, cycles of annealing, and a fresh
 * start when they no longer help. It knows nothing of clocks or sockets; its caller says how far the budget has been
 * used. */
#pragma once

#include "worker/search/alns.h"

typedef enum { PHASE_BUILD, PHASE_SQUEEZE, PHASE_CATCH_UP, PHASE_ANNEAL } Phase;

typedef struct {
    Alns alns;
    Phase phase;
    double progress;
    /* When the phase began. */
    double first_progress;
    long first_iteration;
    bool started;
    int skipped;       /* while building: customers that found no place */
    int fewest_routes; /* a lower bound, from the capacity */
    /* While squeezing. */
    Snapshot roomy; /* the last plan that had a place for everyone it could */
    int target, fewest_absent;
    double squeezed; /* the share of the budget spent on it so far */
    bool hopeless;   /* the last attempt did not come close */
    /* While annealing. */
    double short_leg; /* the scale of the last temperature */
    double reheat;    /* a factor on the strategy's heat */
    double warmth;    /* a further one, for this cycle */
    int cycles;
    Standing cycle_start;
    long renewed_at;  /* the iteration at which the budget began */
    Snapshot former;  /* the best plan from before the last fresh start */
    Snapshot migrant; /* held until the search is ready for it */
    long adoptions;
} Search;

/* `impossible` is by site of a customer, or NULL. */
Search *search_new(const Network *network, const bool *impossible, const Strategy *strategy, uint64_t seed);
void search_free(Search *search);

/* Does one iteration, or a part of the first plan. `progress` is the share of the budget that is used. If it
 * falls, a new budget has begun. */
void search_step(Search *search, double progress);

/* The best plan that it has found or adopted. */
const Snapshot *search_best(const Search *search);

/* Whether there is nothing left to decide: the problem has no customer that could be served. */
bool search_is_trivial(const Search *search);

/* Offers a feasible plan from elsewhere. It is adopted late in the budget, or once this search has failed to match its
 * customers and fleet; with time for only a few cycles, as soon as this search is clearly behind it. */
void search_offer(Search *search, const Tours *tours);
