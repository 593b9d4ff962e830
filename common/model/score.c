#include "common/model/score.h"

#include "common/base/numeric.h"

static int compare_measures(double a, double b) {
    double noise = 1e-7 + 1e-12 * min(fabs(a), fabs(b));
    return (a > b + noise) - (a < b - noise);
}

/* Departures are settled only this closely. */
#define DURATION_NOISE 1e-4

int urgent_compare(const UrgentCounts *a, const UrgentCounts *b) {
    for (int i = HIGHEST_PRIORITY - 1; i >= 0; i--)
        if (a->counts[i] != b->counts[i])
            return a->counts[i] - b->counts[i];
    return 0;
}

bool score_outclasses(Objective objective, const Score *a, const Score *b) {
    int urgent = urgent_compare(&a->urgent, &b->urgent);
    if (urgent)
        return urgent < 0;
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
    if (!order)
        order = compare_measures(a->distance, b->distance);
    if (!order)
        order = compare_measures(a->cost, b->cost);
    if (!order && fabs(a->duration - b->duration) > DURATION_NOISE)
        order = compare_measures(a->duration, b->duration);
    return order ? order : (a->arrivals > b->arrivals) - (a->arrivals < b->arrivals);
}
