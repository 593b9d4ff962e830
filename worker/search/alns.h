/* One iteration of adaptive large neighbourhood search: a strategy's stages, and then keep or undo. */
#pragma once

#include "worker/search/governor.h"
#include "worker/search/harvest.h"
#include "worker/search/snapshot.h"
#include "worker/search/stage.h"

/* Must stay where it is once it is set up. */
typedef struct {
    Workshop *workshop;
    Strategy strategy;
    Scout scout;
    StageRunner stages[MOST_STAGES];
    /* For squeezing: the first stage that always destroys and repairs, or else a plain one. */
    StageRunner *workhorse, plain;
    Stage plain_stage;
    Governor governor;
    Snapshot best;    /* always feasible */
    bool grafts;      /* whether `best` takes over the better parts of the plans that annealing passes */
    bool holds_fleet; /* annealing opens no further route, even where the fleet does not count */
    Snapshot scion;   /* scratch */
    Harvest harvest;
    Tally tallies[MOST_OPERATORS]; /* by index in OPERATORS */
    double leg;                    /* the value of a mean leg of the best plan, leaving out fixed costs and tardiness */
    long iterations, failures, last_best; /* `last_best` is the iteration of the last new best plan, or return to it */
} Alns;

void alns_init(Alns *alns, Workshop *workshop, const Strategy *strategy);
void alns_free(Alns *alns);
/* Goes on from the best plan with another strategy. */
void alns_switch(Alns *alns, const Strategy *strategy);

/* Runs the strategy's start. */
void alns_start(Alns *alns);
/* Inserts up to `count` of the absent customers, opening routes as needed. `skipped` of them, at the front of
 * the list, have been tried before. Returns how many have been tried and are still absent. */
int alns_build(Alns *alns, int skipped, int count);

/* Over the last part of a cooling, the temperature falls by this further factor, which takes out what the heat has
 * left. */
static inline double alns_quench(double course) { return pow(0.1, max(0, course - 0.85) / 0.15); }

/* Accepts by the strategy's rule; under annealing, a worse plan has its chance at `temperature`. Turns the
 * strategy's penalties on once the best plan serves everyone. */
void alns_anneal(Alns *alns, double temperature);

/* Works toward a place for every customer on at most `vehicles`, whatever the value. Accepts a plan that
 * leaves out fewer customers, or ones that have been out less often (Christiaens and Vanden Berghe 2020).
 * Penalties must be off. */
void alns_squeeze(Alns *alns, int vehicles);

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
/* Offers all feasible routes of the current plan to the harvest. */
void alns_harvest_plan(Alns *alns);
