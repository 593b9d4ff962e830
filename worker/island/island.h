/* An island: a thread that searches a problem, or one subproblem after another, and reports every round. It never
 * touches a socket; the functions here are for the worker's main thread. */
#pragma once

#include "proto/strategy.h"
#include "worker/instance.h"

typedef struct Island Island;

/* What `assign` points to must outlive it. `began` is the clock's time from which the budget runs. The island raises
 * the event `wake` when it has a report. NULL if no thread can be had. */
Island *island_start(const Instance *instance, const Strategy *strategy, const Message *assign, const Tours *plan,
                     double began, int wake);

/* Takes the newest report as an encoded message, if there is one that has not been taken. */
bool island_take_report(Island *island, Buffer *encoded);

/* Passes on the coordinator's answer to a round: its parents; a plan, or no tours; and a strategy, or NULL. */
void island_migrate(Island *island, const Message *answer, const Tours *plan, const Strategy *strategy);

/* Passes on the answer to a round of a divided job. If that is news, takes over what the message points to. */
bool island_give_subproblem(Island *island, Message *subproblem, const Strategy *strategy);

/* The seconds for which it has been seen to take no step, although it had work. */
double island_standstill(Island *island);

/* Asks for a last report now. It is marked as final only if `finished`; else the work is being handed back. */
void island_halt(Island *island, bool finished);

/* Waits for a halted island's thread to end. */
void island_join(Island *island);
/* Halts and joins it first, if need be. */
void island_free(Island *island);
