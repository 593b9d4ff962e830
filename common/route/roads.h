/* The distances and times between sites. Each vehicle type points to the roads that it drives on. */
#pragma once

#include "common/model/travel.h"
#include "common/rules/cost.h"
#include "common/rules/time.h"

/* A table of legs in single precision, for the insertion filter. A missing road has a length of 0. */
typedef struct {
    float *distances;
    float *times; /* NULL if they are multiples of the distances */
} RoughLegs;

typedef struct {
    const Problem *problem;
    const Site *sites;
    int site_count;
    bool has_gaps; /* some roads are missing */
    bool has_parking;
    bool proportional;                     /* every leg's least time is a multiple of its distance */
    double pace;                           /* the least time for a unit of distance, or for a unit of usual duration */
    double longest_distance, longest_time; /* of one leg in the matrices; 0 without any */
    /* Tables of `size` rows and columns, or NULL. The inbound ones have a row for each site that legs lead to. */
    int size, direct; /* the first `direct` sites have the row of their number */
    int *rows;        /* by site, or NULL if all are direct. NONE for a site that has no row */
    double *outbound, *inbound;
    RoughLegs rough_outbound, rough_inbound;
    float *rough_services; /* by row: its priced service */
} Roads;

/* The problem and the sites must outlive the roads. */
void roads_init(Roads *roads, const Problem *problem, const Site *sites, int site_count);
void roads_free(Roads *roads);

/* Fills tables of `size` rows. It takes over `rows`, in which the sites that share a row are alike. */
void roads_tabulate(Roads *roads, int size, int direct, int *rows);

static inline int roads_row(const Roads *roads, int site) { return roads->rows ? roads->rows[site] : site; }

/* For roads_distance. */
double roads_measure(const Roads *roads, int from, int to);

/* INFINITY if there is no road. */
ALWAYS_INLINE double roads_distance(const Roads *roads, int from, int to) {
    return __builtin_expect(imax(from, to) < roads->direct, true) ? roads->outbound[from * roads->size + to]
                                                                  : roads_measure(roads, from, to);
}

/* A leg at the highest speed. One without a road has no length. */
typedef struct {
    double distance, driving;
    double dwell; /* at the locker that it leaves, and parking where it ends */
} QuickestLeg;

static inline QuickestLeg roads_quickest_leg(const Roads *roads, int from, int to) {
    const Problem *problem = roads->problem;
    const Site *a = &roads->sites[from], *b = &roads->sites[to];
    double distance = roads_distance(roads, from, to), dwell = time_dwell(problem, a, b);
    dwell += roads->has_parking ? time_parking(problem, a, b) : 0;
    if (distance == INFINITY || a->location == NONE || b->location == NONE)
        return (QuickestLeg){.dwell = dwell};
    const double *durations = problem->travel.durations;
    double extent = durations ? durations[a->location * problem->location_count + b->location] : distance;
    return (QuickestLeg){distance, roads->pace * extent, dwell};
}
