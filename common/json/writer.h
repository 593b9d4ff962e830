/* Writes JSON for people to read: a container either has a line for each item, or stands on one line.
 * Each `key` is NULL inside a list. */
#pragma once

#include <stdbool.h>

#include "common/base/buffer.h"
#include "common/json/tree.h"

typedef enum { ONE_LINE, MANY_LINES } Layout;

typedef struct {
    Buffer *out;
    int depth;
    struct {
        Layout layout;
        char closer;
        bool filled;
    } open[JSON_MOST_DEPTH + 1];
} JsonWriter;

void json_open_object(JsonWriter *json, const char *key, Layout layout);
void json_open_list(JsonWriter *json, const char *key, Layout layout);
void json_close(JsonWriter *json);

void json_text(JsonWriter *json, const char *key, const char *text);
/* Reads back exactly. A number that is not finite is written as null. */
void json_number(JsonWriter *json, const char *key, double number);
/* Leaves the member out if it has the value that a reader assumes. */
void json_number_unless(JsonWriter *json, const char *key, double number, double assumed);
void json_bool(JsonWriter *json, const char *key, bool value);
/* A value that is JSON already, laid out as it is. */
void json_verbatim(JsonWriter *json, const char *key, const char *value);
/* A parsed value, which with what is open must not pass JSON_MOST_DEPTH. */
void json_copy(JsonWriter *json, const char *key, const Json *value);
