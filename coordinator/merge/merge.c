#include "coordinator/merge/merge.h"

#include <stdlib.h>

/* Where each kind of row begins; customers come first. */
typedef struct {
    int types, lockers, fleet;
} Rows;

static Rows add_rows(Partition *partition, const Problem *problem, int most_vehicles) {
    Rows rows = {problem->customer_count, problem->customer_count + problem->vehicle_count,
                 problem->customer_count + problem->vehicle_count + problem->locker_count};
    for (int c = 0; c < problem->customer_count; c++)
        *APPEND(partition->rows, partition->row_count) = (RowBounds){1, 1};
    for (int v = 0; v < problem->vehicle_count; v++)
        APPEND(partition->rows, partition->row_count)->high = imin(problem->vehicles[v].count, problem->customer_count);
    for (int l = 0; l < problem->locker_count; l++)
        APPEND(partition->rows, partition->row_count)->high =
            imin(problem->lockers[l].capacity, problem->customer_count);
    APPEND(partition->rows, partition->row_count)->high = most_vehicles;
    return rows;
}

static void add_entry(Partition *partition, int row) {
    *APPEND(partition->entries, partition->entry_count) = (Entry){row, 1};
}

static void add_parcel(Partition *partition, int first_entry, int row) {
    for (Entry *entry = &partition->entries[first_entry]; entry < partition->entries + partition->entry_count;
         entry++) {
        if (entry->row == row) {
            entry->amount++;
            return;
        }
    }
    add_entry(partition, row);
}

static void end_column(Partition *partition, double cost, bool chosen) {
    *APPEND(partition->columns, partition->column_count) = (Column){cost, partition->entry_count, chosen};
}

static void add_route(Partition *partition, const Network *network, Rows rows, const PooledRoute *route) {
    int first_entry = partition->entry_count;
    add_entry(partition, rows.fleet);
    add_entry(partition, rows.types + tour_vehicle(network, &route->tour));
    for (int i = 1; i < route->tour.size - 1; i++) {
        const Site *site = &network->sites[route->tour.sites[i]];
        if (site->customer != NONE)
            add_entry(partition, site->customer);
        if (site->kind == SITE_LOCKER)
            add_parcel(partition, first_entry, rows.lockers + site->facility);
    }
    end_column(partition, route->value, false);
}

/* While the best plan leaves out customers that some route serves, any customer may be left out, at a cost
 * above that of a whole plan. Customers that no route serves need no row. */
static void add_absences(Partition *partition, int customers) {
    enum { UNSERVED, POOLED, PLANNED };
    char *state = allocate((size_t)customers, 1);
    double total = 1, dearest = 0;
    bool incomplete = false;
    for (int column = 0; column < partition->column_count; column++) {
        bool chosen = partition->columns[column].chosen;
        dearest = max(dearest, partition->columns[column].cost);
        total += chosen ? partition->columns[column].cost : 0;
        for (int e = partition_begin(partition, column); e < partition->columns[column].end; e++)
            if (partition->entries[e].row < customers && state[partition->entries[e].row] != PLANNED)
                state[partition->entries[e].row] = chosen ? PLANNED : POOLED;
    }
    for (int c = 0; c < customers; c++)
        incomplete = incomplete || state[c] == POOLED;
    for (int c = 0; c < customers; c++) {
        if (state[c] == UNSERVED) {
            partition->rows[c].low = 0;
        } else if (incomplete) {
            add_entry(partition, c);
            end_column(partition, 2 * (total + dearest), state[c] == POOLED);
        }
    }
    free(state);
}

void merge_prepare(Merge *merge, Partition *partition, Pool *pool, const Network *network, const Tours *best,
                   int origin) {
    const Problem *problem = network->problem;
    for (int t = 0; t < best->count; t++)
        pool_offer(pool, network, &best->items[t], 0, origin); /* of worth 0, so that they are never dropped */
    Rows rows = add_rows(partition, problem,
                         problem->objective == OBJECTIVE_VEHICLES_DISTANCE ? best->count : problem->customer_count);
    *merge = (Merge){.origins = allocate((size_t)pool->count, sizeof(int))};
    for (int i = 0; i < pool->count; i++) {
        add_route(partition, network, rows, &pool->routes[i]);
        tours_add(&merge->routes, pool->routes[i].tour);
        merge->origins[i] = pool->routes[i].origin;
    }
    for (int t = 0; t < best->count; t++) {
        const PooledRoute *route = pool_find(pool, network, &best->items[t]);
        if (route)
            partition->columns[route - pool->routes].chosen = 1;
    }
    add_absences(partition, problem->customer_count);
}

Tours merge_plan(const Merge *merge, const int *columns, int count) {
    Tours plan = {0};
    for (int i = 0; i < count; i++)
        if (columns[i] >= 0 && columns[i] < merge->routes.count)
            tours_add(&plan, merge->routes.items[columns[i]]);
    return plan;
}

void merge_free(Merge *merge) {
    tours_free(&merge->routes);
    free(merge->origins);
    merge->origins = NULL;
}
