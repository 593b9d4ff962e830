#include "worker/search/destroy/bias.h"

#include <string.h>

void strike_ranked(Workshop *workshop, int length, int count, double bias) {
    Ranked *ranked = workshop->ranked;
    ranked_sort(ranked, length);
    workshop->evaluator->work += 12L * length;
    for (; count > 0 && length > 0; count--) {
        int pick = (int)(pow(random_unit(&workshop->random), bias) * length);
        solution_strike_customer(&workshop->solution, ranked[pick].item);
        memmove(&ranked[pick], &ranked[pick + 1], (size_t)(--length - pick) * sizeof *ranked);
    }
}
