/* A set partitioning problem, as the coordinator hands it to the merge program: choose columns, each at most
 * once, of least total cost, so that every row's sum lies within its bounds. The last row counts the routes. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    double low, high;
} RowBounds;

typedef struct {
    double cost;
    int end;    /* of its entries; they begin where the previous column's end */
    int chosen; /* 1 if it is part of a known solution */
} Column;

typedef struct {
    int row, amount;
} Entry;

/* A zeroed partition is empty. */
typedef struct {
    RowBounds *rows;
    Column *columns;
    Entry *entries;
    int row_count, column_count, entry_count;
    int fleet_first; /* 1 if fewer routes are better at any cost */
    double work;     /* if not 0, the search is limited by this alone, and can be repeated */
    double seconds;
} Partition;

typedef struct {
    int *columns; /* of a solution that is better than the known one, or none */
    int count;
    double work;    /* counted, in about the time of one of an island's iterations */
    double seconds; /* of the processor */
} MergeAnswer;

static inline int partition_begin(const Partition *partition, int column) {
    return column ? partition->columns[column - 1].end : 0;
}

bool partition_is_solved_by(const Partition *partition, const int *columns, int count);

/* In this machine's byte order: both ends are of one build. */
bool partition_write(const Partition *partition, FILE *file);
bool partition_read(Partition *partition, FILE *file);
void partition_free(Partition *partition);
