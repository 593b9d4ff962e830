#include "worker/search/destroy/bias.h"

#include <string.h>

void remove_ranked(SearchState *state, int length, int count, double bias) {
    Ranked *ranked = state->ranked;
    ranked_sort(ranked, length);
    state->workspace->work += 12L * length;
    for (; count > 0 && length > 0; count--) {
        int pick = (int)(pow(random_unit(&state->random), bias) * length);
        solution_remove_customer(&state->solution, ranked[pick].item);
        memmove(&ranked[pick], &ranked[pick + 1], (size_t)(--length - pick) * sizeof *ranked);
    }
}
