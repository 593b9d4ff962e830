/* Finds an order list's delimiter and header, and which column holds what. */
#pragma once

#include <stdint.h>

#include "common/base/error.h"
#include "common/orders/sheet.h"

typedef enum {
    COLUMN_ID,
    COLUMN_LAT,
    COLUMN_LON,
    COLUMN_X,
    COLUMN_Y,
    COLUMN_LOCATION,
    COLUMN_LOCKER,
    COLUMN_DEMAND,
    COLUMN_OPENS,
    COLUMN_CLOSES,
    COLUMN_WINDOW, /* both ends in one cell */
    COLUMN_SERVICE,
    COLUMN_KINDS,
} ColumnKind;

const char *column_name(ColumnKind kind);

typedef struct {
    char delimiter;
    int row, width;
    int columns[COLUMN_KINDS];    /* -1 for one that is not there */
    double seconds[COLUMN_KINDS]; /* in the unit that its title names, or 0 */
    bool vague[COLUMN_KINDS];     /* its title could also mean something else */
    uint64_t fingerprint;
    Phrase unused; /* the other titles, in quotes */
} Header;

bool header_find(const char *text, const char *source, Header *header, Error *error);

typedef enum { ROW_OF_ORDER, ROW_SAME_HEADER, ROW_OTHER_HEADER } RowKind;

/* Of a row below the header. A header may come again, where two exports were joined. */
RowKind header_classify(const Header *header, const Row *row);
