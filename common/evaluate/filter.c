#include "common/evaluate/filter.h"

#include <stdlib.h>
#include <string.h>

#include "common/evaluate/bounds.h"

#ifdef __x86_64__
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#else
#define WIDE
#define HAS_WIDE false
#endif

enum { NO_PRICE = 0x7F800000 }; /* the rank of infinity */

/* The work of a block of legs, if they are read from a table and if each is worked out. Rough estimates, not
 * measurements. */
enum { WORK_A_TABLE_BLOCK = 3, WORK_A_COMPUTED_BLOCK = 2 * LANES };

typedef struct Row {
    int32_t ranks[LANES];
    Route *route;
    int first, site;
} Row;

/* What is the same for all legs of one type of vehicle, when one site is to go in. */
typedef struct {
    RoughLegs inbound, outbound; /* its rows */
    float opens, closes, service;
    float full_by;
    float pace, drain;
    float time_factor, slower; /* turn the table's time and distance into the time at the vehicle's own speed */
    float per_distance, per_time, per_service; /* a leg's value is made up of these */
    float per_lateness;
    const float *services;
} NewStop;

/* For each leg of a block, the way to the site or from it. */
typedef struct {
    float time[LANES], charging[LANES], value[LANES];
} Ways;

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));

/* Which loop to run. Each gets its own code, without the others' branches. */
typedef struct {
    bool tabulated, timed, penalised, charges;
    bool unusual; /* service has a price, roads are missing, or the vehicle has a speed of its own */
} Kind;

/* Whole numbers that are ordered as the prices are. The step is its own inverse. */
ALWAYS_INLINE int32_t flip(int32_t bits) { return bits ^ (int32_t)((uint32_t)(bits >> 31) >> 1); }

ALWAYS_INLINE int32_t rank_of(float price) {
    int32_t bits;
    memcpy(&bits, &price, sizeof bits);
    return flip(bits);
}

static float price_of(int32_t rank) {
    float price;
    rank = flip(rank);
    memcpy(&price, &rank, sizeof price);
    return price;
}

ALWAYS_INLINE float larger(float a, float b) { return a > b ? a : b; }
ALWAYS_INLINE float smaller(float a, float b) { return a < b ? a : b; }

void filter_init(InsertionFilter *filter) {
    *filter = (InsertionFilter){.wide = HAS_WIDE};
    filter_clear(filter);
}

void filter_free(InsertionFilter *filter) { free(filter->rows); }

void filter_clear(InsertionFilter *filter) {
    filter->count = 0;
    filter->stale = NONE;
    for (int lane = 0; lane < LANES; lane++)
        filter->least.ranks[lane] = NO_PRICE;
}

ALWAYS_INLINE Row *reserve(InsertionFilter *filter, int first, int count) {
    if (__builtin_expect(first + count > filter->room, false)) {
        filter->room = 2 * (first + count);
        filter->rows = reallocate(filter->rows, (size_t)filter->room, sizeof(Row));
    }
    return &filter->rows[first];
}

/* The distances and times between one site and the stops of a block. */
typedef struct {
    Lanes distance, time;
} RoughWays;

ALWAYS_INLINE void gather(Lanes *found, const float *row, const int *sites) {
    *found = (Lanes){row[sites[0]], row[sites[1]], row[sites[2]], row[sites[3]],
                     row[sites[4]], row[sites[5]], row[sites[6]], row[sites[7]]};
}

ALWAYS_INLINE RoughLegs row_of(RoughLegs table, size_t offset, Kind kind) {
    return (RoughLegs){kind.tabulated ? table.distances + offset : NULL, kind.timed ? table.times + offset : NULL};
}

ALWAYS_INLINE NewStop new_stop_of(const Workspace *workspace, const VehicleType *type, int index, Kind kind) {
    const Network *network = workspace->network;
    const Site *site = &network->sites[index];
    size_t offset = (size_t)index * (size_t)type->roads->size;
    /* Without durations, a leg's time is its distance at the usual pace, and any rest is the dwell at a locker. */
    bool dwells_alone = kind.timed && !network->problem->travel.durations;
    return (NewStop){
        .inbound = row_of(type->roads->rough_inbound, offset, kind),
        .outbound = row_of(type->roads->rough_outbound, offset, kind),
        .opens = (float)site->opens,
        .closes = lenient(site->closes),
        .service = (float)site->service,
        .full_by = lenient(site->closes + type->battery.full),
        .pace = (float)type->pace,
        .time_factor = dwells_alone ? 1 : (float)(1 / type->vehicle->speed_factor),
        .slower = dwells_alone ? (float)(type->pace - type->roads->pace) : 0,
        .drain = (float)type->least_drain,
        .per_distance = (float)(type->rate - (dwells_alone ? type->pace * type->per_service : 0)),
        .per_time = (float)(dwells_alone ? type->per_service : type->per_driving),
        .per_service = (float)type->per_service,
        /* The general evaluator's bounds know no time warp, so they cannot tell what lateness a stop would add. */
        .per_lateness = type->constant_time ? (float)workspace->penalties.weights.time : 0,
        .services = type->roads->rough_services,
    };
}

ALWAYS_INLINE void look_up(RoughWays *rough, RoughLegs row, const int *sites, Kind kind) {
    gather(&rough->distance, row.distances, sites);
    if (kind.timed)
        gather(&rough->time, row.times, sites);
}

/* A leg begins where the last one ends, so the ways from the ends, moved on by a lane, are those from the starts. */
ALWAYS_INLINE void move_on(Lanes *last, const Lanes *next) {
    *last = __builtin_shufflevector(*last, *next, 7, 8, 9, 10, 11, 12, 13, 14);
}

ALWAYS_INLINE void scale(Ways *ways, const NewStop *stop, const RoughWays *rough, Kind kind) {
    Lanes time = kind.timed ? rough->time : rough->distance * stop->pace, value = rough->distance * stop->per_distance;
    if (kind.timed && kind.unusual)
        time = time * stop->time_factor + rough->distance * stop->slower;
    Lanes charging = time + rough->distance * stop->drain;
    if (kind.timed)
        value += time * stop->per_time;
    memcpy(ways->time, &time, sizeof time);
    memcpy(ways->charging, &charging, sizeof charging);
    memcpy(ways->value, &value, sizeof value);
}

/* Of the new stop, and of the one after it. */
ALWAYS_INLINE void add_services(const LegBlock *block, const NewStop *stop, Ways *out) {
    Lanes value, services;
    gather(&services, stop->services, block->to);
    memcpy(&value, out->value, sizeof value);
    value += (services + stop->service) * stop->per_service;
    memcpy(out->value, &value, sizeof value);
}

/* `carried` holds the ways to the site from the ends of the block before. */
ALWAYS_INLINE void look_up_ways(const LegBlock *block, const NewStop *stop, RoughWays *carried, Ways *in, Ways *out,
                                Kind kind) {
    RoughWays ends = {0};
    look_up(&ends, stop->inbound, block->to, kind);
    move_on(&carried->distance, &ends.distance);
    move_on(&carried->time, &ends.time);
    scale(in, stop, carried, kind);
    *carried = ends;
    if (stop->outbound.distances != stop->inbound.distances)
        look_up(&ends, stop->outbound, block->to, kind);
    scale(out, stop, &ends, kind);
    if (kind.unusual && stop->per_service > 0)
        add_services(block, stop, out);
}

static void note_way(Ways *ways, int lane, const VehicleType *type, Leg leg) {
    ways->time[lane] = (float)leg.time;
    ways->charging[lane] = (float)(leg.time + leg.distance * type->least_drain);
    ways->value[lane] = (float)leg.value;
}

/* On a road matrix the way through a reload can be the quicker or the cheaper one. */
static bool has_shortcuts_by_reload(const VehicleType *type) {
    const Travel *travel = &type->roads->problem->travel;
    return type->vehicle->reloads && (travel->distances || travel->durations);
}

static Leg least_way(const VehicleType *type, int from, int to) {
    Leg leg = leg_between(type, from, to);
    if (!has_shortcuts_by_reload(type))
        return leg;
    Leg there = leg_between(type, from, type->reload), back = leg_between(type, type->reload, to);
    return (Leg){leg.distance, min(leg.time, there.time + type->vehicle->reload + back.time),
                 min(leg.value, there.value + back.value)};
}

/* Without a table. Unless penalties are on, a leg that the window rules out is not worth working out. */
static void work_out(const Workspace *workspace, const Route *route, int first, int index, Ways *in, Ways *out) {
    const Network *network = workspace->network;
    const Site *site = &network->sites[index];
    for (int lane = 0; lane < LANES; lane++) {
        int leg = imin(first + lane, route->size - 2);
        const Visit *visit = &route->visits[leg];
        bool skipped = first + lane > route->size - 2 ||
                       (!workspace->penalties.on &&
                        max(time_overrun(bounds_at(route, leg)->early, site),
                            time_join(site->opens, 0, bounds_at(route, leg + 1)->late)) > ROUNDING_SLACK);
        note_way(in, lane, route->type, skipped ? (Leg){0} : least_way(route->type, visit->site, index));
        note_way(out, lane, route->type, skipped ? (Leg){0} : least_way(route->type, index, visit[1].site));
    }
}

/* All bits if the windows hold and there is time to charge, and else none. */
ALWAYS_INLINE int32_t in_time(const LegBlock *block, const NewStop *stop, const Ways *in, const Ways *out, int lane,
                              bool charges) {
    float arrival = block->early[lane] + in->time[lane];
    float onward = larger(arrival, stop->opens) + (stop->service + out->time[lane]);
    int32_t holds = -(arrival <= stop->closes) & -(onward <= block->late[lane]);
    arrival = block->full_at[lane] + in->charging[lane];
    onward = larger(arrival, stop->opens) + (stop->service + out->charging[lane]);
    return holds & ((-(arrival <= stop->full_by) & -(onward <= block->full_by[lane])) | -(int32_t)!charges);
}

ALWAYS_INLINE float added_lateness(const LegBlock *block, const NewStop *stop, const Ways *in, const Ways *out,
                                   int lane) {
    float arrival = block->early[lane] + in->time[lane];
    float onward = smaller(larger(arrival, stop->opens), stop->closes) + (stop->service + out->time[lane]);
    return larger(arrival - stop->closes, 0) + larger(onward - block->late[lane], 0) -
           larger(block->arrival[lane] - block->late[lane], 0);
}

/* What a position in the route adds at the least, beyond its detour. A new stop could fill a wait, or bridge a missing
 * road. */
ALWAYS_INLINE float route_offset(const Workspace *workspace, const Route *route, const Site *site, Kind kind) {
    double overload = kind.penalised ? bounds_overload_price(workspace, route, site) : 0;
    return (float)(kind.unusual ? overload - route->idle_value - (route->gaps ? workspace->network->gap_penalty : 0)
                                : overload);
}

ALWAYS_INLINE void add_routes(InsertionFilter *filter, const Workspace *workspace, Route *routes, List listed,
                              int index, Kind kind) {
    const VehicleType *type = routes[listed.items[0]].type;
    const NewStop stop = new_stop_of(workspace, type, index, kind);
    const Site *site = &workspace->network->sites[index];
    RoughWays start = {0};
    start.distance += kind.tabulated ? stop.inbound.distances[roads_row(type->roads, type->start)] : 0;
    start.time += kind.timed ? stop.inbound.times[roads_row(type->roads, type->start)] : 0;
    int at = filter->count;
    Least least = filter->least;
    for (int r = 0; r < listed.count; r++) {
        Route *route = &routes[listed.items[r]];
        const LegBlock *block = route->labels.blocks;
        float offset = route_offset(workspace, route, site, kind);
        RoughWays carried = start;
        Row *row = reserve(filter, at, block_count(route->size - 1));
        for (int first = 0, legs = route->size - 1; first < legs; first += LANES, block++, row++, at++) {
            Ways in, out;
            if (kind.tabulated)
                look_up_ways(block, &stop, &carried, &in, &out, kind);
            else
                work_out(workspace, route, first, index, &in, &out);
#pragma omp simd
            for (int lane = 0; lane < LANES; lane++) {
                float price = in.value[lane] + out.value[lane] - block->value[lane];
                if (kind.penalised || kind.unusual)
                    price += offset;
                int32_t fits = -(lane < legs - first);
                if (kind.penalised)
                    price += stop.per_lateness * added_lateness(block, &stop, &in, &out, lane);
                else
                    fits &= in_time(block, &stop, &in, &out, lane, kind.charges);
                int32_t rank = row->ranks[lane] = (rank_of(price) & fits) | (NO_PRICE & ~fits);
                least.rows[lane] = rank < least.ranks[lane] ? at : least.rows[lane];
                least.ranks[lane] = rank < least.ranks[lane] ? rank : least.ranks[lane];
            }
            row->route = route;
            row->first = first;
            row->site = index;
        }
    }
    filter->least = least;
    filter->count = at;
}

/* With durations, one table of times cannot tell driving from standing at a locker or parking. That matters if the two
 * differ in price, or if the vehicle has a speed of its own. */
static bool can_look_up(const VehicleType *type) {
    const Roads *roads = type->roads;
    bool mixed = roads->problem->travel.durations && (roads->problem->locker_count || roads->has_parking);
    return roads->outbound && !has_shortcuts_by_reload(type) &&
           !(mixed && (type->per_driving != type->per_service || type->pace != roads->pace));
}

ALWAYS_INLINE void add(InsertionFilter *filter, const Workspace *workspace, Route *routes, List listed, int site) {
    const VehicleType *type = routes[listed.items[0]].type;
    bool timed = !type->roads->proportional, penalised = workspace->penalties.on, charges = type->least_drain > 0;
#define ADD(...) add_routes(filter, workspace, routes, listed, site, (Kind){__VA_ARGS__})
    bool unusual = type->per_service > 0 || type->roads->has_gaps || type->pace != type->roads->pace;
    if (!can_look_up(type))
        ADD(.penalised = penalised, .charges = charges, .unusual = true);
    else if (unusual && penalised)
        ADD(.tabulated = true, .timed = timed, .penalised = true, .unusual = true);
    else if (unusual)
        ADD(.tabulated = true, .timed = timed, .charges = charges, .unusual = true);
    else if (timed && penalised)
        ADD(.tabulated = true, .timed = true, .penalised = true);
    else if (timed)
        ADD(.tabulated = true, .timed = true, .charges = charges);
    else if (penalised)
        ADD(.tabulated = true, .penalised = true);
    else if (charges)
        ADD(.tabulated = true, .charges = true);
    else
        ADD(.tabulated = true);
#undef ADD
}

WIDE static void add_wide(InsertionFilter *filter, const Workspace *workspace, Route *routes, List listed, int site) {
    add(filter, workspace, routes, listed, site);
}

static void add_narrow(InsertionFilter *filter, const Workspace *workspace, Route *routes, List listed, int site) {
    add(filter, workspace, routes, listed, site);
}

void filter_add(InsertionFilter *filter, Workspace *workspace, Route *routes, List listed, int site) {
    int before = filter->count;
    (filter->wide ? add_wide : add_narrow)(filter, workspace, routes, listed, site);
    long work_a_block = can_look_up(routes[listed.items[0]].type) ? WORK_A_TABLE_BLOCK : WORK_A_COMPUTED_BLOCK;
    workspace->work += work_a_block * (filter->count - before) + listed.count;
}

/* A rank with its place, such that one comparison without a branch finds both. */
ALWAYS_INLINE int64_t placed(int32_t rank, int place) { return (int64_t)rank * 0x100000000 + place; }
ALWAYS_INLINE int64_t lesser(int64_t a, int64_t b) { return a < b ? a : b; }

static void review_lane(InsertionFilter *filter, int lane) {
    int64_t least = placed(NO_PRICE, 0);
    for (int at = 0; at < filter->count; at++)
        least = lesser(least, placed(filter->rows[at].ranks[lane], at));
    filter->least.ranks[lane] = (int32_t)(least >> 32);
    filter->least.rows[lane] = (int32_t)least;
}

void filter_add_candidate(InsertionFilter *filter, const Candidate *candidate) {
    Row *row = reserve(filter, filter->count++, 1);
    *row = (Row){.route = candidate->route, .first = candidate->after, .site = candidate->site};
    for (int lane = 0; lane < LANES; lane++)
        row->ranks[lane] = lane ? NO_PRICE : rank_of((float)candidate->estimate);
    review_lane(filter, 0);
}

bool filter_take(InsertionFilter *filter, double limit, Candidate *candidate) {
    if (filter->stale != NONE)
        review_lane(filter, filter->stale);
    filter->stale = NONE;
    int64_t least = placed(NO_PRICE, 0);
    for (int lane = 0; lane < LANES; lane++)
        least = lesser(least, placed(filter->least.ranks[lane], lane));
    double price = price_of((int32_t)(least >> 32));
    if (!(price < limit))
        return false;
    int lane = filter->stale = (int32_t)least;
    Row *row = &filter->rows[filter->least.rows[lane]];
    row->ranks[lane] = NO_PRICE;
    *candidate = (Candidate){price, row->route, row->first + lane, row->site};
    return true;
}

bool filter_take_next(InsertionFilter *filter, int *cursor, double limit, Candidate *candidate) {
    int32_t bar = rank_of((float)limit);
    for (; *cursor < filter->count * LANES; ++*cursor) {
        Row *row = &filter->rows[*cursor / LANES];
        int lane = *cursor % LANES;
        if (row->ranks[lane] < bar) {
            *candidate = (Candidate){price_of(row->ranks[lane]), row->route, row->first + lane, row->site};
            row->ranks[lane] = NO_PRICE;
            return true;
        }
    }
    for (int lane = 0; lane < LANES; lane++)
        review_lane(filter, lane);
    return false;
}
