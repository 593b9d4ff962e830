#include "common/json/tree.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <yajl/yajl_parse.h>

#include "common/base/decimal.h"
#include "common/base/numeric.h"
#include "common/base/text.h"

enum { CHUNK_BYTES = 1024 * 1024 };

typedef struct {
    yajl_handle parser;
    Arena *arena;
    const char *chunk;    /* the piece of text that the parser has */
    size_t size, counted; /* of that piece; newlines before `counted` are in `line` */
    int line;
    const char *key;           /* of the value that comes next */
    Json *stack;               /* each open container, followed by its finished children */
    int open[JSON_MOST_DEPTH]; /* where on the stack the open containers are */
    int height, depth, values;
    const char *complaint;
} Builder;

static int count_lines(Builder *builder, size_t end) {
    for (; builder->counted < end && builder->counted < builder->size; builder->counted++)
        builder->line += builder->chunk[builder->counted] == '\n';
    return builder->line;
}

static int current_line(Builder *builder) {
    size_t consumed = yajl_get_bytes_consumed(builder->parser);
    return count_lines(builder, consumed ? consumed - 1 : 0);
}

static int refuse(Builder *builder, const char *complaint) {
    builder->complaint = complaint;
    return 0;
}

static int push(Builder *builder, Json value) {
    if (builder->values + builder->height >= JSON_MOST_VALUES)
        return refuse(builder, "over the limit of 50 million values; split the problem");
    value.key = builder->key;
    value.line = current_line(builder);
    builder->key = NULL;
    *APPEND(builder->stack, builder->height) = value;
    return 1;
}

static int on_null(void *builder) { return push(builder, (Json){.kind = JSON_NULL}); }

static int on_bool(void *builder, int value) { return push(builder, (Json){.kind = JSON_BOOL, .number = value}); }

static int on_number(void *builder, const char *digits, size_t length) {
    char copy[400];
    double number;
    if (decimal_read(digits, length, &number))
        return push(builder, (Json){.kind = JSON_NUMBER, .number = number});
    if (length >= sizeof copy)
        return refuse(builder, "a number has too many digits; shorten it");
    memcpy(copy, digits, length);
    copy[length] = '\0';
    return push(builder, (Json){.kind = JSON_NUMBER, .number = strtod(copy, NULL)});
}

static const char *keep_text(Builder *builder, const unsigned char *text, size_t length) {
    if (text_valid_length((const char *)text, length) == length)
        return arena_text(builder->arena, (const char *)text, length);
    refuse(builder, "a text holds \\u0000 or half a character; remove it");
    return NULL;
}

static int on_text(void *builder, const unsigned char *text, size_t length) {
    const char *kept = keep_text(builder, text, length);
    return kept && push(builder, (Json){.kind = JSON_TEXT, .text = kept});
}

static int on_key(void *context, const unsigned char *text, size_t length) {
    Builder *builder = context;
    builder->key = keep_text(builder, text, length);
    return builder->key != NULL;
}

static int open_container(Builder *builder, JsonKind kind) {
    if (builder->depth == JSON_MOST_DEPTH)
        return refuse(builder, "nested deeper than the limit of 32 levels; check the brackets");
    builder->open[builder->depth++] = builder->height;
    return push(builder, (Json){.kind = kind});
}

static int on_object(void *builder) { return open_container(builder, JSON_OBJECT); }
static int on_list(void *builder) { return open_container(builder, JSON_LIST); }

static int on_close(void *context) {
    Builder *builder = context;
    int at = builder->open[--builder->depth];
    Json *container = &builder->stack[at], *children = container + 1;
    int count = container->count = builder->height - at - 1;
    container->packed = container->kind == JSON_LIST;
    for (int i = 0; i < count && container->packed; i++)
        container->packed = children[i].kind == JSON_NUMBER || children[i].kind == JSON_NULL;
    if (container->packed) {
        double *numbers = arena_allocate(builder->arena, (size_t)count, sizeof *numbers);
        for (int i = 0; i < count; i++)
            numbers[i] = children[i].kind == JSON_NULL ? NAN : children[i].number;
        container->numbers = numbers;
    } else {
        Json *items = arena_allocate(builder->arena, (size_t)count, sizeof *items);
        container->items = memcpy(items, children, (size_t)count * sizeof *items);
        builder->values += count;
    }
    builder->height = at + 1;
    return 1;
}

static void report_syntax(Builder *builder, const char *source, Error *error) {
    unsigned char *message = yajl_get_error(builder->parser, 0, NULL, 0);
    const char *colon = strchr((const char *)message, ':');
    const char *cause = colon ? colon + 2 : (const char *)message;
    int length = (int)strcspn(cause, "\n");
    length -= length && cause[length - 1] == '.';
    error_add(error, "%s:%d: not valid JSON (%.*s); check the commas, quotes and brackets here", source,
              current_line(builder), length, cause);
    yajl_free_error(builder->parser, message);
}

bool json_looks_like(const char *text) {
    char first = text[strspn(text, " \t\n")];
    return first == '{' || first == '[';
}

/* Gives the whole pages among these bytes back to the system. They read as zeros afterwards. */
static void discard(const char *bytes, size_t size) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), lead = (page - (uintptr_t)bytes % page) % page;
    if (size > lead + page)
        madvise((char *)bytes + lead, (size - lead) / page * page, MADV_DONTNEED);
}

static bool feed(Builder *builder, const char *text, size_t size, bool consume) {
    for (size_t done = 0; done < size; done += CHUNK_BYTES) {
        count_lines(builder, builder->size);
        if (consume)
            discard(builder->chunk, builder->size);
        builder->chunk = text + done;
        builder->size = size - done < CHUNK_BYTES ? size - done : CHUNK_BYTES;
        builder->counted = 0;
        if (yajl_parse(builder->parser, (const unsigned char *)builder->chunk, builder->size) != yajl_status_ok)
            return false;
    }
    return true;
}

static bool parse(const char *text, size_t size, bool consume, const char *source, Arena *arena, Json *root,
                  Error *error) {
    static const yajl_callbacks CALLBACKS = {
        .yajl_null = on_null,
        .yajl_boolean = on_bool,
        .yajl_number = on_number,
        .yajl_string = on_text,
        .yajl_start_map = on_object,
        .yajl_map_key = on_key,
        .yajl_end_map = on_close,
        .yajl_start_array = on_list,
        .yajl_end_array = on_close,
    };
    Builder builder = {.arena = arena, .line = 1};
    builder.parser = yajl_alloc(&CALLBACKS, NULL, &builder);
    int before = error->count;
    if (feed(&builder, text, size, consume)) {
        int last_line = current_line(&builder);
        if (yajl_complete_parse(builder.parser) != yajl_status_ok || builder.height != 1)
            error_add(error, "%s:%d: the JSON is cut off; copy the whole file, or close its brackets", source,
                      last_line);
        else
            *root = builder.stack[0];
    } else if (builder.complaint) {
        error_add(error, "%s:%d: %s", source, current_line(&builder), builder.complaint);
    } else {
        report_syntax(&builder, source, error);
    }
    yajl_free(builder.parser);
    free(builder.stack);
    return error->count == before;
}

bool json_parse(const char *text, size_t size, const char *source, Arena *arena, Json *root, Error *error) {
    return parse(text, size, false, source, arena, root, error);
}

bool json_consume(char *text, const char *source, Arena *arena, Json *root, Error *error) {
    return parse(text, strlen(text), true, source, arena, root, error);
}

Json json_item(const Json *parent, int index) {
    if (!parent->packed)
        return parent->items[index];
    double number = parent->numbers[index];
    return (Json){.kind = isnan(number) ? JSON_NULL : JSON_NUMBER, .line = parent->line, .number = number};
}

const Json *json_member(const Json *object, const char *key) {
    for (int i = 0; object->kind == JSON_OBJECT && i < object->count; i++)
        if (strcmp(object->items[i].key, key) == 0)
            return &object->items[i];
    return NULL;
}

int json_depth(const Json *value) {
    if (value->kind != JSON_LIST && value->kind != JSON_OBJECT)
        return 0;
    int deepest = 0;
    for (int i = 0; !value->packed && i < value->count; i++)
        deepest = imax(deepest, json_depth(&value->items[i]));
    return deepest + 1;
}
