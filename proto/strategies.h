/* The built-in strategies: what an island does, as data. */
#pragma once

#include "common/base/error.h"

enum { MOST_STRATEGY_OPERATORS = 32 };

/* For a destroy or repair operator, its first weight among those of its kind. For a move, the chance that it
 * runs on a changed plan. */
typedef struct {
    const char *name;
    double weight;
} OperatorWeight;

typedef struct {
    const char *name, *summary;
    OperatorWeight operators[MOST_STRATEGY_OPERATORS]; /* up to the first without a name */
    double removed;                                    /* the mean number of customers that an iteration removes */
    double heat, chill;                                /* the first and last temperature of a cycle, in mean legs */
    double cycle;       /* the iterations a customer that one cycle of annealing should get */
    double fleet_share; /* the most of the budget that goes to removing vehicles */
} Strategy;

/* In the order in which they are dealt to islands by default. */
extern const Strategy STRATEGIES[];
extern const int STRATEGY_COUNT;

/* NULL, with the nearest name in `error`, if there is none of that name. */
const Strategy *strategy_find(const char *name, Error *error);
