/* A worker's tasks: each an island, from its assignment until the coordinator revokes it. */
#pragma once

#include "common/model/problem_cache.h"
#include "proto/transport/link.h"

/* Set the first four, and zero the rest. */
typedef struct {
    Link *link;
    Log log;
    int wake; /* the event that an island raises when it has a report, and a loader when it is done */
    ProblemCache *cache;
    struct Task *items;
    int count;
    struct Loader **loaders;
    int loader_count;
} Tasks;

/* Of the types assign, problem, migrate, part, halt and revoke. May take over what the message points to. */
void tasks_receive(Tasks *tasks, Message *message);

/* After `wake`: starts the islands whose problem is ready, and forwards reports. */
void tasks_attend(Tasks *tasks);
/* Repeats whatever may have been lost. */
void tasks_repeat(Tasks *tasks);

/* The tasks' numbers, to be freed. */
int64_t *tasks_numbers(const Tasks *tasks);
/* The job of an island that has not taken a step for that long, or NULL. */
const char *tasks_find_stuck(Tasks *tasks, double seconds);

/* Stops every island, and sends its last report. */
void tasks_hand_back(Tasks *tasks);
void tasks_drop_all(Tasks *tasks);
