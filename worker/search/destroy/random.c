#include "worker/search/operators.h"

void destroy_random(SearchState *state, int count, const double *with) {
    (void)with;
    const List *customers = &state->customers;
    for (int attempts = 4 * count; count > 0 && attempts > 0; attempts--)
        count -= solution_remove_customer(&state->solution,
                                          customers->items[random_below(&state->random, customers->count)]);
}
