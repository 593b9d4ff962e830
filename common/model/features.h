/* Which parts of the model a problem uses. */
#pragma once

#include "common/base/list.h"
#include "common/model/problem.h"

typedef enum {
    FEATURE_STATIONS = 1 << 0, /* and a vehicle that can use them */
    FEATURE_LOCKERS = 1 << 1,
    FEATURE_OPTIONS = 1 << 2, /* a customer has several */
    FEATURE_TRAFFIC = 1 << 3,
    FEATURE_MIXED_FLEET = 1 << 4,
    FEATURE_SOFT_WINDOWS = 1 << 5,
    FEATURE_RELOADS = 1 << 6,
} Feature;

/* By bit; ends in NULL. */
extern const char *const FEATURE_NAMES[];

unsigned problem_features(const Problem *problem);

/* The rules about orders that it uses. Operators and strategies do not depend on them. */
typedef enum {
    RULE_SEVERAL_LOADS = 1 << 0,
    RULE_PICKUPS = 1 << 1,
    RULE_RESTRICTIONS = 1 << 2, /* not every vehicle may serve every customer */
    RULE_PRIORITIES = 1 << 3,
    RULE_OPTIONAL = 1 << 4,
} OrderRule;

unsigned problem_order_rules(const Problem *problem);

/* Whether it has no feature, no customer has a window, and all are to be served alike. */
bool problem_is_about_load_alone(const Problem *problem);

/* How many of the largest vehicle these customers would fill, the optional ones aside. It is 0 if load sets no limit,
 * as with reloads. */
double problem_full_loads(const Problem *problem, const List *customers);
