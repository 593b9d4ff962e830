#include "common/evaluate/survey.h"

#include <stdlib.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline))

#ifdef __x86_64__
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#else
#define WIDE
#define HAS_WIDE false
#endif

enum { NO_PRICE = 0x7F800000 }; /* the rank of infinity */

typedef struct Row {
    int32_t ranks[LANES];
    Route *route;
    int first, site;
} Row;

/* What is the same for all legs of one type of vehicle, when one site is to go in. */
typedef struct {
    RoughLegs inbound, outbound; /* its rows */
    float opens, closes, service;
    float topped_by;
    float pace, drain, rate, per_driving;
    float per_lateness;
} Guest;

/* For each leg of a strip, the way to the site or from it. */
typedef struct {
    float time[LANES], charging[LANES], value[LANES];
} Ways;

typedef float Lanes __attribute__((vector_size(LANES * sizeof(float))));

/* Which loop to run. Each gets its own code, without the others' branches. */
typedef struct {
    bool tabulated, timed, strained, charges;
} Kind;

/* Whole numbers that are ordered as the prices are. The step is its own inverse. */
INLINE int32_t flip(int32_t bits) { return bits ^ (int32_t)((uint32_t)(bits >> 31) >> 1); }

INLINE int32_t rank_of(float price) {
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

INLINE float larger(float a, float b) { return a > b ? a : b; }
INLINE float smaller(float a, float b) { return a < b ? a : b; }

void survey_init(Survey *survey) {
    *survey = (Survey){.wide = HAS_WIDE};
    survey_clear(survey);
}

void survey_free(Survey *survey) { free(survey->rows); }

void survey_clear(Survey *survey) {
    survey->count = 0;
    survey->stale = NONE;
    for (int lane = 0; lane < LANES; lane++)
        survey->least.ranks[lane] = NO_PRICE;
}

INLINE Row *reserve(Survey *survey, int first, int count) {
    if (__builtin_expect(first + count > survey->room, false)) {
        survey->room = 2 * (first + count);
        survey->rows = reallocate(survey->rows, (size_t)survey->room, sizeof(Row));
    }
    return &survey->rows[first];
}

/* The distances and times between one site and the stops of a strip. */
typedef struct {
    Lanes distance, time;
} Reach;

INLINE void gather(Lanes *found, const float *row, const int *sites) {
    *found = (Lanes){row[sites[0]], row[sites[1]], row[sites[2]], row[sites[3]],
                     row[sites[4]], row[sites[5]], row[sites[6]], row[sites[7]]};
}

INLINE RoughLegs row_of(RoughLegs table, size_t offset, Kind kind) {
    return (RoughLegs){kind.tabulated ? table.distances + offset : NULL, kind.timed ? table.times + offset : NULL};
}

INLINE Guest guest_of(const Workspace *workspace, const VehicleType *type, int index, Kind kind) {
    const Network *network = workspace->network;
    const Site *site = &network->sites[index];
    size_t offset = (size_t)index * (size_t)network->site_count;
    return (Guest){
        .inbound = row_of(network->rough_inbound, offset, kind),
        .outbound = row_of(network->rough_outbound, offset, kind),
        .opens = (float)site->opens,
        .closes = lenient(site->closes),
        .service = (float)site->service,
        .topped_by = lenient(site->closes + type->full),
        .pace = (float)network->pace,
        .drain = (float)type->least_drain,
        .rate = (float)type->rate,
        .per_driving = network->problem->travel.durations ? (float)type->per_driving : 0,
        .per_lateness = (float)workspace->penalties.weights.time,
    };
}

INLINE void look_up(Reach *reach, RoughLegs row, const int *sites, Kind kind) {
    gather(&reach->distance, row.distances, sites);
    if (kind.timed)
        gather(&reach->time, row.times, sites);
}

/* A leg begins where the last one ends, so the ways from the ends, moved on by a lane, are those from the starts. */
INLINE void move_on(Lanes *last, const Lanes *next) {
    *last = __builtin_shufflevector(*last, *next, 7, 8, 9, 10, 11, 12, 13, 14);
}

INLINE void scale(Ways *ways, const Guest *guest, const Reach *reach, Kind kind) {
    Lanes time = kind.timed ? reach->time : reach->distance * guest->pace, value = reach->distance * guest->rate;
    Lanes charging = time + reach->distance * guest->drain;
    if (kind.timed)
        value += time * guest->per_driving;
    memcpy(ways->time, &time, sizeof time);
    memcpy(ways->charging, &charging, sizeof charging);
    memcpy(ways->value, &value, sizeof value);
}

/* `carried` holds the ways to the site from the ends of the strip before. */
INLINE void look_up_ways(const Strip *strip, const Guest *guest, Reach *carried, Ways *in, Ways *out, Kind kind) {
    Reach ends = {0};
    look_up(&ends, guest->inbound, strip->to, kind);
    move_on(&carried->distance, &ends.distance);
    move_on(&carried->time, &ends.time);
    scale(in, guest, carried, kind);
    *carried = ends;
    if (guest->outbound.distances != guest->inbound.distances)
        look_up(&ends, guest->outbound, strip->to, kind);
    scale(out, guest, &ends, kind);
}

static void note_way(Ways *ways, int lane, const VehicleType *type, Leg leg) {
    ways->time[lane] = (float)leg.time;
    ways->charging[lane] = (float)(leg.time + leg.distance * type->least_drain);
    ways->value[lane] = (float)leg.value;
}

/* Without a table. Unless penalties are on, a leg that the window rules out is not worth working out. */
static void work_out(const Workspace *workspace, const Route *route, int first, int index, Ways *in, Ways *out) {
    const Network *network = workspace->network;
    const Site *site = &network->sites[index];
    for (int lane = 0; lane < LANES; lane++) {
        const Visit *visit = &route->visits[imin(first + lane, route->size - 2)];
        bool skipped =
            first + lane > route->size - 2 ||
            (!workspace->penalties.on && max(visit->early - site->closes, site->opens - visit[1].late) > LABEL_SLACK);
        note_way(in, lane, route->type, skipped ? (Leg){0} : network_leg(network, route->type, visit->site, index));
        note_way(out, lane, route->type, skipped ? (Leg){0} : network_leg(network, route->type, index, visit[1].site));
    }
}

/* All bits if the windows hold and there is time to charge, and else none. */
INLINE int32_t in_time(const Strip *strip, const Guest *guest, const Ways *in, const Ways *out, int lane,
                       bool charges) {
    float arrival = strip->early[lane] + in->time[lane];
    float onward = larger(arrival, guest->opens) + (guest->service + out->time[lane]);
    int32_t holds = -(arrival <= guest->closes) & -(onward <= strip->late[lane]);
    arrival = strip->topped[lane] + in->charging[lane];
    onward = larger(arrival, guest->opens) + (guest->service + out->charging[lane]);
    return charges ? holds & -(arrival <= guest->topped_by) & -(onward <= strip->topped_by[lane]) : holds;
}

INLINE float added_lateness(const Strip *strip, const Guest *guest, const Ways *in, const Ways *out, int lane) {
    float arrival = strip->early[lane] + in->time[lane];
    float onward = smaller(larger(arrival, guest->opens), guest->closes) + (guest->service + out->time[lane]);
    return larger(arrival - guest->closes, 0) + larger(onward - strip->late[lane], 0) -
           larger(strip->topped[lane] - strip->late[lane], 0);
}

/* Routes that have one type of vehicle. */
INLINE void add_routes(Survey *survey, const Workspace *workspace, Route *routes, List listed, int index, Kind kind) {
    const VehicleType *type = routes[listed.items[0]].type;
    const Guest guest = guest_of(workspace, type, index, kind);
    double demand = workspace->network->sites[index].demand;
    Reach start = {0};
    start.distance += kind.tabulated ? guest.inbound.distances[type->start] : 0;
    start.time += kind.timed ? guest.inbound.times[type->start] : 0;
    int at = survey->count;
    Least least = survey->least;
    for (int r = 0; r < listed.count; r++) {
        Route *route = &routes[listed.items[r]];
        const Strip *strip = route->strips;
        float overload = kind.strained ? (float)route_overload_price(workspace, route, demand) : 0;
        Reach carried = start;
        Row *row = reserve(survey, at, strip_count(route->size - 1));
        for (int first = 0, legs = route->size - 1; first < legs; first += LANES, strip++, row++, at++) {
            Ways in, out;
            if (kind.tabulated)
                look_up_ways(strip, &guest, &carried, &in, &out, kind);
            else
                work_out(workspace, route, first, index, &in, &out);
#pragma omp simd
            for (int lane = 0; lane < LANES; lane++) {
                float price = in.value[lane] + out.value[lane] - strip->value[lane];
                int32_t fits = -(lane < legs - first);
                if (kind.strained)
                    price += overload + guest.per_lateness * added_lateness(strip, &guest, &in, &out, lane);
                else
                    fits &= in_time(strip, &guest, &in, &out, lane, kind.charges);
                int32_t rank = row->ranks[lane] = (rank_of(price) & fits) | (NO_PRICE & ~fits);
                least.rows[lane] = rank < least.ranks[lane] ? at : least.rows[lane];
                least.ranks[lane] = rank < least.ranks[lane] ? rank : least.ranks[lane];
            }
            row->route = route;
            row->first = first;
            row->site = index;
        }
    }
    survey->least = least;
    survey->count = at;
}

INLINE void add(Survey *survey, const Workspace *workspace, Route *routes, List listed, int site) {
    const RoughLegs *table = &workspace->network->rough_outbound;
    bool strained = workspace->penalties.on, charges = routes[listed.items[0]].type->least_drain > 0;
    if (!table->distances)
        add_routes(survey, workspace, routes, listed, site, (Kind){.strained = strained, .charges = charges});
    else if (table->times && strained)
        add_routes(survey, workspace, routes, listed, site, (Kind){.tabulated = true, .timed = true, .strained = true});
    else if (table->times)
        add_routes(survey, workspace, routes, listed, site,
                   (Kind){.tabulated = true, .timed = true, .charges = charges});
    else if (strained)
        add_routes(survey, workspace, routes, listed, site, (Kind){.tabulated = true, .strained = true});
    else if (charges)
        add_routes(survey, workspace, routes, listed, site, (Kind){.tabulated = true, .charges = true});
    else
        add_routes(survey, workspace, routes, listed, site, (Kind){.tabulated = true});
}

WIDE static void add_wide(Survey *survey, const Workspace *workspace, Route *routes, List listed, int site) {
    add(survey, workspace, routes, listed, site);
}

static void add_narrow(Survey *survey, const Workspace *workspace, Route *routes, List listed, int site) {
    add(survey, workspace, routes, listed, site);
}

void survey_add(Survey *survey, Workspace *workspace, Route *routes, const List *listed, int site) {
    const Network *network = workspace->network;
    int before = survey->count;
    for (int first = 0, next; first < listed->count; first = next) {
        next = network->problem->vehicle_count == 1 ? listed->count : first + 1;
        while (next < listed->count && routes[listed->items[next]].type == routes[listed->items[first]].type)
            next++;
        (survey->wide ? add_wide : add_narrow)(survey, workspace, routes, (List){listed->items + first, next - first},
                                               site);
    }
    workspace->work += (network->rough_outbound.distances ? 3L : 2L * LANES) * (survey->count - before) + listed->count;
}

/* A rank with its place, such that one comparison without a branch finds both. */
INLINE int64_t placed(int32_t rank, int place) { return (int64_t)rank * 0x100000000 + place; }
INLINE int64_t lesser(int64_t a, int64_t b) { return a < b ? a : b; }

static void review_lane(Survey *survey, int lane) {
    int64_t least = placed(NO_PRICE, 0);
    for (int at = 0; at < survey->count; at++)
        least = lesser(least, placed(survey->rows[at].ranks[lane], at));
    survey->least.ranks[lane] = (int32_t)(least >> 32);
    survey->least.rows[lane] = (int32_t)least;
}

void survey_add_candidate(Survey *survey, const Candidate *candidate) {
    Row *row = reserve(survey, survey->count++, 1);
    *row = (Row){.route = candidate->route, .first = candidate->after, .site = candidate->site};
    for (int lane = 0; lane < LANES; lane++)
        row->ranks[lane] = lane ? NO_PRICE : rank_of((float)candidate->estimate);
    review_lane(survey, 0);
}

bool survey_take(Survey *survey, double limit, Candidate *candidate) {
    if (survey->stale != NONE)
        review_lane(survey, survey->stale);
    int64_t least = placed(NO_PRICE, 0);
    for (int lane = 0; lane < LANES; lane++)
        least = lesser(least, placed(survey->least.ranks[lane], lane));
    double price = price_of((int32_t)(least >> 32));
    if (!(price < limit))
        return false;
    int lane = survey->stale = (int32_t)least;
    Row *row = &survey->rows[survey->least.rows[lane]];
    row->ranks[lane] = NO_PRICE;
    *candidate = (Candidate){price, row->route, row->first + lane, row->site};
    return true;
}
