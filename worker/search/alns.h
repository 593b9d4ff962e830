/* One iteration of adaptive large neighbourhood search: a strategy's stages, and then keep or undo. */
#pragma once

#include "worker/search/penalty_control.h"
#include "worker/search/route_collector.h"
#include "worker/search/route_crossover.h"
#include "worker/search/snapshot.h"
#include "worker/search/stage.h"

/* Must stay where it is once it is set up. */
typedef struct {
    SearchState *state;
    Strategy strategy;
    MoveEvaluation evaluation;
    StageRunner stages[MOST_STAGES];
    /* For minimising the fleet: the first stage that always destroys and repairs, or else a plain one. */
    StageRunner *fleet_stage, plain;
    Stage plain_stage;
    PenaltyControl control;
    Snapshot best;     /* always feasible */
    bool crosses_best; /* whether `best` takes over the better parts of the plans that annealing passes */
    bool holds_fleet;  /* annealing opens no further route, even where the fleet does not count */
    Snapshot passed;   /* scratch */
    RouteCollector collector;
    Tally tallies[MOST_OPERATORS]; /* by index in OPERATORS */
    double leg;                    /* the value of a mean leg of the best plan, leaving out fixed costs and tardiness */
    double fixed;                  /* the mean fixed value of its vehicles */
    long iterations, failures, last_best; /* `last_best` is the iteration of the last new best plan, or return to it */
    long crossovers;                      /* that have made a plan better */
    double crossover_gain;
} Alns;

void alns_init(Alns *alns, SearchState *state, const Strategy *strategy);
void alns_free(Alns *alns);
/* Goes on from the best plan with another strategy. */
void alns_switch(Alns *alns, const Strategy *strategy);

/* Runs the strategy's start. */
void alns_start(Alns *alns);
/* Inserts up to `count` of the absent customers, opening routes as needed. `unplaced` of them, at the front of
 * the list, have been tried before. Returns how many have been tried and are still absent. */
int alns_build(Alns *alns, int unplaced, int count);

/* Accepts by the strategy's rule; under annealing, a worse plan has its chance at `temperature`. Turns the
 * strategy's penalties on once the best plan serves everyone. */
void alns_anneal(Alns *alns, double temperature);

/* Tries a route crossover with the parent, and keeps the result if it is better. It is not counted as an iteration. */
void alns_cross(Alns *alns, const Parent *parent);

/* Works toward a place for every customer on at most `vehicles`, whatever the value. Accepts a plan that
 * leaves out fewer customers, or ones that have been out less often (Christiaens and Vanden Berghe 2020).
 * Penalties must be off. */
void alns_minimise_fleet(Alns *alns, int vehicles);

/* Leaves out the customers of one of the shorter routes. */
void alns_drop_route(Alns *alns);

/* The value of a typical leg. A few long ones can dominate the mean, while the last gains lie among the short. */
double alns_short_leg(const Alns *alns);

/* Goes on from a feasible plan, with penalties off and no hold on the fleet. */
void alns_load(Alns *alns, const Tours *tours);

/* Drops the plan and the best plan, and leaves every customer out. */
void alns_forget(Alns *alns);

/* Takes the current plan as the best if it is feasible and better. True if so. */
bool alns_note_best(Alns *alns);
/* Offers all feasible routes of the current plan to the collector. */
void alns_collect_plan(Alns *alns);
