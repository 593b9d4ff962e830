/* How the records that both messages and the store hold are laid out as MessagePack. */
#pragma once

#include "proto/wire.h"

#define OPTIONAL(Record, name, member, type) \
    { name, offsetof(Record, member), &(type), false }
#define REQUIRED(Record, name, member, type) \
    { name, offsetof(Record, member), &(type), true }
#define FIELDS(...) ((const WireField[]){__VA_ARGS__, {0}})
#define RECORD(Record, ...) \
    { .kind = WIRE_RECORD, .size = sizeof(Record), .fields = FIELDS(__VA_ARGS__) }
#define LIST_OF(type) \
    { .kind = WIRE_LIST, .item = &(type) }

extern const WireType SHAPE_INTS, SHAPE_LONGS, SHAPE_REALS, SHAPE_TEXTS;
extern const WireType SHAPE_TOUR, SHAPE_TOURS, SHAPE_PLANS, SHAPE_BUDGET, SHAPE_SCORE, SHAPE_OPERATOR_COUNTS;

/* The fields of a Settings that is the member `settings` of a record. */
/* clang-format off */
#define SETTINGS_FIELDS(Record) \
    OPTIONAL(Record, "budget", settings.budget, SHAPE_BUDGET), \
    OPTIONAL(Record, "islands", settings.islands, WIRE_INT_TYPE), \
    OPTIONAL(Record, "seed", settings.seed, WIRE_LONG_TYPE), \
    OPTIONAL(Record, "strategies", settings.strategies, SHAPE_TEXTS), \
    OPTIONAL(Record, "cooperation", settings.cooperation, WIRE_TEXT_TYPE), \
    OPTIONAL(Record, "priority", settings.priority, WIRE_SIGNED_INT_TYPE)
/* clang-format on */
