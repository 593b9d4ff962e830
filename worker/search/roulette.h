/* Picks operators of one kind at random, and shifts their weights toward those that earn the most for their
 * work. Work is counted and not timed, so that a run can be repeated. */
#pragma once

#include "proto/operators.h"
#include "proto/strategies.h"
#include "worker/search/operators.h"

typedef struct {
    const Operator *operator;
    double prior, weight;
    double reward, effort;   /* recent, and fading */
    long calls, work, gains; /* over the whole run; a gain is an improvement of the current plan */
} Slot;

typedef struct {
    Slot slots[MOST_STRATEGY_OPERATORS];
    int count, spins;
    double total;
} Roulette;

/* Takes the strategy's operators of that kind which apply to a problem with these features. */
void roulette_init(Roulette *roulette, const Strategy *strategy, OperatorKind kind, unsigned features);
Slot *roulette_spin(Roulette *roulette, Random *random);
void roulette_credit(Slot *slot, double reward, long work, bool gain);
