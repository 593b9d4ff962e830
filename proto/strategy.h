/* What an island does, as data (docs/strategies.md). The built-in strategies are files like any other. */
#pragma once

#include "proto/operators.h"

#define STRATEGY_FORMAT "ampelago-strategy/1"

enum { MOST_STRATEGY_BYTES = 8 * 1024, MOST_STAGES = 8, MOST_STAGE_OPERATORS = 16, MOST_REMOVED = 60 };

typedef struct {
    const OperatorInfo *info;
    double weight; /* among those of its list; under METHOD_EACH, a move's chance to run */
    double with[MOST_PARAMETERS];
} OperatorUse;

typedef struct {
    OperatorUse items[MOST_STAGE_OPERATORS];
    int count;
} OperatorUses;

/* A stage runs when all that is set here holds. */
typedef struct {
    int every;          /* iterations */
    int after_failures; /* iterations in a row that did not improve the current plan, or a multiple of them */
    double chance;
    double near_best; /* the plan is within this share of the best one's value */
} Trigger;

typedef enum { METHOD_EACH, METHOD_DESCENT, METHOD_TABU } Method;

/* Destroys, repairs and improves the plan, as far as it has operators for each. */
typedef struct {
    Trigger trigger;
    bool instead;     /* if it runs, the later stages that destroy do not */
    bool in_turn;     /* its destroy operators follow each other, from the first again after a new best plan */
    double remove[2]; /* the least and most customers; under 1, a share of them all */
    OperatorUses uses[OPERATOR_KINDS];
    Method method;
    int steps, tenure; /* of a tabu search */
} Stage;

typedef enum { ACCEPT_ANNEALING, ACCEPT_BETTER, ACCEPT_ALWAYS } AcceptRule;

typedef struct {
    AcceptRule rule;
    double heat, chill; /* a cycle's first temperature in mean legs, and its last in short legs */
    double cycle;       /* the iterations a customer that one cycle should get */
    int return_after;   /* iterations without a new best plan, before going back to it; 0 for never */
    double patience;    /* the share of repairs that go on when the plan is already too dear to be accepted */
} Acceptance;

/* Plans may break load, time and battery limits at a price. Each price rises while more than `share` of the
 * recent plans broke that limit, and else falls. */
typedef struct {
    int every; /* 0: no limit may be broken */
    double factor, share;
} PenaltyRule;

typedef struct {
    char name[64], summary[256];
    unsigned suits; /* features */
    OperatorUse start;
    double fleet_share; /* the most of the budget that goes to removing vehicles */
    Acceptance acceptance;
    PenaltyRule penalties;
    Stage stages[MOST_STAGES];
    int stage_count;
} Strategy;

/* The files of proto/strategies/, by name; ends in NULL. */
extern const char *const BUILT_IN_NAMES[], *const BUILT_IN_TEXTS[];

/* `source` names the text in errors. */
bool strategy_parse(const char *text, const char *source, Strategy *strategy, Error *error);
/* From a built-in strategy's name, or a strategy file's content. */
bool strategy_load(const char *name_or_text, Strategy *strategy, Error *error);

/* With weight 1, and its parameters as they are if none is given. */
OperatorUse operator_use(const OperatorInfo *info);
