#include "worker/search/operators.h"

void destroy_random(Workshop *workshop, int count, const double *with) {
    (void)with;
    const List *customers = &workshop->customers;
    for (int attempts = 4 * count; count > 0 && attempts > 0; attempts--)
        count -= solution_strike_customer(&workshop->solution,
                                          customers->items[random_below(&workshop->random, customers->count)]);
}
