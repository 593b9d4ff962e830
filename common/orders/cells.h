/* Numbers and times as spreadsheets write them, in any locale. */
#pragma once

#include "common/base/text.h"

/* A set of decimal marks. */
typedef enum { MARK_NONE, MARK_POINT, MARK_COMMA, MARK_EITHER } Marks;

/* Reads a number with that one decimal mark. The other mark, a space or an apostrophe may group thousands. */
bool cell_number(const char *text, Marks mark, double *value);
/* The marks with which the text is a number: both for "12" and for "1,250". */
Marks cell_possible_marks(const char *text);

/* "8:00", "08:00:00", "8:00 AM", "8 pm" or "8h30". `hour` is the length of an hour in the result's unit. */
bool cell_clock(const char *text, double hour, double *time);

typedef struct {
    Phrase opens, closes;
} Ends;

/* Splits "08:00-12:00" or "1-3 PM" into two clock times. */
bool cell_window(const char *text, Ends *ends);
