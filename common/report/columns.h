/* The columns of a CSV report, and the properties of a GeoJSON one, that only some problems have. */
#pragma once

#include "common/report/report.h"

/* What one row or feature is about. The members that do not apply are zero. */
typedef struct {
    const PlanRoute *route; /* as a whole */
    const Stop *stop;
    const int *customers; /* served at the stop, or left out */
    int customer_count;
} Subject;

static inline Subject subject_of_stop(const PlanRoute *route, const Stop *stop) {
    return (Subject){stop == route->stops ? route : NULL, stop, stop->customers, stop->customer_count};
}

typedef struct {
    const char *name; /* it may hold a user's text */
    int kind, index;
} Column;

typedef struct {
    const Problem *problem;
    Column *items;
    int count;
    Names detail_keys; /* those that have a column of their own */
    Buffer text;
    Arena names;
} Columns;

/* It is empty if `number` is NaN and `text` is NULL. */
typedef struct {
    double number;
    const char *text;
} Cell;

/* `has_first_load` says that the caller writes "delivered" and "load" itself. */
Columns columns_new(const Problem *problem, bool has_first_load);
void columns_free(Columns *columns);
/* The text holds until the next call. */
Cell columns_cell(Columns *columns, const Column *column, const Subject *subject);
