#include "coordinator/elite.h"

#include <stdlib.h>
#include <string.h>

/* Plans that differ in fewer of their arcs than this count as the same idea. */
#define LEAST_DIFFERENCE 0.05

static int *find_successors(const Network *network, const Tours *tours) {
    int *successors = allocate((size_t)network->problem->customer_count, sizeof *successors);
    for (int c = 0; c < network->problem->customer_count; c++)
        successors[c] = NONE;
    for (const Tour *tour = tours->items; tour < tours->items + tours->count; tour++) {
        for (int i = tour->size - 1, next = NONE; i > 0; i--) {
            int customer = network->sites[tour->sites[i]].customer;
            if (customer != NONE) {
                successors[customer] = next;
                next = customer;
            }
        }
    }
    return successors;
}

/* An arc driven the other way is the same arc. */
static bool are_alike(const Network *network, const int *a, const int *b) {
    int different = 0, customers = network->problem->customer_count;
    for (int c = 0; c < customers; c++)
        different += a[c] != NONE && a[c] != b[c] && b[a[c]] != c;
    return different <= LEAST_DIFFERENCE * customers;
}

static void remove_plan(Elite *elite, int index) {
    tours_free(&elite->plans[index].tours);
    free(elite->plans[index].successors);
    memmove(&elite->plans[index], &elite->plans[index + 1], (size_t)(--elite->count - index) * sizeof(ElitePlan));
}

void elite_offer(Elite *elite, const Network *network, const Tours *tours, Score score, int origin) {
    int *successors = find_successors(network, tours), rank = 0;
    for (; rank < elite->count && score_compare(network->problem->objective, &elite->plans[rank].score, &score) <= 0;
         rank++) {
        if (are_alike(network, successors, elite->plans[rank].successors)) {
            free(successors);
            return;
        }
    }
    for (int i = elite->count - 1; i >= rank; i--)
        if (are_alike(network, successors, elite->plans[i].successors))
            remove_plan(elite, i);
    memmove(&elite->plans[rank + 1], &elite->plans[rank], (size_t)(elite->count++ - rank) * sizeof(ElitePlan));
    elite->plans[rank] = (ElitePlan){tours_copy(tours), score, origin, ++elite->admitted, successors};
    if (elite->count > ELITE_SIZE)
        remove_plan(elite, ELITE_SIZE);
}

void elite_free(Elite *elite) {
    while (elite->count)
        remove_plan(elite, elite->count - 1);
}

const ElitePlan *elite_best_from(const Elite *elite, int origin) {
    for (int i = 0; i < elite->count; i++)
        if (elite->plans[i].origin == origin)
            return &elite->plans[i];
    return NULL;
}
