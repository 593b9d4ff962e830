#include "cli/sweep/axis.h"

#include <math.h>
#include <string.h>

#include "common/base/file.h"
#include "common/base/text.h"

enum { MOST_VALUE_DEPTH = 6 };

/* Up to the next comma that is outside brackets and quotes. */
static size_t value_length(const char *text) {
    size_t length = 0;
    bool quoted = false;
    for (int depth = 0; text[length] && (text[length] != ',' || depth > 0 || quoted); length++) {
        quoted = quoted != (text[length] == '"');
        depth += quoted ? 0 : (strchr("[{", text[length]) != NULL) - (strchr("]}", text[length]) != NULL);
    }
    return length;
}

static bool read_value(Value *value, const char *source, Arena *arena, Error *error) {
    const char *text = value->text;
    size_t length = strlen(text);
    double number;
    if (text[length - 1] == '%' && parse_number(phrase("%.*s", (int)length - 1, text).text, &number))
        value->factor = number / 100;
    if (parse_number(text, &number)) {
        value->json = (Json){.kind = JSON_NUMBER, .number = number};
    } else if (*text == '@') {
        Buffer content = {0};
        bool read = file_read_text(text + 1, &content, error) &&
                    json_parse(content.bytes, content.size, text + 1, arena, &value->json, error);
        buffer_free(&content);
        return read;
    } else if (strchr("[{\"", *text) || find_word(text, WORDS("true", "false", "null")) >= 0) {
        return json_parse(text, length, source, arena, &value->json, error);
    }
    return true;
}

static bool add_value(Axis *axis, const char *text, Arena *arena, Error *error) {
    if (!*text)
        return FAIL(error, "--vary %s: a value is missing; write values like 1,2,3", axis->key);
    if (axis->count == MOST_VALUES)
        return FAIL(error, "--vary %s: over the limit of %d values; give fewer", axis->key, MOST_VALUES);
    Value *value = &axis->values[axis->count++];
    text = arena_copy(arena, text);
    *value = (Value){text, {.kind = JSON_TEXT, .text = text}, NAN};
    return read_value(value, phrase("--vary %s", axis->key).text, arena, error) &&
           (json_depth(&value->json) <= MOST_VALUE_DEPTH ||
            FAIL(error, "--vary %s: a value may be nested at most %d deep; check its brackets", axis->key,
                 MOST_VALUE_DEPTH));
}

/* "6..10", or "20..60:10" with a step. Anything else is one value. */
static bool add_range(Axis *axis, const char *text, Arena *arena, Error *error) {
    const char *dots = strstr(text, ".."), *colon = dots ? strchr(dots, ':') : NULL;
    double first, last, step = 1;
    if (!dots || !parse_number(phrase("%.*s", (int)(dots - text), text).text, &first))
        return add_value(axis, text, arena, error);
    if (!parse_number(phrase("%.*s", (int)strcspn(dots + 2, ":"), dots + 2).text, &last) ||
        (colon && !parse_number(colon + 1, &step)) || step <= 0)
        return FAIL(error, "--vary %s: \"%.40s\" is not a range; write 6..10, or with a step 20..60:10", axis->key,
                    text);
    for (int i = 0; i <= fabs(last - first) / step + 1e-9; i++)
        if (!add_value(axis, phrase("%.12g", first + copysign(i * step, last - first)).text, arena, error))
            return false;
    return true;
}

bool axis_parse(const char *option, Axis *axis, Arena *arena, Error *error) {
    size_t length = strcspn(option, "=");
    if (!length || !option[length])
        return FAIL(error, "--vary %.80s: write KEY=VALUES, like vehicles.battery.capacity=30,40,50", option);
    *axis = (Axis){arena_text(arena, option, length)};
    for (const char *rest = option + length; *rest; rest += length) {
        rest += 1 + strspn(rest + 1, " ");
        size_t used = length = value_length(rest);
        while (used && rest[used - 1] == ' ')
            used--;
        if (!add_range(axis, arena_text(arena, rest, used), arena, error))
            return false;
    }
    return true;
}
