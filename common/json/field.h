/* Typed reading of a JSON tree. A Field knows its path, so that each mistake is reported with its place.
 * Readers add an error and return the fallback, which lets a caller go on and find the other mistakes. */
#pragma once

#include "common/base/names.h"
#include "common/base/text.h"
#include "common/json/tree.h"

typedef struct Field {
    Json value; /* null if the key is left out */
    const struct Field *parent;
    const char *key; /* NULL for an item of a list */
    int index;
    const char *source;
    Error *error;
} Field;

/* The values that a number may take. */
typedef enum { ANY_NUMBER, NOT_NEGATIVE, POSITIVE } Range;

/* No number of a problem is larger. Sums of such numbers stay far from overflow. */
#define LARGEST_NUMBER 1e15

/* What is wrong with the number, as "must be ...", or NULL. */
const char *range_complaint(double number, Range range);

Field field_root(Json root, const char *source, Error *error);
Field field_member(const Field *object, const char *key);
Field field_item(const Field *list, int index);

static inline bool field_given(const Field *field) { return field->value.kind != JSON_NULL; }
bool field_has(const Field *object, const char *key);

/* Reports "source:line: path: message". */
void field_error(const Field *field, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Whether `key` is given; if not, reports it with an `example` of its value. */
bool field_require(const Field *object, const char *key, const char *example);
/* Whether the field is an object. Reports another kind, and keys that are repeated or not among `keys`.
 * With NULL for `keys`, any will do. */
bool field_object(const Field *field, const char *const *keys);
/* The length of a list of at most `most` items; 0 if it is left out. */
int field_list(const Field *field, int most);

double field_number(const Field *field, Range range, double fallback);
/* A number in the time unit, of which an hour has `hour`, or a clock time. */
double field_time(const Field *field, double hour, double fallback);
const char *field_text(const Field *field, const char *fallback);
/* The index of the id that the field holds, or -1. `list` names where such ids are declared. */
int field_reference(const Field *field, const Names *ids, const char *list);

/* The same, of an object's member. */
double member_number(const Field *object, const char *key, Range range, double fallback);
double member_time(const Field *object, const char *key, double hour, double fallback);
const char *member_text(const Field *object, const char *key, const char *fallback);
int member_count(const Field *object, const char *key, int fallback);
bool member_bool(const Field *object, const char *key, bool fallback);
/* An index into `words`. */
int member_choice(const Field *object, const char *key, const char *const *words, int fallback);
/* As field_reference, and the member is required. */
int member_reference(const Field *object, const char *key, const Names *ids, const char *list);
