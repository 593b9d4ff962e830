#include "common/json/field.h"

#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "common/base/text.h"

const char *range_complaint(double number, Range range) {
    if (!(fabs(number) <= LARGEST_NUMBER))
        return "must be within the limit of 1e15";
    if (range == POSITIVE && number < 1 / LARGEST_NUMBER)
        return "must be more than 0";
    return range == NOT_NEGATIVE && number < 0 ? "must be 0 or more" : NULL;
}

Field field_root(Json root, const char *source, Error *error) {
    return (Field){.value = root, .source = source, .error = error};
}

static Field child(const Field *parent, Json value, const char *key, int index) {
    return (Field){value, parent, key, index, parent->source, parent->error};
}

Field field_member(const Field *object, const char *key) {
    const Json *member = json_member(&object->value, key);
    return child(object, member ? *member : (Json){.line = object->value.line}, key, 0);
}

Field field_item(const Field *list, int index) { return child(list, json_item(&list->value, index), NULL, index); }

bool field_has(const Field *object, const char *key) {
    Field member = field_member(object, key);
    return field_given(&member);
}

static Phrase path_of(const Field *field) {
    Phrase path = {""};
    for (; field->parent; field = field->parent) {
        if (field->key)
            path = phrase("%s%s%s", field->parent->parent ? "." : "", field->key, path.text);
        else
            path = phrase("[%d]%s", field->index, path.text);
    }
    return path;
}

void field_error(const Field *field, const char *format, ...) {
    char message[ERROR_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error_add(field->error, "%s:%d: %s%s%s", field->source, field->value.line, path_of(field).text,
              field->parent ? ": " : "", message);
}

static bool is_kind(const Field *field, JsonKind kind) {
    static const char *const NAMES[] = {"null",           "true or false", "a number",
                                        "text in quotes", "a list in [ ]", "an object in { }"};
    if (field->value.kind == kind)
        return true;
    /* A member that is null counts as left out, but an item of a list must be there. */
    if (field_given(field) || !field->key)
        field_error(field, "found %s; write %s", NAMES[field->value.kind], NAMES[kind]);
    return false;
}

bool field_require(const Field *object, const char *key, const char *example) {
    if (field_has(object, key))
        return true;
    field_error(object, "\"%s\" is missing; add \"%s\": %s", key, key, example);
    return false;
}

bool field_object(const Field *field, const char *const *keys) {
    if (!is_kind(field, JSON_OBJECT))
        return false;
    for (int i = 0; keys && i < field->value.count && field->error->count <= ERROR_MOST_LINES; i++) {
        const Json *member = &field->value.items[i];
        Field here = *field;
        here.value.line = member->line;
        if (find_word(member->key, keys) < 0)
            field_error(&here, "unknown key \"%.80s\"; %s", member->key, suggest_word(member->key, keys).text);
        else if (json_member(&field->value, member->key) != member)
            field_error(&here, "the key \"%s\" appears twice; keep one", member->key);
    }
    return true;
}

int field_list(const Field *field, int most) {
    if (!is_kind(field, JSON_LIST))
        return 0;
    if (field->value.count <= most)
        return field->value.count;
    field_error(field, "%d entries are over the limit of %d; give fewer", field->value.count, most);
    return 0;
}

double field_number(const Field *field, Range range, double fallback) {
    if (!field_given(field) || !is_kind(field, JSON_NUMBER))
        return fallback;
    const char *complaint = range_complaint(field->value.number, range);
    if (complaint)
        field_error(field, "%g %s", field->value.number, complaint);
    return complaint ? fallback : field->value.number;
}

double field_time(const Field *field, double hour, double fallback) {
    if (field->value.kind != JSON_TEXT)
        return field_number(field, NOT_NEGATIVE, fallback);
    double time = fallback;
    if (!parse_clock(field->value.text, hour, &time))
        field_error(field, "\"%.80s\" is not a time; write \"HH:MM\", \"HH:MM:SS\" or a number without quotes",
                    field->value.text);
    return time;
}

const char *field_text(const Field *field, const char *fallback) {
    return is_kind(field, JSON_TEXT) ? field->value.text : fallback;
}

int field_reference(const Field *field, const Names *ids, const char *list) {
    const char *id = field_text(field, NULL);
    int index = id ? names_find(ids, id) : -1;
    if (id && index < 0)
        field_error(field, "\"%.200s\" is not in the problem's \"%s\"; add it there, or correct the id", id, list);
    return index;
}

double member_number(const Field *object, const char *key, Range range, double fallback) {
    Field member = field_member(object, key);
    return field_number(&member, range, fallback);
}

double member_time(const Field *object, const char *key, double hour, double fallback) {
    Field member = field_member(object, key);
    return field_time(&member, hour, fallback);
}

const char *member_text(const Field *object, const char *key, const char *fallback) {
    Field member = field_member(object, key);
    return field_text(&member, fallback);
}

int member_count(const Field *object, const char *key, int fallback) {
    Field member = field_member(object, key);
    double number = field_number(&member, NOT_NEGATIVE, fallback);
    if (number == trunc(number))
        return number < INT_MAX ? (int)number : INT_MAX;
    field_error(&member, "%g must be a whole number", number);
    return fallback;
}

bool member_bool(const Field *object, const char *key, bool fallback) {
    Field member = field_member(object, key);
    return is_kind(&member, JSON_BOOL) ? member.value.number != 0 : fallback;
}

int member_choice(const Field *object, const char *key, const char *const *words, int fallback) {
    Field member = field_member(object, key);
    const char *word = field_text(&member, NULL);
    int choice = word ? find_word(word, words) : fallback;
    if (word && choice < 0)
        field_error(&member, "unknown value \"%.80s\"; %s", word, suggest_word(word, words).text);
    return choice < 0 ? fallback : choice;
}

int member_reference(const Field *object, const char *key, const Names *ids, const char *list) {
    Field member = field_member(object, key);
    if (!field_require(object, key, phrase("an id from \"%s\"", list).text))
        return -1;
    return field_reference(&member, ids, list);
}
