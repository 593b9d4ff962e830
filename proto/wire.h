/* C structs to and from MessagePack, by descriptions of their fields. A struct is a map with text keys. */
#pragma once

#include <stdint.h>

#include "common/base/buffer.h"
#include "common/base/error.h"
#include "common/base/memory.h"

enum { WIRE_MOST_TEXT = 8 * 1024 };

typedef enum {
    WIRE_BOOL,
    WIRE_INT,    /* an int */
    WIRE_LONG,   /* an int64_t */
    WIRE_REAL,   /* a double; finite */
    WIRE_TEXT,   /* a const char *; NULL is left out */
    WIRE_BYTES,  /* a Bytes; may arrive as binary or as text */
    WIRE_RECORD, /* a struct */
    WIRE_LIST,   /* a pointer to items, and right after it their count as an int */
} WireKind;

typedef struct {
    const char *bytes;
    size_t size;
} Bytes;

typedef struct WireType {
    WireKind kind;
    size_t size;
    bool is_signed;                 /* else a number is never negative */
    const struct WireField *fields; /* of a record; ends at a field without a name */
    const struct WireType *item;    /* of a list */
} WireType;

/* A field that is left out, or nil, is zero. Unknown keys are ignored, which lets a later version add some. */
typedef struct WireField {
    const char *name;
    size_t offset;
    const WireType *type;
    bool required;
} WireField;

extern const WireType WIRE_BOOL_TYPE, WIRE_INT_TYPE, WIRE_LONG_TYPE, WIRE_REAL_TYPE, WIRE_TEXT_TYPE, WIRE_BYTES_TYPE;
extern const WireType WIRE_SIGNED_INT_TYPE, WIRE_SIGNED_REAL_TYPE;

/* Appends one map with the fields of `head`, which may be NULL, and then those of `body`, both read from `record`. */
void wire_encode(const WireField *head, const WireField *body, const void *record, Buffer *out);

/* A checked and parsed map, from which fields can be read. */
typedef struct WireMap WireMap;

/* NULL unless `bytes` is exactly one map of at most that many values. They must outlive it. */
WireMap *wire_parse(const void *bytes, size_t size, int most_values, Error *error);
/* Fills the record's fields; what they point to lives in `arena`. */
bool wire_read(const WireMap *map, const WireField *fields, void *record, Arena *arena, Error *error);
void wire_free(WireMap *map);
