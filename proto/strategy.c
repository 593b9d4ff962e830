#include "proto/strategy.h"

#include <stdio.h>
#include <string.h>

#include "common/json/field.h"

static double bounded(const Field *object, const char *key, double low, double high, double fallback) {
    Field member = field_member(object, key);
    double number = field_number(&member, ANY_NUMBER, fallback);
    if (!field_given(&member) || (number >= low && number <= high))
        return number;
    field_error(&member, "%g is out of range; give a number from %g to %g", number, low, high);
    return fallback;
}

OperatorUse operator_use(const OperatorInfo *info) {
    OperatorUse use = {info, 1};
    for (int p = 0; info->parameters[p].name; p++)
        use.with[p] = info->parameters[p].fallback;
    return use;
}

static const OperatorInfo *find_operator(const Field *name_field, OperatorKind kind) {
    const char *name = field_text(name_field, NULL), *names[MOST_OPERATORS + 1] = {NULL};
    const OperatorInfo *info = name ? operator_find(name) : NULL;
    if (!name || (info && info->kind == kind))
        return info;
    for (int i = 0, count = 0; i < OPERATOR_COUNT; i++)
        if (OPERATORS[i].kind == kind)
            names[count++] = OPERATORS[i].name;
    field_error(name_field, "unknown %s operator \"%.80s\"; %s", OPERATOR_KIND_NAMES[kind], name,
                suggest_word(name, names).text);
    return NULL;
}

/* A name, or an object with the name, a weight and parameters. Its `info` is NULL after an error. */
static OperatorUse read_use(const Field *entry, OperatorKind kind) {
    bool bare = entry->value.kind != JSON_OBJECT;
    Field name = bare ? *entry : field_member(entry, "name");
    const OperatorInfo *info = bare || field_require(entry, "name", "an operator") ? find_operator(&name, kind) : NULL;
    if (!info)
        return (OperatorUse){0};
    OperatorUse use = operator_use(info);
    const char *keys[MOST_PARAMETERS + 3] = {"name", "weight"};
    for (int p = 0; !bare && info->parameters[p].name; p++) {
        const Parameter *parameter = &info->parameters[p];
        keys[p + 2] = parameter->name;
        use.with[p] = parameter->words
                          ? member_choice(entry, parameter->name, parameter->words, 0)
                          : bounded(entry, parameter->name, parameter->low, parameter->high, parameter->fallback);
    }
    if (!bare && field_object(entry, keys))
        use.weight = bounded(entry, "weight", 1e-6, 1e6, 1);
    return use;
}

static void read_uses(const Field *stage, const char *key, OperatorKind kind, OperatorUses *uses) {
    Field list = field_member(stage, key);
    for (int i = 0, count = field_list(&list, MOST_STAGE_OPERATORS); i < count; i++) {
        Field entry = field_item(&list, i);
        uses->items[uses->count] = read_use(&entry, kind);
        uses->count += uses->items[uses->count].info != NULL;
    }
}

static void read_remove(const Field *stage, double *range) {
    Field field = field_member(stage, "remove");
    range[0] = 5;
    range[1] = 16;
    if (!field_given(&field))
        return;
    bool pair = field.value.packed && field.value.count == 2;
    if (pair)
        memcpy(range, field.value.numbers, 2 * sizeof *range);
    if (!pair || !(range[0] > 0 && range[0] <= range[1] && range[1] <= MOST_REMOVED) ||
        (range[0] < 1) != (range[1] < 1))
        field_error(&field,
                    "give the least and the most, as customers like [5, 16] (up to %d) or as shares like [0.1, 0.4]",
                    MOST_REMOVED);
}

static void read_stage(const Field *entry, Stage *stage) {
    if (!field_object(entry, WORDS("every", "after_failures", "chance", "near_best", "instead", "in_turn", "remove",
                                   "destroy", "repair", "moves", "method", "steps", "tenure")))
        return;
    stage->trigger.every = (int)bounded(entry, "every", 1, 1e9, 1);
    stage->trigger.after_failures = (int)bounded(entry, "after_failures", 1, 1e9, 0);
    stage->trigger.chance = bounded(entry, "chance", 0, 1, 1);
    stage->trigger.near_best = bounded(entry, "near_best", 0, 1e3, INFINITY);
    stage->instead = member_bool(entry, "instead", false);
    stage->in_turn = member_bool(entry, "in_turn", false);
    read_remove(entry, stage->remove);
    read_uses(entry, "destroy", OPERATOR_DESTROY, &stage->uses[OPERATOR_DESTROY]);
    read_uses(entry, "repair", OPERATOR_REPAIR, &stage->uses[OPERATOR_REPAIR]);
    read_uses(entry, "moves", OPERATOR_MOVE, &stage->uses[OPERATOR_MOVE]);
    stage->method = member_choice(entry, "method", WORDS("each", "descent", "tabu"), METHOD_EACH);
    stage->steps = (int)bounded(entry, "steps", 1, 1000, 30);
    stage->tenure = (int)bounded(entry, "tenure", 1, 1000, 20);
}

static void read_stages(const Field *root, Strategy *strategy) {
    Field stages = field_member(root, "stages");
    bool destroys = false;
    int before = root->error->count;
    strategy->stage_count = field_list(&stages, MOST_STAGES);
    for (int s = 0; s < strategy->stage_count; s++) {
        Field entry = field_item(&stages, s);
        read_stage(&entry, &strategy->stages[s]);
        destroys = destroys || strategy->stages[s].uses[OPERATOR_DESTROY].count;
    }
    if (!destroys && root->error->count == before)
        field_error(&stages,
                    "no stage changes the plan; add one like {\"destroy\": [\"strings\"], \"repair\": [\"greedy\"]}");
}

static void read_acceptance(const Field *root, Acceptance *acceptance) {
    Field field = field_member(root, "acceptance");
    field_object(&field, WORDS("rule", "heat", "chill", "cycle", "return_after", "patience"));
    acceptance->rule = member_choice(&field, "rule", WORDS("annealing", "better", "always"), ACCEPT_ANNEALING);
    acceptance->heat = bounded(&field, "heat", 1e-6, 1e6, 2);
    acceptance->chill = bounded(&field, "chill", 1e-6, 1e6, 0.04);
    acceptance->cycle = bounded(&field, "cycle", 1, 1e9, 600);
    acceptance->return_after = (int)bounded(&field, "return_after", 1, 1e9, 0);
    acceptance->patience = bounded(&field, "patience", 0, 1, 1);
}

static void read_penalties(const Field *root, PenaltyRule *rule) {
    Field field = field_member(root, "penalties");
    if (!field_object(&field, WORDS("every", "factor", "share")))
        return;
    rule->every = (int)bounded(&field, "every", 1, 1e6, 20);
    rule->factor = bounded(&field, "factor", 1, 100, 1.2);
    rule->share = bounded(&field, "share", 0, 0.99, 0.5);
}

static void read_label(const Field *root, const char *key, char *label, size_t room) {
    Field field = field_member(root, key);
    if ((size_t)snprintf(label, room, "%s", field_text(&field, "")) >= room)
        field_error(&field, "over the limit of %zu bytes; shorten it", room - 1);
    text_make_printable(label);
}

static void read_suits(const Field *root, Strategy *strategy) {
    Field list = field_member(root, "suits");
    for (int i = 0, count = field_list(&list, MOST_OPERATORS); i < count; i++) {
        Field entry = field_item(&list, i);
        const char *name = field_text(&entry, NULL);
        int bit = name ? find_word(name, FEATURE_NAMES) : NONE;
        if (name && bit < 0)
            field_error(&entry, "unknown feature \"%.80s\"; %s", name, suggest_word(name, FEATURE_NAMES).text);
        strategy->suits |= bit < 0 ? 0 : 1U << bit;
    }
}

static void read_root(const Field *root, Strategy *strategy) {
    if (!field_object(root, WORDS("format", "name", "summary", "suits", "start", "fleet_share", "acceptance",
                                  "penalties", "stages")))
        return;
    Field start = field_member(root, "start");
    member_choice(root, "format", WORDS(STRATEGY_FORMAT), 0);
    field_require(root, "name", "a name in quotes");
    read_label(root, "name", strategy->name, sizeof strategy->name);
    read_label(root, "summary", strategy->summary, sizeof strategy->summary);
    read_suits(root, strategy);
    strategy->start = field_given(&start) ? read_use(&start, OPERATOR_START) : operator_use(operator_find("far-first"));
    strategy->fleet_share = bounded(root, "fleet_share", 0, 0.9, 0.3);
    read_acceptance(root, &strategy->acceptance);
    read_penalties(root, &strategy->penalties);
    read_stages(root, strategy);
}

bool strategy_parse(const char *text, const char *source, Strategy *strategy, Error *error) {
    Arena arena = {0};
    Json tree;
    int before = error->count;
    *strategy = (Strategy){0};
    if (strlen(text) > MOST_STRATEGY_BYTES)
        return FAIL(error, "%s: a strategy may have at most %d KiB; shorten it", source, MOST_STRATEGY_BYTES / 1024);
    if (json_parse(text, strlen(text), source, &arena, &tree, error)) {
        Field root = field_root(tree, source, error);
        read_root(&root, strategy);
    }
    arena_free(&arena);
    return error->count == before;
}

bool strategy_load(const char *name_or_text, Strategy *strategy, Error *error) {
    if (json_looks_like(name_or_text))
        return strategy_parse(name_or_text, "strategy", strategy, error);
    int found = find_word(name_or_text, BUILT_IN_NAMES);
    if (found < 0)
        return FAIL(error, "unknown strategy \"%.80s\"; %s", name_or_text,
                    suggest_word(name_or_text, BUILT_IN_NAMES).text);
    return strategy_parse(BUILT_IN_TEXTS[found], name_or_text, strategy, error);
}
