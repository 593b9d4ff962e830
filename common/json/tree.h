/* A parsed JSON document. YAJL does the parsing; the tree is our own because errors need each value's line,
 * and a road matrix must cost eight bytes a number. */
#pragma once

#include "common/base/error.h"
#include "common/base/memory.h"

enum { JSON_MOST_DEPTH = 32, JSON_MOST_VALUES = 50 * 1000 * 1000 };

typedef enum { JSON_NULL, JSON_BOOL, JSON_NUMBER, JSON_TEXT, JSON_LIST, JSON_OBJECT } JsonKind;

typedef struct Json {
    JsonKind kind;
    bool packed; /* a list of only numbers and nulls, held in `numbers` with NaN for null */
    int line, count;
    const char *key; /* in the object that holds it */
    union {
        double number; /* also 0 or 1 for a bool */
        const char *text;
        const struct Json *items;
        const double *numbers;
    };
} Json;

/* Whether the text starts as an object or a list does. */
bool json_looks_like(const char *text);

/* The tree lives in `arena`. `source` names the text in errors. */
bool json_parse(const char *text, size_t size, const char *source, Arena *arena, Json *root, Error *error);
/* The same, but wipes a long text as it goes, so that text and tree do not take up memory together. */
bool json_consume(char *text, const char *source, Arena *arena, Json *root, Error *error);

/* An item of a list, or a member of an object. */
Json json_item(const Json *parent, int index);
/* The member of an object with that key, or NULL. */
const Json *json_member(const Json *object, const char *key);
/* How many containers lie within each other at most; 0 for a single value. */
int json_depth(const Json *value);
