/* Picks operators of one kind at random, and shifts their weights toward those that earn the most for their
 * work. Work is counted and not timed, so that a run can be repeated. */
#pragma once

#include "proto/strategy.h"
#include "worker/search/operators.h"

typedef struct {
    const Operator *operator;
    const OperatorUse *use;
    Tally *tally;
    double weight;
    double reward, effort; /* recent, and fading */
} Slot;

typedef struct {
    Slot slots[MOST_STAGE_OPERATORS];
    int count, spins;
    double total;
} Roulette;

/* Takes the operators that apply to a problem with these features. `tallies` is by index in OPERATORS. */
void roulette_init(Roulette *roulette, const OperatorUses *uses, unsigned features, Tally *tallies);
Slot *roulette_spin(Roulette *roulette, Random *random);
void roulette_credit(Slot *slot, double reward, long work, bool gain);
