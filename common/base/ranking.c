#include "common/base/ranking.h"

#include <stdlib.h>

static int compare(const void *first, const void *second) {
    const Ranked *a = first, *b = second;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return (a->item > b->item) - (a->item < b->item);
}

int ranked_offer(Ranked *list, int count, int most, Ranked offered) {
    if (count == most && (most == 0 || compare(&offered, &list[count - 1]) >= 0))
        return count;
    int at = count < most ? count++ : count - 1;
    for (; at > 0 && compare(&offered, &list[at - 1]) < 0; at--)
        list[at] = list[at - 1];
    list[at] = offered;
    return count;
}

void ranked_sort(Ranked *items, int count) {
    enum { SHORT_LIST = 32 }; /* the search sorts a dozen items at a time, where qsort's set-up dominates */
    if (count > SHORT_LIST)
        qsort(items, (size_t)count, sizeof *items, compare);
    else
        for (int i = 1; i < count; i++)
            ranked_offer(items, i, count, items[i]);
}
