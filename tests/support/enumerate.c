#include "tests/support/enumerate.h"

#include <stdlib.h>

#include "tests/support/judge.h"

enum { MOST_LOCKERS_COUNTED = 2, MOST_TYPES = 2, SETS = 1 << MOST_ENUMERATED, USES = MOST_ENUMERATED + 1 };

/* The best route for a set of customers, a vehicle type, and the parcels that it puts in each locker. */
typedef struct {
    Score best[SETS][MOST_TYPES][USES][USES];
    const Network *network;
    const VehicleType *type;
    int sites[2 * MOST_ENUMERATED + 3];
} Table;

static void record(Table *table, int size, unsigned set) {
    const Network *network = table->network;
    int parcels[MOST_LOCKERS_COUNTED] = {0};
    table->sites[size] = table->type->end;
    Score score;
    if (!judge_tour(network, &(Tour){table->sites, size + 1, table->type->vehicle->shift.opens}, &score))
        return;
    for (int i = 1; i < size; i++)
        if (network->sites[table->sites[i]].kind == SITE_LOCKER)
            parcels[network->sites[table->sites[i]].facility]++;
    Score *best = &table->best[set][table->type->index][parcels[0]][parcels[1]];
    if (!best->vehicles || score_compare(network->problem->objective, &score, best) < 0)
        *best = score;
}

static void extend(Table *table, int size, unsigned set) {
    const Network *network = table->network;
    const Vehicle *vehicle = table->type->vehicle;
    bool supported = site_is_support(&network->sites[table->sites[size - 1]]);
    if (set && !judge_may_go_on(network, &(Tour){table->sites, size, vehicle->shift.opens}))
        return;
    if (set)
        record(table, size, set);
    for (int site = 0; site < network->site_count; site++) {
        const Site *next = &network->sites[site];
        bool support =
            (site_is_station(next) && vehicle->electric) || (site == table->type->reload && vehicle->reloads && set);
        if (next->customer == NONE ? !support || supported : set >> next->customer & 1)
            continue;
        table->sites[size] = site;
        extend(table, size + 1, next->customer == NONE ? set : set | 1U << next->customer);
    }
}

typedef struct {
    int vehicles[MOST_TYPES], slots[MOST_LOCKERS_COUNTED];
} Stock;

/* The lowest customer in `left` is left out, or rides with some of the others. */
static void combine(const Table *table, unsigned left, Stock stock, Score sum, Score *best) {
    if (!left) {
        if (score_compare(table->network->problem->objective, &sum, best) < 0)
            *best = sum;
        return;
    }
    unsigned lowest = left & -left;
    combine(table, left - lowest, stock,
            (Score){sum.unassigned + 1, sum.vehicles, sum.distance, sum.tardiness, sum.cost}, best);
    for (unsigned set = left; set; set = (set - 1) & left) {
        for (int kind = 0; kind < MOST_TYPES * USES * USES && set & lowest; kind++) {
            int type = kind / USES / USES, first = kind / USES % USES, second = kind % USES;
            const Score *route = &table->best[set][type][first][second];
            Stock rest = stock;
            if (route->vehicles && rest.vehicles[type]-- > 0 && (rest.slots[0] -= first) >= 0 &&
                (rest.slots[1] -= second) >= 0)
                combine(table, left - set, rest,
                        (Score){sum.unassigned, sum.vehicles + 1, sum.distance + route->distance,
                                sum.tardiness + route->tardiness, sum.cost + route->cost},
                        best);
        }
    }
}

Score enumerate_best(const Network *network) {
    const Problem *problem = network->problem;
    Table *table = allocate(1, sizeof *table);
    Stock stock = {0};
    table->network = network;
    for (int v = 0; v < problem->vehicle_count; v++) {
        stock.vehicles[v] = problem->vehicles[v].count;
        table->type = &network->types[v];
        table->sites[0] = table->type->start;
        extend(table, 1, 0);
    }
    for (int l = 0; l < problem->locker_count; l++)
        stock.slots[l] = problem->lockers[l].capacity;
    Score best = {.unassigned = INT_MAX};
    combine(table, (1U << problem->customer_count) - 1, stock, (Score){0}, &best);
    free(table);
    return best;
}
