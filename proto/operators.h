/* The catalogue of search operators. The worker implements them; the other programs only name them. */
#pragma once

#include <stdint.h>

#include "common/model/features.h"

typedef enum { OPERATOR_START, OPERATOR_DESTROY, OPERATOR_REPAIR, OPERATOR_MOVE, OPERATOR_KINDS } OperatorKind;

extern const char *const OPERATOR_KIND_NAMES[];

enum { MOST_PARAMETERS = 7, MOST_OPERATORS = 64 };

/* A number within bounds or, if there are `words`, an index into them, by default the first. */
typedef struct {
    const char *name;
    double fallback, low, high;
    const char *const *words;
} Parameter;

typedef struct {
    const char *name;
    OperatorKind kind;
    unsigned needs; /* applies to problems with any of these features; 0 for all problems */
    const char *summary;
    Parameter parameters[MOST_PARAMETERS + 1]; /* up to the first without a name */
} OperatorInfo;

/* Where an operator finds its parameters, and what their words mean. */
enum { NEAREST_DISTANCE, NEAREST_TIME, NEAREST_URGENCY };
enum { ANTS_COUNT, ANTS_GENERATIONS, ANTS_EVAPORATION, ANTS_NEARNESS };
enum { WORST_BY, WORST_BIAS };
enum { BY_DETOUR, BY_LATE_OPENING };
enum { RELATED_TIME, RELATED_OPENING, RELATED_DEMAND, RELATED_ROUTE, RELATED_METHOD, RELATED_BIAS, RELATED_TO };
enum { TO_SEED, TO_ANY_REMOVED };
enum { ROUTE_SHORTER, ROUTE_RANDOM, ROUTE_SHORTEST, ROUTE_TARDIEST, ROUTE_INFEASIBLE };
enum { VIOLATION_BATTERY, VIOLATION_WINDOW };
enum { VICINITY_ALL_ROUTES, VICINITY_ITS_ROUTES };
enum { VISITS_RANDOM, VISITS_DETOUR, VISITS_IDLE };
enum { LOCKER_PICK, LOCKER_THEN };
enum { LOCKER_RANDOM, LOCKER_DETOUR };
enum { THEN_ELSEWHERE, THEN_LOCKER };
/* Every repair that inserts customers has REPAIR_STATIONS first. */
enum { REPAIR_STATIONS, GREEDY_ORDER, GREEDY_SKIP, REGRET_DEPTH = 1, BY_RULE_RULE = 1 };
enum { STATIONS_WITH, STATIONS_LATER };
enum { ORDER_MIXED, ORDER_RANDOM, ORDER_LAST_OUT, ORDER_DUE };
enum { RULE_RANDOM, RULE_OPENING, RULE_FIRST_FIT };
enum { CHARGE_BEST, CHARGE_GREEDY, CHARGE_RANDOM };
enum { MOVE_WITHIN, MOVE_LENGTH };
enum { WITHIN_ANY, WITHIN_ROUTE, WITHIN_OTHERS };

/* What an operator has done. A gain is an improvement of an island's current plan. */
typedef struct {
    int64_t calls, work, gains;
} Tally;

/* Tallies as they travel and are stored: by name, and only of operators that were called. */
typedef struct {
    const char *name;
    int64_t calls, work, gains;
} OperatorCounts;

typedef struct {
    OperatorCounts *items;
    int count;
} OperatorCountList;

/* `tallies` are by index in OPERATORS. Returns how many `counts` it has filled. */
int operator_counts(const Tally *tallies, OperatorCounts *counts);
/* The other way, on top of `earlier` unless that is NULL. Unknown names are passed over. */
void operator_tallies(OperatorCountList counts, const Tally *earlier, Tally *tallies);

/* Whatever a worker claims, a sum stays where JSON keeps it exactly. */
int64_t count_sum(int64_t sum, int64_t more);

extern const OperatorInfo OPERATORS[];
extern const int OPERATOR_COUNT;

/* NULL if there is none of that name. */
const OperatorInfo *operator_find(const char *name);

static inline bool operator_applies(const OperatorInfo *info, unsigned features) {
    return !info->needs || (info->needs & features);
}
