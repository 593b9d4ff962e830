/* Chooses what goes into a part: routes that run near each other, customers that are left out there, and stations. */
#pragma once

#include "common/base/random.h"
#include "common/route/atlas.h"
#include "coordinator/parts/ledger.h"

typedef struct {
    List routes, absent;
    List stations; /* beside those that the routes use; may hold repeats */
} Cut;

typedef struct {
    const Ledger *ledger;
    Atlas atlas;
    Random random;
    KdWalk walk;
    int depth;     /* of the cells in the tree of customers */
    double *pulls; /* scratch, by route */
} Cutter;

/* Cells will have at most `size` sites. The ledger must stay where it is. */
void cutter_init(Cutter *cutter, const Ledger *ledger, int size, uint64_t seed);
void cutter_free(Cutter *cutter);

static inline int cutter_cell_count(const Cutter *cutter) { return 1 << cutter->depth; }
/* The customers of a cell that are left out and can be lent, and no routes. */
Cut cutter_cut_cell(Cutter *cutter, int cell);

/* One of the customers that were lent longest ago. NONE if none turns up that can be lent. */
int cutter_pick_seed(Cutter *cutter);
/* About `size` customers around a seed that can be lent. */
Cut cutter_cut_around(Cutter *cutter, int seed, int size);

void cut_free(Cut *cut);
