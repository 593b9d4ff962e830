/* Items ordered by a number. Ties go to the lower item, so that an order never depends on the sort. */
#pragma once

typedef struct {
    double key;
    int item;
} Ranked;

void ranked_sort(Ranked *items, int count);

/* Offers an item to a sorted list of the `most` least. Returns the list's new length. */
int ranked_offer(Ranked *list, int count, int most, Ranked offered);

/* Fills `least` with the indices of the `most` least keys, in order. There must be that many, and none below 0. */
void ranked_pick_least(const double *keys, int count, int most, Ranked *least);
