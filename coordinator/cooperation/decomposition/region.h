/* Chooses what goes into a subproblem: routes that run near each other, customers that are left out there, and
 * stations. */
#pragma once

#include "common/base/random.h"
#include "common/route/spatial_index.h"
#include "coordinator/cooperation/decomposition/working_plan.h"

typedef struct {
    List routes, absent;
    List stations; /* beside those that the routes use; may hold repeats */
} Region;

/* Serves all plans of one problem. */
typedef struct {
    const WorkingPlan *plan; /* the one that it was last asked about */
    SpatialIndex spatial;
    Random random;
    KdWalk walk;
    int depth;       /* of the cells in the tree of customers */
    double *weights; /* scratch, by route */
} RegionFinder;

void region_finder_init(RegionFinder *finder, const Network *network, uint64_t seed);
void region_finder_free(RegionFinder *finder);

/* The map is split into cells, in which a first plan is built side by side. */
static inline int region_cell_count(const RegionFinder *finder) { return 1 << finder->depth; }
/* The available customers of a cell that are left out, and no routes. */
Region region_of_cell(RegionFinder *finder, const WorkingPlan *plan, int cell);

/* One of the available customers that were out longest ago. NONE if none turns up. */
int region_pick_centre(RegionFinder *finder, const WorkingPlan *plan);
/* About `size` customers around an available one. */
Region region_around(RegionFinder *finder, const WorkingPlan *plan, int centre, int size);

/* Everything, of a plan that has no customer out. */
Region region_whole(const WorkingPlan *plan);

void region_free(Region *region);
