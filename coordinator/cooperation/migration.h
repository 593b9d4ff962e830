/* The exchange with islands that keep a plan of their own. They never wait for it. */
#pragma once

#include "coordinator/cooperation/state.h"

/* Takes in the island's best plan and its routes. False if the plan was rejected. */
bool migration_take_report(Cooperation *cooperation, int island, const Message *report);
/* Chooses the island's migrant, if it should have one, and its parents. */
void migration_prepare_answer(Cooperation *cooperation, int island);
/* The plan that the island starts a task from, as a view whose `items` are to be freed. */
Tours migration_first_plan(Cooperation *cooperation, int island);
