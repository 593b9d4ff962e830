/* Plans and routes that are offered to a job. Each is checked before it is kept. */
#pragma once

#include "coordinator/cooperation/state.h"

/* Keeps a plan from outside the population as the best if it is, and lets it join the population. False if it breaks a
 * rule. `score` may be NULL. */
bool offer_plan(Cooperation *cooperation, const Tours *tours, int origin, Score *score);
/* Keeps the plan that an individual has now as the best, if it is. */
void offer_individual(Cooperation *cooperation, const Individual *individual);
/* Starts a job that has just woken from a valid and checked plan, which it may take over. */
void offer_initial(Cooperation *cooperation, Plan *plan);
/* Puts a plan from the store back into the population, unless it breaks a rule. */
void offer_stored(Cooperation *cooperation, const Tours *tours, int origin);
/* Then adds the best plan, if it is better than all of those, as it is when it was saved later than they were. */
void offer_best_to_population(Cooperation *cooperation);

/* Offers the best plan once more, with its ties broken. */
void offer_best_with_ties_broken(Cooperation *cooperation);

/* Collects a route of a plan of that rank, if the job merges. */
void offer_route(Cooperation *cooperation, const Tour *tour, Rank rank, int origin);

void offer_log_rejection(const Cooperation *cooperation, int origin, const Violations *violations);
