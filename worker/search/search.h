/* One island's search: a first plan, attempts at a smaller fleet, and annealing. It knows nothing of clocks or sockets;
 * its caller says how far the budget has been used.
 *
 * An island that keeps its own plan anneals in cycles, and starts afresh when they no longer help. One that has taken
 * over a subproblem goes through the same phases once, at the temperature that the coordinator's schedule gives. */
#pragma once

#include "proto/message.h"
#include "worker/search/fleet_attempt.h"

typedef enum { PHASE_BUILD, PHASE_MINIMISE_FLEET, PHASE_CATCH_UP, PHASE_ANNEAL } Phase;

typedef struct {
    Alns alns;
    Phase phase;
    bool on_schedule; /* it has taken over a subproblem */
    Instructions instructions;
    double temperature; /* on the schedule */
    Parent parents[MOST_PARENTS];
    int parent_count, crossovers_tried;
    double progress;
    /* When the phase began. */
    double first_progress;
    long first_iteration;
    bool started;
    int unplaced; /* while building: customers that found no place */
    FleetAttempt fleet;
    /* While annealing. */
    double short_leg; /* the scale of the last temperature */
    double reheat;    /* a factor on the strategy's heat */
    double warmth;    /* a further one, for this cycle */
    int cycles;
    Standing cycle_start;
    long renewed_at;  /* the iteration at which the budget began */
    Snapshot former;  /* the best plan from before the last fresh start */
    Snapshot migrant; /* held until the search is ready for it */
    bool recombined;  /* that has become better than it came, and so nobody else has it */
    long adoptions;
    double adoption_gain;
} Search;

/* What searches have done, for an island's reports. */
typedef struct {
    int64_t iterations, adoptions, crossovers;
    double adoption_gain, crossover_gain;
    Tally tallies[MOST_OPERATORS]; /* by index in OPERATORS */
} SearchCounts;

/* `impossible` is by site of a customer, or NULL. */
Search *search_new(const Network *network, const bool *impossible, const Strategy *strategy, uint64_t seed);
void search_free(Search *search);

/* Does one iteration, or a part of the first plan. `progress` is the share of the budget that is used. If it
 * falls, a new budget has begun. */
void search_step(Search *search, double progress);

/* Goes on with that strategy, if it is another than the present one. */
void search_follow(Search *search, const Strategy *strategy);
/* Replaces the plans that it crosses its own with. They may be anything; it keeps the routes that are feasible. */
void search_set_parents(Search *search, const Parents *parents);

/* Forgets its plans, and begins a subproblem's budget from feasible tours, which may be none. It then builds a plan,
 * with the strategy's start if `own_start`. */
void search_take_over(Search *search, const Tours *tours, const Instructions *instructions, bool own_start);
/* The result of that, to be freed. The plan is annealed across many subproblems, so this is where it stands, and its
 * best only late in the cooling or if `best` is set. */
Tours search_hand_back(Search *search, bool best);

SearchCounts search_counts_after(const Search *search, const SearchCounts *earlier);

/* The best plan that it has found, adopted or recombined. */
const Snapshot *search_best(const Search *search);

/* Whether there is nothing left to decide: the problem has no customer that could be served. */
bool search_is_trivial(const Search *search);

/* Offers a feasible plan from elsewhere. It is adopted late in the budget, or once this search has failed to match its
 * customers and fleet; with time for only a few cycles, as soon as this search is clearly behind it. */
void search_offer(Search *search, const Tours *tours);
