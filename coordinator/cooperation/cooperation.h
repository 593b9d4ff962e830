/* How a job's islands work together. It knows nothing of workers, sockets or the store, and reads the job's settings
 * and clock from its record. Islands are given by their numbers.
 *
 * The job has a population of plans, a collection of routes for the merge, and a portfolio of strategies. The islands
 * of a divided job get subproblems of those plans (distribution.h). Those of a small job keep a plan each
 * (migration.h). */
#pragma once

#include "coordinator/cooperation/state.h"

void cooperation_init(Cooperation *cooperation, const Problem *problem, const Record *record, Log log);
/* No merge may be running. */
void cooperation_free(Cooperation *cooperation);

/* For a job from the store whose islands still run, as they were told to by whichever version assigned them. */
void cooperation_set_divided(Cooperation *cooperation, bool divided);
/* Goes back to what the problem's size calls for. Only while no island has a task. */
void cooperation_restart(Cooperation *cooperation);
/* Adds islands until there are `count`. */
void cooperation_add_islands(Cooperation *cooperation, int count);

/* Fills in how the island is to search, in a message that assigns it. The `items` of its plan are to be freed. */
void cooperation_assign(Cooperation *cooperation, int island, Message *assign);
/* Keeps the island's counts, and takes back what it was working on. */
void cooperation_end_task(Cooperation *cooperation, int island);

/* Takes in a report. False if its plan was rejected. */
bool cooperation_take_report(Cooperation *cooperation, int island, const Message *report);
/* Whether the island has done the iterations of a budget that the coordinator keeps for it. */
bool cooperation_island_is_done(const Cooperation *cooperation, int island);

/* Decides on the answer to the report that was last taken in. False if the island has to wait, and then this is to be
 * called again. `number` is one that no subproblem has had. */
bool cooperation_prepare_answer(Cooperation *cooperation, int island, int64_t number);
static inline bool cooperation_island_waits(const Cooperation *cooperation, int island) {
    return cooperation->islands[island].wants_subproblem;
}
/* The island has repeated the report that was last taken in. If the answer was lost in a restart, it waits for another.
 */
void cooperation_take_repeat(Cooperation *cooperation, int island);
/* That answer, without its task and round. It borrows what it points to. False if there is none. */
bool cooperation_answer(const Cooperation *cooperation, int island, Message *answer);

/* Does what has fallen due, but for merging. False if there is nothing left to work on. */
bool cooperation_advance(Cooperation *cooperation);
/* Makes sure that the best plan is the best that the job has, however lately it was checked. */
void cooperation_update_best(Cooperation *cooperation);
/* Once no island has a task, and no merge is running. */
void cooperation_pause(Cooperation *cooperation);
