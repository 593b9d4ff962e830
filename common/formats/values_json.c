#include "common/formats/values_json.h"

#include <string.h>

enum { MOST_KEYS = 32 };

bool read_object(const Field *field, const char *const *keys, const char *const *fleet_keys, Problem *problem) {
    const char *all[MOST_KEYS + 1];
    int count = 0;
    for (; *keys; keys++)
        all[count++] = *keys;
    for (; *fleet_keys; fleet_keys++) {
        all[count++] = *fleet_keys;
        problem->has_fleet_keys |= field->value.kind == JSON_OBJECT && json_member(&field->value, *fleet_keys);
    }
    all[count] = NULL;
    return field_object(field, all);
}

static const char *short_text(const Field *field) {
    const char *text = field_text(field, NULL);
    if (!text || strlen(text) <= MOST_ID_BYTES)
        return text;
    field_error(field, "over the limit of %d bytes; shorten it", MOST_ID_BYTES);
    return NULL;
}

const char *read_id(const Field *entry, const Names *taken) {
    Field member = field_member(entry, "id");
    const char *id = field_require(entry, "id", "a name in quotes") ? short_text(&member) : NULL;
    if (!id || names_find(taken, id) == NONE)
        return id;
    field_error(&member, "\"%s\" is listed twice; give each entry its own id", id);
    return NULL;
}

const char *read_label(const Field *field, Problem *problem) { return arena_copy(&problem->texts, short_text(field)); }

static Phrase as_written(const Field *time) {
    return time->value.kind == JSON_TEXT ? phrase("%s", time->value.text) : format_number(time->value.number);
}

Window read_window(const Field *entry, const char *key, const Problem *problem) {
    Field field = field_member(entry, key);
    if (!field_given(&field))
        return ALWAYS;
    if (field.value.kind != JSON_LIST || field.value.count != 2) {
        field_error(&field, "write two times, like [\"08:00\", \"12:00\"]; null is no bound");
        return ALWAYS;
    }
    Field opens = field_item(&field, 0), closes = field_item(&field, 1);
    Window window = {field_time(&opens, problem_hour(problem), 0),
                     field_time(&closes, problem_hour(problem), INFINITY)};
    if (window.closes < window.opens)
        field_error(&field, "the %s closes (%s) before it opens (%s); swap the two, or for the next day add 24 hours",
                    strcmp(key, "shift") == 0 ? key : "window", as_written(&closes).text, as_written(&opens).text);
    return window;
}

int read_place(const Field *entry, const char *key, const Problem *problem) {
    return member_reference(entry, key, &problem->location_ids, "locations");
}

void read_amounts(const Field *entry, const char *key, Problem *problem, double *amounts) {
    Field field = field_member(entry, key);
    if (field.value.kind != JSON_LIST) {
        amounts[0] = field_number(&field, NOT_NEGATIVE, amounts[0]);
        return;
    }
    problem->has_fleet_keys = true;
    if (field.value.count > problem->load_count) {
        field_error(&field, "has %s, but the problem has %s; list each under \"loads\", or shorten this list",
                    format_count(field.value.count, "amount").text, format_count(problem->load_count, "load").text);
        return;
    }
    for (int k = 0; k < field.value.count; k++) {
        Field item = field_item(&field, k);
        amounts[k] = field_number(&item, NOT_NEGATIVE, amounts[k]);
    }
}

List read_skills(const Field *entry, const char *key, Problem *problem) {
    Field list = field_member(entry, key);
    int count = field_list(&list, MOST_SKILLS);
    List skills = {count ? arena_allocate(&problem->texts, (size_t)count, sizeof(int)) : NULL};
    for (int i = 0; i < count; i++) {
        Field item = field_item(&list, i);
        if (!field_given(&item))
            field_error(&item, "is null; write a name in quotes, or remove it");
        const char *name = short_text(&item);
        int skill = name ? problem_skill(problem, name) : NONE;
        if (skill != NONE)
            list_push(&skills, skill);
        else if (name)
            field_error(&item, "over the limit of %d different skills; use fewer", MOST_SKILLS);
    }
    list_make_set(&skills);
    return skills;
}
