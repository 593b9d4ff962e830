/* Which plans a divided job keeps: the laggards make way for copies of the leaders. */
#pragma once

#include "coordinator/cooperation/state.h"

/* Adds a plan: a copy of one of the leaders, or while there is none, one that is to be built. False if it cannot. */
bool selection_add_plan(Cooperation *cooperation);

/* Selects as is due, now that a subproblem with this share of a plan's customers has come back. While there are more
 * plans than `wanted`, and more than the islands can work on, laggards are also dropped. */
void selection_advance(Cooperation *cooperation, double share, int wanted);
