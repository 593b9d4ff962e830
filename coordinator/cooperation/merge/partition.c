#include "coordinator/cooperation/merge/partition.h"

#include <stdlib.h>

#include "common/base/memory.h"

typedef struct {
    int rows, columns, entries, fleet_first;
    double work, seconds;
} Head;

bool partition_is_solved_by(const Partition *partition, const int *columns, int count) {
    double *sums = allocate((size_t)partition->row_count, sizeof *sums);
    bool solved = true;
    for (int i = 0; solved && i < count; i++) {
        solved = columns[i] >= 0 && columns[i] < partition->column_count;
        for (int e = solved ? partition_begin(partition, columns[i]) : 0;
             solved && e < partition->columns[columns[i]].end; e++)
            sums[partition->entries[e].row] += partition->entries[e].amount;
    }
    for (int row = 0; solved && row < partition->row_count; row++)
        solved = sums[row] >= partition->rows[row].low && sums[row] <= partition->rows[row].high;
    free(sums);
    return solved;
}

static bool put(const void *items, int count, size_t size, FILE *file) {
    return count == 0 || fwrite(items, size, (size_t)count, file) == (size_t)count;
}

bool partition_write(const Partition *partition, FILE *file) {
    Head head = {partition->row_count,   partition->column_count, partition->entry_count,
                 partition->fleet_first, partition->work,         partition->seconds};
    return put(&head, 1, sizeof head, file) && put(partition->rows, head.rows, sizeof(RowBounds), file) &&
           put(partition->columns, head.columns, sizeof(Column), file) &&
           put(partition->entries, head.entries, sizeof(Entry), file) && fflush(file) == 0;
}

static void *get(int count, size_t size, FILE *file, bool *ok) {
    void *items = allocate((size_t)count, size);
    *ok = *ok && fread(items, size, (size_t)count, file) == (size_t)count;
    return items;
}

bool partition_read(Partition *partition, FILE *file) {
    enum { MOST_ITEMS = 1 << 24 };
    Head head;
    bool ok =
        fread(&head, sizeof head, 1, file) == 1 && (unsigned)(head.rows | head.columns | head.entries) < MOST_ITEMS;
    if (!ok)
        return false;
    *partition = (Partition){.row_count = head.rows,
                             .column_count = head.columns,
                             .entry_count = head.entries,
                             .fleet_first = head.fleet_first,
                             .work = head.work,
                             .seconds = head.seconds};
    partition->rows = get(head.rows, sizeof(RowBounds), file, &ok);
    partition->columns = get(head.columns, sizeof(Column), file, &ok);
    partition->entries = get(head.entries, sizeof(Entry), file, &ok);
    return ok;
}

void partition_free(Partition *partition) {
    free(partition->rows);
    free(partition->columns);
    free(partition->entries);
    *partition = (Partition){0};
}
