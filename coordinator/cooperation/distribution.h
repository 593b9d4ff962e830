/* The exchange with the islands of a divided job: subproblems of the population's plans go out and come back, and now
 * and then the leading plan is offered as the job's best. */
#pragma once

#include "coordinator/cooperation/state.h"

/* Closes the island's subproblem with the plan in its report. False if that was rejected. `iterations` are those that
 * it took. */
bool distribution_take_report(Cooperation *cooperation, int island, const Message *report, int64_t iterations);
/* Opens a subproblem for the island, and gives it that number. False if there is none now. */
bool distribution_prepare_answer(Cooperation *cooperation, int island, int64_t number);
/* Closes the island's subproblem unchanged, if it has one. */
void distribution_recall(Cooperation *cooperation, int island);

/* Offers the leading plan if that is due. */
void distribution_offer_if_due(Cooperation *cooperation);
/* Offers the leading plan now, if it is better than the best. */
void distribution_offer_leader(Cooperation *cooperation);
/* Whether nobody can be served, so that there is nothing to work on. */
bool distribution_is_spent(const Cooperation *cooperation);
