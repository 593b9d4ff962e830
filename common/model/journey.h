/* What the files of the checker share: one vehicle on its way through a plan. check.h is the way in. */
#pragma once

#include "common/base/text.h"
#include "common/model/plan.h"
#include "common/model/travel.h"
#include "common/model/violations.h"

typedef struct {
    const Problem *problem;
    Violations *violations;
    Totals *totals;
    Arena *arena;                                /* the plan's */
    int *served, *parcels, *routes;              /* counts by customer, locker and vehicle type */
    double loaded[MOST_LOADS], room[MOST_LOADS]; /* at their peak, over the trips of vehicles that have a capacity */
} Audit;

typedef struct {
    Audit *audit;
    const Vehicle *vehicle;
    PlanRoute *route;
    Stop *stop;
    int number, location, charges, orders;
    bool reloaded;
    double clock, battery;
    double load[MOST_LOADS], peak[MOST_LOADS]; /* the peak of the present trip */
    Pauses pauses;
} Journey;

static inline void violate(const Journey *journey, Phrase what) {
    violations_add(journey->audit->violations, "route %d, stop %d (%s): %s", journey->number,
                   (int)(journey->stop - journey->route->stops) + 1, STOP_TYPE_NAMES[journey->stop->type], what.text);
}

static inline void violate_route(const Journey *journey, Phrase what) {
    violations_add(journey->audit->violations, "route %d: %s", journey->number, what.text);
}

static inline void pay(const Journey *journey, CostKind kind, double amount) {
    journey->audit->totals->costs[kind] += amount;
}

static inline double hours(const Journey *journey, double time) { return time / problem_hour(journey->audit->problem); }

/* check_stops.c: drives the route, and fills in what follows from its decisions. */
void check_route(Audit *audit, PlanRoute *route, int number);

/* check_orders.c: who may carry what, and how much. A trip begins at the present stop, which is a start or a reload. */
void check_begin_trip(Journey *journey);
void check_end_trip(Journey *journey);
/* Delivers and collects the orders of the present stop. */
void check_exchange_orders(Journey *journey);

/* check_day.c: breaks, and the limits and the price of the working day. */
void check_begin_day(Journey *journey);
/* Moves the clock to where a piece of work can begin that no break interrupts. */
void check_wait_for_breaks(Journey *journey, double length);
/* How much of that time falls into breaks. */
double check_time_on_break(const Journey *journey, double from, double until);
void check_end_day(Journey *journey);
