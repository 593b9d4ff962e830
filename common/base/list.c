#include "common/base/list.h"

#include <stdlib.h>

#include "common/base/memory.h"

static int compare(const void *first, const void *second) {
    int a = *(const int *)first, b = *(const int *)second;
    return (a > b) - (a < b);
}

void list_append(List *list, int item) { *APPEND(list->items, list->count) = item; }

void list_make_set(List *list) {
    int count = list->count;
    if (count)
        qsort(list->items, (size_t)count, sizeof *list->items, compare);
    list->count = 0;
    for (int i = 0; i < count; i++)
        if (i == 0 || list->items[i] != list->items[list->count - 1])
            list_push(list, list->items[i]);
}

int list_find(const List *set, int item) {
    const int *found = set->count ? bsearch(&item, set->items, (size_t)set->count, sizeof item, compare) : NULL;
    return found ? (int)(found - set->items) : -1;
}

bool list_is_within(const List *list, int end) {
    for (int i = 0; i < list->count; i++)
        if (list->items[i] < 0 || list->items[i] >= end)
            return false;
    return true;
}
