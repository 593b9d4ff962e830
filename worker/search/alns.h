/* One iteration of adaptive large neighbourhood search: destroy, repair, improve, and keep or undo. */
#pragma once

#include "worker/search/harvest.h"
#include "worker/search/roulette.h"
#include "worker/search/snapshot.h"

typedef struct {
    Workshop *workshop;
    const Strategy *strategy;
    Roulette roulettes[OPERATOR_KINDS];
    Snapshot best;
    Harvest harvest;
    double leg; /* the value of a mean leg of the best plan, leaving out fixed costs and tardiness */
    long iterations, improvements;
} Alns;

void alns_init(Alns *alns, Workshop *workshop, const Strategy *strategy);
void alns_free(Alns *alns);

/* Inserts up to `count` of the absent customers, opening routes as needed. `skipped` of them, at the front of
 * the list, have been tried before. Returns how many have been tried and are still absent. */
int alns_build(Alns *alns, int skipped, int count);

/* Accepts a worse plan with the chance that simulated annealing gives it at `temperature`. */
void alns_anneal(Alns *alns, double temperature);

/* Works toward a place for every customer on at most `vehicles`, whatever the value. Accepts a plan that
 * leaves out fewer customers, or ones that have been out less often (Christiaens and Vanden Berghe 2020). */
void alns_squeeze(Alns *alns, int vehicles);

/* Takes the current plan as the best if it is. True if so. */
bool alns_note_best(Alns *alns);
/* Offers all routes of the current plan to the harvest. */
void alns_harvest_plan(Alns *alns);
