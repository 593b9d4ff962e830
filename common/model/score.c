#include "common/model/score.h"

#include "common/base/numeric.h"

static int compare_measures(double a, double b) {
    double noise = 1e-7 + 1e-12 * min(fabs(a), fabs(b));
    return (a > b + noise) - (a < b - noise);
}

bool score_outclasses(Objective objective, const Score *a, const Score *b) {
    if (a->unassigned != b->unassigned)
        return a->unassigned < b->unassigned;
    return objective == OBJECTIVE_VEHICLES_DISTANCE && a->vehicles < b->vehicles;
}

int score_compare(Objective objective, const Score *a, const Score *b) {
    int order = score_outclasses(objective, b, a) - score_outclasses(objective, a, b);
    if (!order && objective == OBJECTIVE_COST)
        order = compare_measures(a->cost, b->cost);
    else if (!order && objective != OBJECTIVE_TARDINESS)
        order = compare_measures(a->distance, b->distance);
    if (!order)
        order = compare_measures(a->tardiness, b->tardiness);
    return order ? order : compare_measures(a->distance, b->distance);
}
