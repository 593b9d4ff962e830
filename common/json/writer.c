#include "common/json/writer.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "common/base/text.h"

static void quote(Buffer *out, const char *text) {
    buffer_puts(out, "\"");
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            buffer_printf(out, "\\%c", *text);
        else if ((unsigned char)*text < 0x20)
            buffer_printf(out, "\\u%04x", *text);
        else
            *buffer_extend(out, 1) = *text;
    }
    buffer_puts(out, "\"");
}

static void new_line(JsonWriter *json) {
    size_t indent = 2 * (size_t)json->depth;
    buffer_puts(json->out, "\n");
    memset(buffer_extend(json->out, indent), ' ', indent);
}

static void begin_value(JsonWriter *json, const char *key) {
    if (json->depth == 0)
        return;
    bool many_lines = json->open[json->depth].layout == MANY_LINES;
    if (json->open[json->depth].filled)
        buffer_puts(json->out, many_lines ? "," : ", ");
    if (many_lines)
        new_line(json);
    json->open[json->depth].filled = true;
    if (key) {
        quote(json->out, key);
        buffer_puts(json->out, ": ");
    }
}

static void open_container(JsonWriter *json, const char *key, Layout layout, const char *brackets) {
    assert(json->depth < JSON_MOST_DEPTH);
    begin_value(json, key);
    buffer_append(json->out, brackets, 1);
    json->depth++;
    json->open[json->depth].layout = layout;
    json->open[json->depth].closer = brackets[1];
    json->open[json->depth].filled = false;
}

void json_open_object(JsonWriter *json, const char *key, Layout layout) { open_container(json, key, layout, "{}"); }

void json_open_list(JsonWriter *json, const char *key, Layout layout) { open_container(json, key, layout, "[]"); }

void json_close(JsonWriter *json) {
    int closing = json->depth--;
    if (json->open[closing].layout == MANY_LINES && json->open[closing].filled)
        new_line(json);
    buffer_append(json->out, &json->open[closing].closer, 1);
    if (json->depth == 0)
        buffer_puts(json->out, "\n");
}

void json_text(JsonWriter *json, const char *key, const char *text) {
    begin_value(json, key);
    quote(json->out, text);
}

void json_verbatim(JsonWriter *json, const char *key, const char *value) {
    begin_value(json, key);
    buffer_puts(json->out, value);
}

void json_number(JsonWriter *json, const char *key, double number) {
    json_verbatim(json, key, isfinite(number) ? format_number(number).text : "null");
}

void json_number_unless(JsonWriter *json, const char *key, double number, double assumed) {
    if (number != assumed)
        json_number(json, key, number);
}

void json_bool(JsonWriter *json, const char *key, bool value) { json_verbatim(json, key, value ? "true" : "false"); }

void json_copy(JsonWriter *json, const char *key, const Json *value) {
    if (value->kind == JSON_TEXT) {
        json_text(json, key, value->text);
    } else if (value->kind == JSON_BOOL) {
        json_bool(json, key, value->number != 0);
    } else if (value->kind == JSON_LIST || value->kind == JSON_OBJECT) {
        bool within_line = json->depth && json->open[json->depth].layout == ONE_LINE;
        open_container(json, key, within_line || json_depth(value) == 1 ? ONE_LINE : MANY_LINES,
                       value->kind == JSON_LIST ? "[]" : "{}");
        for (int i = 0; i < value->count; i++) {
            Json item = json_item(value, i);
            json_copy(json, value->kind == JSON_LIST ? NULL : item.key, &item);
        }
        json_close(json);
    } else {
        json_number(json, key, value->kind == JSON_NULL ? NAN : value->number);
    }
}
