/* When jobs go to the store, and when they come back. Only jobs that have islands, or are about to, stay awake. */
#pragma once

#include "coordinator/lifecycle/registry.h"

/* Reads the records, and wakes the jobs that were running. */
bool persistence_recover(Coordinator *coordinator, Error *error);
/* Saves what has fallen due, and shelves idle jobs. Returns in how many seconds the next save does. */
double persistence_run(Coordinator *coordinator);
bool persistence_save(Coordinator *coordinator, Job *job, Error *error);
void persistence_save_all(Coordinator *coordinator);
/* A job that cannot be read fails. */
bool persistence_wake(Coordinator *coordinator, Job *job);
/* Drops whatever has not been saved. */
void persistence_shelve(Coordinator *coordinator, Job *job);
/* The best plan that is on disk, after saving a better one if that can be done. Adds nothing if there is none. */
bool persistence_read_plan(Coordinator *coordinator, Job *job, Buffer *plan, Error *error);
