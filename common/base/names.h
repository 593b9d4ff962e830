/* Finds the index of an id. A zeroed table is empty. The table borrows the names that it is given. */
#pragma once

#include <stdbool.h>

typedef struct {
    struct NameSlot *slots;
    int count, capacity;
} Names;

/* Gives `name` the next index. False, and no change, if it already has one. */
bool names_add(Names *names, const char *name);
/* The index of `name`, or -1. */
int names_find(const Names *names, const char *name);
void names_free(Names *names);
