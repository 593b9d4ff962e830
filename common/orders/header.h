/* Finds an order list's delimiter and header, and which column holds what. */
#pragma once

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
    Phrase id_title;
    Phrase unused; /* the other titles, in quotes */
} Header;

bool header_find(const char *text, const char *source, Header *header, Error *error);
