/* A job as the store holds it: MessagePack maps, to which a later version may add keys. */
#pragma once

#include "coordinator/lifecycle/job.h"

/* Strategies and operators are kept by name, since their order may change with a version. */
typedef struct {
    IslandTask task;
    IslandState state;
    const char *strategy, *first_strategy, *worker;
    OperatorCountList operators, earlier_operators;
} SavedIsland;

typedef struct {
    Cooperation cooperation; /* its plain numbers, and its lists of merges and milestones */
    SavedIsland *islands;
    int island_count;
} SavedSearch;

typedef struct {
    Tours tours;
    int origin;
} SavedPlan;

typedef struct {
    SavedPlan *items;
    int count;
} SavedPlans;

typedef struct {
    CollectedRoute *items;
    int count;
} SavedRoutes;

/* Of a Record, a SavedSearch, SavedPlans and SavedRoutes. */
extern const WireField RECORD_FIELDS[], SEARCH_FIELDS[], PLANS_FIELDS[], ROUTES_FIELDS[];
