/* One row of an order list, read. */
#pragma once

#include "common/model/problem.h"
#include "common/orders/cells.h"
#include "common/orders/header.h"

typedef struct {
    const char *source;
    const Problem *problem;
    Header header;
    /* What a first pass over all rows has found. */
    Marks marks[COLUMN_KINDS];                     /* that some number in the column can only be read with */
    bool filled[COLUMN_KINDS], fits[COLUMN_KINDS]; /* some cell is not empty; some cell reads as the column's kind */
    bool has_clocks;                               /* in windows */
    double latest_number;                          /* of the windows' ends that are bare numbers; 0 without any */
    Error *error;
} OrderSheet;

typedef struct {
    Location place; /* its coordinates, or NaN */
    Option option;  /* with neither locker nor location where there are coordinates */
    double demand;  /* NaN if it is not stated */
} Entry;

/* Shows the sheet a row in the first pass. */
void entry_survey(OrderSheet *sheet, const Row *row);
/* After that pass: gives up each column that has a vague title, and none of whose cells fits. */
void entry_drop_strangers(OrderSheet *sheet, Error *warnings);
/* Reports each of the row's mistakes. */
bool entry_read(const OrderSheet *sheet, const Row *row, Entry *entry);

/* Reports "source:row: cell B7 (lat): message", and returns false. */
bool entry_fail(const OrderSheet *sheet, const Row *row, ColumnKind kind, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
