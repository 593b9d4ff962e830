/* How good a plan is, in the search's terms. */
#pragma once

#include "common/route/network.h"

typedef struct {
    int unassigned, vehicles;
    double value;
    UrgentCounts urgent;
} Rank;

static inline Rank rank_of(const Network *network, const Score *score) {
    return (Rank){score->unassigned, score->vehicles, network_value(network, score), score->urgent};
}

/* Whether `a` serves more customers, or has a smaller fleet where that ranks first. */
static inline bool rank_outclasses(const Network *network, Rank a, Rank b) {
    return score_outclasses(network->problem->objective, &(Score){a.unassigned, a.vehicles, .urgent = a.urgent},
                            &(Score){b.unassigned, b.vehicles, .urgent = b.urgent});
}

/* Negative if `a` is the better plan. */
static inline int rank_compare(const Network *network, Rank a, Rank b) {
    int order = rank_outclasses(network, b, a) - rank_outclasses(network, a, b);
    return order ? order : (a.value > b.value) - (a.value < b.value);
}

/* The value that is saved by going from one plan to another. Plans that differ in class cannot be compared so. */
static inline double rank_gain(const Network *network, Rank from, Rank to) {
    return rank_outclasses(network, to, from) || rank_outclasses(network, from, to) ? 0 : max(0, from.value - to.value);
}

/* Counts a customer as left out with a `change` of 1, and as served again with -1. */
static inline void rank_leave_out(Rank *rank, const Customer *customer, int change) {
    rank->unassigned += customer->terms->optional ? 0 : change;
    rank->value += change * customer->terms->penalty;
    urgent_count(&rank->urgent, customer, change);
}
