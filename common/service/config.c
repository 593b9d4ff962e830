#include "common/service/config.h"

#include <ini.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/file.h"
#include "common/base/text.h"

enum { MOST_SETTINGS = 256, MOST_NAMES = 32 };

/* It comes along when a line is pasted from a web page. */
#define NO_BREAK_SPACE "\xC2\xA0"

typedef struct {
    const char *path, *section;
    const Flag *table;
    char *rest;
    int line;
    Arguments common, own; /* above all sections, and under ours; a switch that is off has no value */
    Arena *texts;
    Error *error;
} Reader;

/* inih would take an indented line as a continuation, cut a long one in two, and keep a '#' comment after a value. */
static char *next_line(char *line, int room, void *stream) {
    Reader *reader = stream;
    char *text = strsep(&reader->rest, "\n");
    if (!text)
        return NULL;
    reader->line++;
    for (char *space; (space = strstr(text, NO_BREAK_SPACE));)
        memset(space, ' ', strlen(NO_BREAK_SPACE));
    text += strspn(text, " \t");
    char *mark = strchr(text, '#');
    while (mark && mark > text && mark[-1] != ' ' && mark[-1] != '\t')
        mark = strchr(mark + 1, '#');
    if (mark)
        *mark = '\0';
    if (strlen(text) + 2 > (size_t)room) {
        error_add(reader->error, "%s:%d: a line may have at most %d bytes; shorten it", reader->path, reader->line,
                  room - 2);
        *text = '\0';
    }
    snprintf(line, (size_t)room, "%s\n", text);
    return line;
}

static const Flag *find_flag(const Reader *reader, const char *name, const char *place) {
    const char *names[MOST_NAMES + 1] = {NULL};
    for (int i = 0; reader->table[i].name && i < MOST_NAMES; i++) {
        names[i] = reader->table[i].name + strlen("--");
        if (strcasecmp(names[i], name) == 0)
            return &reader->table[i];
    }
    error_add(reader->error, "%sunknown setting \"%s\"; %s", place, name, suggest_word(name, names).text);
    return NULL;
}

static const char *unquote(Arena *texts, const char *value) {
    size_t length = strlen(value), quoted = length >= 2 && strchr("\"'", *value) && value[length - 1] == *value;
    return arena_text(texts, value + quoted, length - 2 * quoted);
}

static bool sets(const Arguments *arguments, const Flag *flag) {
    for (int i = 0; i < arguments->count; i++)
        if (arguments->items[i].flag == flag)
            return true;
    return false;
}

static bool read_value(const Reader *reader, Argument *setting, const char *name) {
    if (setting->flag->value)
        return *setting->value || FAIL(reader->error, "%s%s has no value; write %s = %s", setting->place, name, name,
                                       setting->flag->value);
    int word = find_word(setting->value, WORDS("no", "yes", "false", "true", "off", "on"));
    setting->value = word % 2 ? "" : NULL;
    return word >= 0 || FAIL(reader->error, "%s%s is a switch; write yes or no", setting->place, name);
}

static int take_setting(void *context, const char *section, const char *name, const char *value) {
    Reader *reader = context;
    Buffer place = {0};
    buffer_printf(&place, "%s:%d: ", reader->path, reader->line);
    Argument setting = {.value = unquote(reader->texts, value),
                        .place = arena_text(reader->texts, place.bytes, place.size)};
    buffer_free(&place);
    Arguments *list = *section ? &reader->own : &reader->common;
    if (*section && !reader->section)
        error_add(reader->error, "%s[%s] applies to nothing; remove that heading", setting.place, section);
    if (!(setting.flag = find_flag(reader, name, setting.place)) || !read_value(reader, &setting, name) ||
        (*section && (!reader->section || strcmp(section, reader->section) != 0)))
        return true;
    if (!setting.flag->repeats && sets(list, setting.flag))
        error_add(reader->error, "%s%s is set twice; keep one", setting.place, name);
    else if (list->count == MOST_SETTINGS)
        error_add(reader->error, "%sover the limit of %d settings; remove some", setting.place, MOST_SETTINGS);
    else
        *APPEND(list->items, list->count) = setting;
    return true;
}

static void add_unless_set(Arguments *merged, const Arguments *settings, const Arguments *stronger) {
    Arguments before = {.count = merged->count};
    for (int i = 0; i < settings->count; i++) {
        const Argument *setting = &settings->items[i];
        before.items = merged->items;
        if (setting->value && !sets(&before, setting->flag) && !sets(stronger, setting->flag))
            *APPEND(merged->items, merged->count) = *setting;
    }
}

bool config_load(Config *config, const Arguments *given, const Flag *table, const char *section, Error *error) {
    *config = (Config){0};
    for (int i = 0; i < given->count; i++)
        *APPEND(config->arguments.items, config->arguments.count) = given->items[i];
    Reader reader = {flags_value(given, "--config"), section, table, .texts = &config->texts, .error = error};
    Buffer text = {0};
    int before = error->count;
    if (!reader.path || file_is_blank(reader.path) || !file_read_text(reader.path, &text, error))
        return error->count == before;
    reader.rest = text.bytes;
    int bad_line = ini_parse_stream(next_line, &reader, take_setting, &reader);
    if (bad_line)
        error_add(error, "%s:%d: not a setting; write name = value, or start a comment with #", reader.path, bad_line);
    add_unless_set(&config->arguments, &reader.own, given);
    add_unless_set(&config->arguments, &reader.common, &reader.own);
    free(reader.own.items);
    free(reader.common.items);
    buffer_free(&text);
    return error->count == before;
}

void config_free(Config *config) {
    free(config->arguments.items);
    arena_free(&config->texts);
}
