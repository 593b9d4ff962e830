/* The catalogue of search operators. The worker implements them; the other programs only name them. */
#pragma once

#include "common/model/features.h"

typedef enum { OPERATOR_DESTROY, OPERATOR_REPAIR, OPERATOR_MOVE, OPERATOR_KINDS } OperatorKind;

extern const char *const OPERATOR_KIND_NAMES[];

typedef struct {
    const char *name;
    OperatorKind kind;
    unsigned needs; /* applies to problems with any of these features; 0 for all problems */
    const char *summary;
} OperatorInfo;

extern const OperatorInfo OPERATORS[];
extern const int OPERATOR_COUNT;

/* NULL if there is none of that name. */
const OperatorInfo *operator_find(const char *name);

static inline bool operator_applies(const OperatorInfo *info, unsigned features) {
    return !info->needs || (info->needs & features);
}
