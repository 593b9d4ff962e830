/* What a sweep varies: the options --vary KEY=VALUES. */
#pragma once

#include "common/json/tree.h"

enum { MOST_AXES = 8, MOST_VALUES = 100, MOST_RUNS = 1000 };

typedef struct {
    const char *text; /* as it was given */
    Json json;        /* a word is a text; of "@FILE", the file's content */
    double factor;    /* of "80%"; else NaN */
} Value;

typedef struct {
    const char *key;
    Value values[MOST_VALUES];
    int count;
} Axis;

/* The texts live in `arena`. */
bool axis_parse(const char *option, Axis *axis, Arena *arena, Error *error);
