#include "cli/sweep/path.h"

#include <math.h>
#include <string.h>

#include "common/base/numeric.h"
#include "common/base/text.h"

typedef struct {
    const Value *value;
    Arena *arena;
    const Json *loads; /* the problem's, if it names any and the path leads to vehicles or customers */
    int changes;
    const char *complaint;
} Edit;

static void set(Edit *edit, Json *node, const char *path, bool named);

/* Gives the container items of its own, with room for one more. */
static Json *own_items(const Edit *edit, Json *container) {
    Json *items = arena_allocate(edit->arena, (size_t)container->count + 1, sizeof *items);
    for (int i = 0; i < container->count; i++)
        items[i] = json_item(container, i);
    container->items = items;
    container->packed = false;
    return items;
}

/* What follows `step` in the path, or NULL if the path does not start with it. */
static const char *after(const char *path, const char *step) {
    size_t length = strlen(step);
    return strncmp(path, step, length) != 0 ? NULL : path[length] == '.' ? path + length + 1 : path[length] ? NULL : "";
}

static void set_in_list(Edit *edit, Json *list, const char *path) {
    Json *items = own_items(edit, list);
    for (int i = 0; i < list->count; i++) {
        const Json *id = json_member(&items[i], "id");
        const char *rest = after(path, id && id->kind == JSON_TEXT ? id->text : phrase("%d", i).text);
        if (rest && (*rest || !id)) {
            if (id && id->kind == JSON_TEXT && json_member(&items[i], id->text))
                edit->complaint = "the path could mean an id or a key; rename the entry";
            set(edit, &items[i], rest, true);
            return;
        }
    }
    for (int i = 0; i < list->count; i++)
        set(edit, &items[i], path, false);
}

/* What a key that is left out stands for, where a path or a percentage could build on that. */
static Json implied(const Json *object, const char *key) {
    static const double NO_BOUNDS[] = {NAN, NAN};
    const Json *capacity = json_member(object, "capacity");
    Json value = find_word(key, WORDS("window", "shift")) >= 0
                     ? (Json){.kind = JSON_LIST, .packed = true, .count = 2, .numbers = NO_BOUNDS}
                 : capacity && strcmp(key, "initial") == 0 ? *capacity
                 : strcmp(key, "speed_factor") == 0        ? (Json){.kind = JSON_NUMBER, .number = 1}
                                                           : (Json){0};
    value.key = key;
    return value;
}

/* The load that a step names by its id or its index, or -1. */
static int find_load(const Json *loads, const char *step) {
    for (int load = 0; load < loads->count; load++)
        if (strcmp(json_member(&loads->items[load], "id")->text, step) == 0)
            return load;
    long long index;
    return parse_integer(step, &index) && index >= 0 && index < loads->count ? (int)index : -1;
}

/* One load's amount. The others stay, so that a new weight does not lift the limit on the volume. */
static void set_amount(Edit *edit, Json *amounts, const char *step) {
    int load = *step ? find_load(edit->loads, step) : 0;
    if (load < 0) {
        edit->complaint = "the problem has no such load; end the path with an id from \"loads\"";
        return;
    }
    int given = amounts->kind == JSON_LIST ? amounts->count : 1;
    int count = imax(given, load + 1);
    Json *items = arena_allocate(edit->arena, (size_t)count, sizeof *items);
    for (int i = 0; i < given; i++)
        items[i] = amounts->kind == JSON_LIST ? json_item(amounts, i) : *amounts;
    *amounts = (Json){.kind = JSON_LIST, .count = count, .key = amounts->key, .items = items};
    set(edit, &items[load], "", true);
}

/* A battery has a capacity too, but no id. */
static bool leads_to_one_load(const Edit *edit, const Json *object, const char *key, const char *rest) {
    return edit->loads && json_member(object, "id") &&
           find_word(key, WORDS("capacity", "collected", "demand", "pickup")) >= 0 &&
           (*rest || edit->value->json.kind == JSON_NUMBER);
}

static void set_member(Edit *edit, Json *object, const char *key, const char *rest) {
    Json *items = own_items(edit, object), *member = (Json *)json_member(object, key);
    if (!member) {
        member = &items[object->count];
        *member = implied(object, key);
        object->count++;
    }
    if (leads_to_one_load(edit, object, key, rest))
        set_amount(edit, member, rest);
    else
        set(edit, member, rest, true);
}

/* A change to all entries passes over those that it would turn into something else. */
static bool is_passed_over(const Json *object, const char *key) {
    static const struct {
        const char *key, *obstacle;
    } CLASHES[] = {
        {"window", "locker"}, {"service", "locker"}, {"window", "elapsed"}, {"elapsed", "window"}, {"count", "aboard"}};
    for (int c = 0; c < COUNT_OF(CLASHES); c++)
        if (strcmp(key, CLASHES[c].key) == 0 && json_member(object, CLASHES[c].obstacle))
            return true;
    return strcmp(key, "battery") == 0 && !json_member(object, key);
}

static void set_in_object(Edit *edit, Json *object, const char *path, bool named) {
    const char *key = arena_text(edit->arena, path, strcspn(path, ".")), *rest = after(path, key);
    bool of_a_place = find_word(key, WORDS("window", "service")) >= 0;
    const char *rival = strcmp(key, "speed") == 0 ? "speeds" : strcmp(key, "speeds") == 0 ? "speed" : NULL;
    if ((!named && is_passed_over(object, key)) || (strcmp(key, "breaks") == 0 && *rest && !json_member(object, key)))
        return;
    if (strcmp(key, "speed") == 0 && json_member(object, "durations"))
        edit->complaint = "the problem has durations, so a speed is unused; vary \"traffic\"";
    if (of_a_place && json_member(object, "options")) {
        set_member(edit, object, "options", path);
        return;
    }
    set_member(edit, object, key, rest);
    if (rival && !*rest && isnan(edit->value->factor) && json_member(object, rival))
        *(Json *)json_member(object, rival) = (Json){.key = rival};
}

/* Each number in it. */
static void scale(Edit *edit, Json *node) {
    if (node->kind == JSON_NUMBER) {
        node->number *= edit->value->factor;
        edit->changes++;
    } else if (node->kind == JSON_LIST || node->kind == JSON_OBJECT) {
        Json *items = own_items(edit, node);
        for (int i = 0; i < node->count; i++)
            scale(edit, &items[i]);
    }
}

static void set_value(Edit *edit, Json *node) {
    const char *key = node->key;
    if (!isnan(edit->value->factor)) {
        scale(edit, node);
        return;
    }
    *node = edit->value->json;
    node->key = key;
    edit->changes++;
}

/* `named` is whether the path has singled this node out. */
static void set(Edit *edit, Json *node, const char *path, bool named) {
    if (*path && node->kind == JSON_NULL && isnan(edit->value->factor))
        *node = (Json){.kind = JSON_OBJECT, .key = node->key};
    if (!*path)
        set_value(edit, node);
    else if (node->kind == JSON_LIST)
        set_in_list(edit, node, path);
    else if (node->kind == JSON_OBJECT)
        set_in_object(edit, node, path, named);
    else if (node->kind != JSON_NULL)
        edit->complaint = "the path goes on past a single value; shorten it";
}

/* An earlier path may have put anything there. */
static bool is_named_list(const Json *list) {
    bool named = list && list->kind == JSON_LIST && !list->packed && list->count;
    for (int i = 0; named && i < list->count; i++) {
        const Json *id = json_member(&list->items[i], "id");
        named = id && id->kind == JSON_TEXT;
    }
    return named;
}

bool path_set(Json *root, const char *path, const Value *value, Arena *arena, Error *error) {
    enum { MOST_STEPS = 12 };
    const Json *loads = json_member(root, "loads");
    Edit edit = {value, arena,
                 (after(path, "vehicles") || after(path, "customers")) && is_named_list(loads) ? loads : NULL};
    int steps = 1;
    for (const char *letter = path; *letter; letter++)
        steps += *letter == '.';
    if (steps > MOST_STEPS)
        return FAIL(error, "a path may have at most %d steps; shorten it", MOST_STEPS);
    set(&edit, root, path, true);
    if (edit.complaint)
        return FAIL(error, "%s", edit.complaint);
    return edit.changes ||
           FAIL(error, "the problem has nothing there to change; \"ampelago convert --json\" shows what it has");
}
