/* A plan, as its file states it (docs/plan-file.md). */
#pragma once

#include "common/model/score.h"

typedef enum { STOP_START, STOP_DELIVERY, STOP_LOCKER, STOP_CHARGE, STOP_RELOAD, STOP_END } StopType;

/* Why a customer is left out. All but the last are proven. */
typedef enum {
    REASON_NO_SKILL,
    REASON_TOO_HEAVY,
    REASON_NO_ROAD,
    REASON_OUT_OF_RANGE,
    REASON_WINDOW,
    REASON_TOO_LONG,
    REASON_LOCKER_FULL,
    REASON_NO_ROOM,
} Reason;

typedef enum {
    COST_FIXED,
    COST_DISTANCE,
    COST_ENERGY,
    COST_DRIVING,
    COST_SERVICE,
    COST_TARDINESS,
    COST_CHARGING,
    COST_SWAPPING,
    COST_DURATION,
    COST_OVERTIME,
    COST_PENALTIES,
    COST_KINDS,
} CostKind;

extern const char *const STOP_TYPE_NAMES[], *const REASON_NAMES[], *const COST_KIND_NAMES[];

typedef struct {
    /* The decisions. */
    StopType type;
    int target;     /* the locker or the station */
    int *customers; /* one for a delivery, several for a locker */
    int customer_count, option;
    double charged;
    double departure; /* a decision only at the start */
    /* What follows from them; plan_check fills it in. Load and battery are on arrival. */
    int location;
    double arrival, start, waiting, tardiness, battery;
    double load;         /* the first */
    const double *loads; /* all of them, if the problem has several */
} Stop;

typedef struct {
    int vehicle;
    Stop *stops;
    int stop_count;
    bool takes_break[MOST_BREAKS]; /* by the index in its vehicle type */
    double break_starts[MOST_BREAKS];
    double distance, duration; /* plan_check fills these in */
} PlanRoute;

typedef struct {
    int customer;
    Reason code;
    const char *reason;
} Unassigned;

typedef struct {
    Score score;
    double energy, waiting;
    double utilisation; /* of the load that is used most */
    int charges, swaps, late, skipped;
    double costs[COST_KINDS];
} Totals;

/* A zeroed plan is empty. */
typedef struct {
    PlanRoute *routes;
    Unassigned *unassigned;
    int route_count, unassigned_count;
    List skipped; /* the optional customers that it leaves out */
    Totals totals;
    Arena texts;
} Plan;

PlanRoute *plan_add_route(Plan *plan, int vehicle);
Stop *plan_add_stop(PlanRoute *route, StopType type);
void plan_leave_out(Plan *plan, int customer, Reason code, const char *reason);
/* Lists the customer as skipped if it is optional, and else as unassigned for lack of room. */
void plan_do_without(Plan *plan, const Problem *problem, int customer);
void plan_free(Plan *plan);

static inline const char *plan_status(const Plan *plan) { return plan->unassigned_count ? "partial" : "complete"; }
