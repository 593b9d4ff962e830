/* A list of whole numbers, most often of indices. */
#pragma once

#include <stdbool.h>

typedef struct {
    int *items;
    int count;
} List;

/* There must be room. */
static inline void list_push(List *list, int item) { list->items[list->count++] = item; }
/* For a list that has been grown by this function alone. A zeroed one is empty. */
void list_append(List *list, int item);

/* Sorts it, and drops repeats. */
void list_make_set(List *list);
/* The item's index in such a list, or -1. */
int list_find(const List *set, int item);

/* Whether every item is from 0 to `end` - 1. */
bool list_is_within(const List *list, int end);
