#include "proto/wire.h"

#include <limits.h>
#include <math.h>
#include <msgpack.h>
#include <string.h>

#include "common/base/text.h"

const WireType WIRE_BOOL_TYPE = {.kind = WIRE_BOOL, .size = sizeof(bool)};
const WireType WIRE_INT_TYPE = {.kind = WIRE_INT, .size = sizeof(int)};
const WireType WIRE_LONG_TYPE = {.kind = WIRE_LONG, .size = sizeof(int64_t)};
const WireType WIRE_REAL_TYPE = {.kind = WIRE_REAL, .size = sizeof(double)};
const WireType WIRE_TEXT_TYPE = {.kind = WIRE_TEXT, .size = sizeof(char *)};
const WireType WIRE_BYTES_TYPE = {.kind = WIRE_BYTES, .size = sizeof(Bytes)};
const WireType WIRE_SIGNED_INT_TYPE = {.kind = WIRE_INT, .size = sizeof(int), .is_signed = true};
const WireType WIRE_SIGNED_REAL_TYPE = {.kind = WIRE_REAL, .size = sizeof(double), .is_signed = true};

struct WireMap {
    msgpack_unpacked unpacked;
};

static int append(void *buffer, const char *bytes, size_t size) {
    buffer_append(buffer, bytes, size);
    return 0;
}

static bool is_left_out(const WireField *field, const char *record) {
    const char *text = "";
    if (field->type->kind == WIRE_TEXT)
        memcpy(&text, record + field->offset, sizeof text);
    return !text;
}

static void encode_value(msgpack_packer *packer, const WireType *type, const void *value);

static size_t count_fields(const WireField *fields, const char *record) {
    size_t count = 0;
    for (; fields && fields->name; fields++)
        count += !is_left_out(fields, record);
    return count;
}

static void encode_fields(msgpack_packer *packer, const WireField *fields, const char *record) {
    for (; fields && fields->name; fields++) {
        if (is_left_out(fields, record))
            continue;
        msgpack_pack_str_with_body(packer, fields->name, strlen(fields->name));
        encode_value(packer, fields->type, record + fields->offset);
    }
}

static void encode_list(msgpack_packer *packer, const WireType *type, const char *list) {
    const char *items;
    int count;
    memcpy(&items, list, sizeof items);
    memcpy(&count, list + sizeof items, sizeof count);
    msgpack_pack_array(packer, (size_t)count);
    for (size_t i = 0; i < (size_t)count; i++)
        encode_value(packer, type->item, items + i * type->item->size);
}

static void encode_value(msgpack_packer *packer, const WireType *type, const void *value) {
    switch (type->kind) {
    case WIRE_BOOL:
        *(const bool *)value ? msgpack_pack_true(packer) : msgpack_pack_false(packer);
        break;
    case WIRE_INT:
        msgpack_pack_int(packer, *(const int *)value);
        break;
    case WIRE_LONG:
        msgpack_pack_int64(packer, *(const int64_t *)value);
        break;
    case WIRE_REAL:
        msgpack_pack_double(packer, *(const double *)value);
        break;
    case WIRE_TEXT: {
        const char *text = *(const char *const *)value;
        msgpack_pack_str_with_body(packer, text, text_valid_length(text, strnlen(text, WIRE_MOST_TEXT)));
        break;
    }
    case WIRE_BYTES:
        msgpack_pack_bin_with_body(packer, ((const Bytes *)value)->bytes, ((const Bytes *)value)->size);
        break;
    case WIRE_RECORD:
        msgpack_pack_map(packer, count_fields(type->fields, value));
        encode_fields(packer, type->fields, value);
        break;
    case WIRE_LIST:
        encode_list(packer, type, value);
        break;
    }
}

void wire_encode(const WireField *head, const WireField *body, const void *record, Buffer *out) {
    msgpack_packer packer;
    msgpack_packer_init(&packer, out, append);
    msgpack_pack_map(&packer, count_fields(head, record) + count_fields(body, record));
    encode_fields(&packer, head, record);
    encode_fields(&packer, body, record);
}

/* What a value's first byte announces: bytes of length, and then bytes of content or further values. */
typedef struct {
    unsigned length_bytes, fixed_bytes, values_per_item;
    uint64_t length;
} Header;

static Header read_header(unsigned lead) {
    static const Header FROM_C4[] = {
        {1, 0, 0, 0}, {2, 0, 0, 0}, {4, 0, 0, 0},                              /* bin */
        {1, 1, 0, 0}, {2, 1, 0, 0}, {4, 1, 0, 0},                              /* ext */
        {0, 4, 0, 0}, {0, 8, 0, 0},                                            /* float */
        {0, 1, 0, 0}, {0, 2, 0, 0}, {0, 4, 0, 0}, {0, 8, 0, 0},                /* uint */
        {0, 1, 0, 0}, {0, 2, 0, 0}, {0, 4, 0, 0}, {0, 8, 0, 0},                /* int */
        {0, 2, 0, 0}, {0, 3, 0, 0}, {0, 5, 0, 0}, {0, 9, 0, 0}, {0, 17, 0, 0}, /* fixext */
        {1, 0, 0, 0}, {2, 0, 0, 0}, {4, 0, 0, 0},                              /* str */
        {2, 0, 1, 0}, {4, 0, 1, 0},                                            /* array */
        {2, 0, 2, 0}, {4, 0, 2, 0},                                            /* map */
    };
    if (lead >= 0x80 && lead < 0xA0)
        return (Header){.values_per_item = lead < 0x90 ? 2 : 1, .length = lead & 0x0F};
    if (lead >= 0xA0 && lead < 0xC0)
        return (Header){.length = lead & 0x1F};
    return lead >= 0xC4 && lead < 0xE0 ? FROM_C4[lead - 0xC4] : (Header){0};
}

/* The unpacker allocates for whatever a header announces, so five bytes could ask for 128 GiB. This makes
 * sure first that the bytes hold exactly one value, with all that it announces. */
static bool is_one_whole_value(const unsigned char *bytes, size_t size, int most_values) {
    size_t at = 0;
    for (uint64_t owed = 1, values = 1; owed > 0; owed--) {
        if (owed > size - at || values > (uint64_t)most_values)
            return false;
        Header header = read_header(bytes[at++]);
        if (header.length_bytes > size - at)
            return false;
        for (unsigned i = 0; i < header.length_bytes; i++)
            header.length = header.length << 8 | bytes[at++];
        uint64_t content = header.values_per_item ? 0 : header.length + header.fixed_bytes;
        if (content > size - at)
            return false;
        at += content;
        owed += header.length * header.values_per_item;
        values += header.length * header.values_per_item;
    }
    return at == size;
}

WireMap *wire_parse(const void *bytes, size_t size, int most_values, Error *error) {
    WireMap *map = allocate(1, sizeof *map);
    msgpack_unpacked_init(&map->unpacked);
    if (is_one_whole_value(bytes, size, most_values) &&
        msgpack_unpack_next(&map->unpacked, bytes, size, NULL) == MSGPACK_UNPACK_SUCCESS &&
        map->unpacked.data.type == MSGPACK_OBJECT_MAP)
        return map;
    wire_free(map);
    error_add(error, "a message must be exactly one MessagePack map, of at most %d values", most_values);
    return NULL;
}

void wire_free(WireMap *map) {
    if (map)
        msgpack_unpacked_destroy(&map->unpacked);
    free(map);
}

typedef struct {
    Arena *arena;
    Error *error;
    const char *field;
} Decoder;

static bool expect(const Decoder *decoder, bool holds, const char *what) {
    return holds || FAIL(decoder->error, "\"%s\" must hold %s", decoder->field, what);
}

static bool decode_value(Decoder decoder, const msgpack_object *object, const WireType *type, void *value);

static bool decode_fields(Decoder decoder, const msgpack_object_map *map, const WireField *fields, char *record) {
    for (const WireField *field = fields; field->name; field++) {
        const msgpack_object *found = NULL;
        for (const msgpack_object_kv *pair = map->ptr; !found && map->size && pair < map->ptr + map->size; pair++)
            if (pair->key.type == MSGPACK_OBJECT_STR && pair->key.via.str.size == strlen(field->name) &&
                memcmp(pair->key.via.str.ptr, field->name, pair->key.via.str.size) == 0 &&
                pair->val.type != MSGPACK_OBJECT_NIL)
                found = &pair->val;
        decoder.field = field->name;
        if (!found && field->required)
            return FAIL(decoder.error, "\"%s\" is missing", field->name);
        if (found && !decode_value(decoder, found, field->type, record + field->offset))
            return false;
    }
    return true;
}

static bool decode_list(Decoder decoder, const msgpack_object_array *array, const WireType *item, char *list) {
    char *items = arena_allocate(decoder.arena, array->size, item->size);
    int count = (int)array->size;
    memcpy(list, &items, sizeof items);
    memcpy(list + sizeof items, &count, sizeof count);
    for (size_t i = 0; i < array->size; i++)
        if (!decode_value(decoder, &array->ptr[i], item, items + i * item->size))
            return false;
    return true;
}

static bool decode_int(Decoder decoder, const msgpack_object *object, bool is_signed, int *value) {
    bool fits = (object->type == MSGPACK_OBJECT_POSITIVE_INTEGER && object->via.u64 <= INT_MAX) ||
                (object->type == MSGPACK_OBJECT_NEGATIVE_INTEGER && is_signed && object->via.i64 >= -INT_MAX);
    *value = fits ? (int)object->via.i64 : 0;
    return expect(&decoder, fits, is_signed ? "a whole number of 32 bits" : "a whole number from 0 to 2^31 - 1");
}

static bool decode_real(Decoder decoder, const msgpack_object *object, bool is_signed, double *value) {
    bool floating = object->type == MSGPACK_OBJECT_FLOAT32 || object->type == MSGPACK_OBJECT_FLOAT64;
    *value = floating                                          ? object->via.f64
             : object->type == MSGPACK_OBJECT_POSITIVE_INTEGER ? (double)object->via.u64
                                                               : NAN;
    return expect(&decoder, isfinite(*value) && (is_signed || *value >= 0),
                  is_signed ? "a finite number" : "a finite number, 0 or more");
}

static bool decode_value(Decoder decoder, const msgpack_object *object, const WireType *type, void *value) {
    bool whole = object->type == MSGPACK_OBJECT_POSITIVE_INTEGER, text = object->type == MSGPACK_OBJECT_STR;
    const msgpack_object_str *str = &object->via.str;
    switch (type->kind) {
    case WIRE_BOOL:
        *(bool *)value = object->type == MSGPACK_OBJECT_BOOLEAN && object->via.boolean;
        return expect(&decoder, object->type == MSGPACK_OBJECT_BOOLEAN, "true or false");
    case WIRE_INT:
        return decode_int(decoder, object, type->is_signed, value);
    case WIRE_LONG:
        *(int64_t *)value = whole ? object->via.i64 : 0;
        return expect(&decoder, whole && object->via.u64 <= INT64_MAX, "a whole number from 0 to 2^63 - 1");
    case WIRE_REAL:
        return decode_real(decoder, object, type->is_signed, value);
    case WIRE_TEXT:
        text = text && str->size <= WIRE_MOST_TEXT && text_valid_length(str->ptr, str->size) == str->size;
        *(const char **)value = text ? arena_text(decoder.arena, str->ptr, str->size) : NULL;
        return expect(&decoder, text, "UTF-8 text of at most 8 KiB");
    case WIRE_BYTES:
        if (!expect(&decoder, text || object->type == MSGPACK_OBJECT_BIN, "binary data or text"))
            return false;
        *(Bytes *)value = (Bytes){arena_text(decoder.arena, str->ptr, str->size), str->size};
        return true;
    case WIRE_RECORD:
        return expect(&decoder, object->type == MSGPACK_OBJECT_MAP, "a map") &&
               decode_fields(decoder, &object->via.map, type->fields, value);
    case WIRE_LIST:
        return expect(&decoder, object->type == MSGPACK_OBJECT_ARRAY, "an array") &&
               decode_list(decoder, &object->via.array, type->item, value);
    }
    return false;
}

bool wire_read(const WireMap *map, const WireField *fields, void *record, Arena *arena, Error *error) {
    return decode_fields((Decoder){arena, error, ""}, &map->unpacked.data.via.map, fields, record);
}
