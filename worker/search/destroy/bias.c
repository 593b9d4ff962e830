#include "worker/search/destroy/bias.h"

#include <string.h>

/* The work of ranking and sorting one customer. A rough estimate, not a measurement. */
enum { WORK_A_RANKED = 12 };

void remove_ranked(SearchState *state, int length, int count, double bias) {
    Ranked *ranked = state->ranked;
    ranked_sort(ranked, length);
    state->workspace->work += (long)WORK_A_RANKED * length;
    for (; count > 0 && length > 0; count--) {
        int pick = (int)(pow(random_unit(&state->random), bias) * length);
        solution_remove_customer(&state->solution, ranked[pick].item);
        memmove(&ranked[pick], &ranked[pick + 1], (size_t)(--length - pick) * sizeof *ranked);
    }
}
