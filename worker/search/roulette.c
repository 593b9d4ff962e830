#include "worker/search/roulette.h"

/* The weights adapt once in a segment. Its length and the two constants below were set by judgement, not tuned. */
enum { SPINS_A_SEGMENT = 512 };

/* How much of its record an operator keeps from one segment to the next. */
#define MEMORY 0.9
/* A weight stays within this factor of its first: a rarely rewarded operator may be the only way out. */
#define MOST_WEIGHT_FACTOR 3.0

void roulette_init(Roulette *roulette, const OperatorUses *uses, unsigned features, Tally *tallies) {
    *roulette = (Roulette){0};
    for (const OperatorUse *use = uses->items; use < uses->items + uses->count; use++) {
        if (!operator_applies(use->info, features))
            continue;
        roulette->slots[roulette->count++] =
            (Slot){implementation_find(use->info->name), use, &tallies[use->info - OPERATORS], use->weight};
        roulette->total += use->weight;
    }
}

static void reweigh(Roulette *roulette) {
    double reward = 0, effort = 0;
    for (const Slot *slot = roulette->slots; slot < roulette->slots + roulette->count; slot++) {
        reward += slot->reward;
        effort += slot->effort;
    }
    if (reward == 0)
        return;
    roulette->total = 0;
    for (Slot *slot = roulette->slots; slot < roulette->slots + roulette->count; slot++) {
        /* One reward's worth of average record keeps a thin record from swinging the weight. */
        double merit = (slot->reward + 1) / (slot->effort * reward / effort + 1);
        slot->weight = slot->use->weight * clamp(merit, 1 / MOST_WEIGHT_FACTOR, MOST_WEIGHT_FACTOR);
        slot->reward *= MEMORY;
        slot->effort *= MEMORY;
        roulette->total += slot->weight;
    }
}

Slot *roulette_spin(Roulette *roulette, Random *random) {
    if (++roulette->spins == SPINS_A_SEGMENT) {
        roulette->spins = 0;
        reweigh(roulette);
    }
    Slot *slot = roulette->slots, *last = &roulette->slots[roulette->count - 1];
    for (double left = random_unit(random) * roulette->total; slot < last && left >= slot->weight; slot++)
        left -= slot->weight;
    return slot;
}

void roulette_credit(Slot *slot, double reward, long work, bool gain) {
    slot->tally->calls++;
    slot->tally->work += work;
    slot->tally->gains += gain;
    slot->reward += reward;
    slot->effort += (double)work;
}
