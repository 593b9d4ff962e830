#include "common/evaluate/general/shortlist.h"

#include <string.h>

#include "common/evaluate/general/evaluator.h"
#include "common/evaluate/segments.h"

/* So many candidates are looked at for one insertion, and more while any place would do. */
enum { USUAL_LENGTH = 5, LENGTH_WITHOUT_LIMIT = 10 };

/* A drive allows itself a little more rounding than the segments do. */
#define DRIVE_ROUNDING 1e-6

/* A new gap counts for this share of its penalty, since a station may bridge it. Set by judgement, not tuned. */
#define NEW_GAP_SHARE 0.125

int shortlist_length(const Inserter *inserter) {
    return inserter->thorough                ? LONGEST_SHORTLIST
           : inserter->best.delta < INFINITY ? USUAL_LENGTH
                                             : LENGTH_WITHOUT_LIMIT;
}

void shortlist_add(Inserter *inserter, Candidate candidate) {
    Candidate *list = inserter->shortlist;
    if (inserter->listed == LONGEST_SHORTLIST) {
        if (candidate.estimate >= list[0].estimate)
            return;
        memmove(list, list + 1, (size_t)--inserter->listed * sizeof *list);
    }
    int at = inserter->listed++;
    for (; at > 0 && list[at - 1].estimate <= candidate.estimate; at--)
        list[at] = list[at - 1];
    list[at] = candidate;
}

/* What it adds to a route's value to miss a limit by `amount`. */
static double price_of(const Inserter *inserter, double weight, double amount) {
    return amount <= ROUNDING_SLACK ? 0 : inserter->workspace->penalties.on ? weight * amount : INFINITY;
}

static double price_of_delay(const Inserter *inserter, double late) {
    return price_of(inserter, inserter->workspace->penalties.weights.time, late);
}

static double price_of_gaps(const Network *network, const Candidate *candidate, const int *sites, int count) {
    const Roads *roads = candidate->route->type->roads;
    const Visit *visit = &candidate->route->visits[candidate->after];
    int gaps = -(roads_distance(roads, visit->site, visit[1].site) == INFINITY);
    for (int i = 0; i <= count; i++)
        gaps += roads_distance(roads, i ? sites[i - 1] : visit->site, sites[i]) == INFINITY;
    return network->gap_penalty * (gaps > 0 ? gaps * NEW_GAP_SHARE : gaps);
}

/* Adds its estimated value to the candidate's, which is INFINITY if the position is not worth a drive. A thorough
 * inserter judges the windows by the bounds, which rule out nothing that could work. */
ALWAYS_INLINE void estimate(const Inserter *inserter, Candidate *candidate) {
    const Network *network = inserter->workspace->network;
    const VehicleType *type = candidate->route->type;
    const Visit *visit = &candidate->route->visits[candidate->after];
    const DriveLabel *here = &drive_labels(candidate->route)[candidate->after], *next = here + 1;
    int sites[MOST_SHAPE_SITES + 1], count = shape_sites(candidate, sites), at = visit->site;
    Leg added = {-visit->leg.distance, -visit->leg.time, -visit->leg.value};
    double early = here->bounds.early, tardiness = 0;
    double clock =
        here->departure - here->pace * time_dwell(network->problem, &network->sites[at], &network->sites[sites[0]]);
    sites[count] = visit[1].site;
    for (int i = 0;; at = sites[i++]) {
        Leg leg = leg_between(type, at, sites[i]);
        added = (Leg){added.distance + leg.distance, added.time + leg.time, added.value + leg.value};
        early += leg.time;
        clock += leg.time * here->pace;
        if (i == count)
            break;
        const Site *site = &network->sites[sites[i]];
        double arrival = inserter->thorough ? early : clock;
        candidate->estimate += price_of_delay(inserter, time_overrun(arrival, site));
        if (candidate->estimate == INFINITY)
            return;
        tardiness += max(0, time_tardiness(arrival, site));
        early = time_departure(early, site);
        clock = time_departure(clock, site);
    }
    double delay = max(0, clock - next->arrival);
    candidate->estimate += price_of_delay(inserter, inserter->thorough ? time_join(early, 0, next->bounds.late)
                                                                       : delay - next->hard_slack);
    if (!inserter->thorough) {
        tardiness += delay * next->tardy + max(0, delay - next->soft_slack);
        added.value += added.time * (here->pace - 1) * type->per_driving;
    }
    if (added.distance * type->consumption > here->spare)
        candidate->shape |= NEEDS_STATION;
    candidate->estimate += added.value + tardiness * type->per_tardiness;
    if (type->roads->has_gaps)
        candidate->estimate += price_of_gaps(network, candidate, sites, count);
}

ALWAYS_INLINE void consider(Inserter *inserter, Candidate candidate) {
    estimate(inserter, &candidate);
    if (candidate.estimate < inserter->best.delta)
        shortlist_add(inserter, candidate);
    inserter->workspace->work += WORK_A_POSITION;
}

static bool fits_with(LoadSegment stops, const Site *site, const Vehicle *vehicle) {
    return load_fits_in(load_room(stops, vehicle), load_at(site));
}

/* With fewer parcels aboard a vehicle goes further, so a reload can pay before the load forces it. */
static void consider_with_reloads(Inserter *inserter, Candidate candidate) {
    const Vehicle *vehicle = candidate.route->type->vehicle;
    const Site *site = &inserter->workspace->network->sites[candidate.site];
    const DriveLabel *label = &drive_labels(candidate.route)[candidate.after];
    LoadSegment head = label->bounds.load, rest = load_after(label->trip, head);
    bool fits = fits_with(label->trip, site, vehicle), splits = !fits || inserter->thorough;
    const bool possible[] = {
        [0] = fits,
        [RELOAD_BEFORE] = splits && !load_is_empty(head) && fits_with(rest, site, vehicle),
        [RELOAD_AFTER] = splits && !load_is_empty(rest) && fits_with(head, site, vehicle),
    };
    for (int shape = 0; shape < COUNT_OF(possible); shape++)
        if (possible[shape])
            consider(inserter, (Candidate){0, candidate.route, candidate.after, candidate.site, shape});
}

/* What the segments add to the estimate. They know nothing of charging and breaks, so the route is taken to need as
 * much time for those as it does now, unless the inserter is thorough. */
static double price_by_segments(const Inserter *inserter, const Candidate *candidate) {
    const Route *route = candidate->route;
    const Penalties *penalties = &inserter->workspace->penalties;
    int sites[MOST_SHAPE_SITES], count = shape_sites(candidate, sites);
    SegmentSum before = route->labels.sum,
               after = segments_join(route, (Splice){candidate->after, candidate->after + 1, sites, count}, route);
    double unknown = inserter->thorough ? 0 : max(0, route->duration - before.duration - DRIVE_ROUNDING);
    before.duration += unknown;
    after.duration += unknown;
    double value = segments_value(penalties, route->type, &after);
    return value < INFINITY ? value - segments_value(penalties, route->type, &before) : INFINITY;
}

static void consider_by_segments(Inserter *inserter, Candidate candidate, double overload) {
    const Route *route = candidate.route;
    const Site *before = route_site(inserter->workspace, route, candidate.after),
               *next = route_site(inserter->workspace, route, candidate.after + 1);
    bool brings_goods =
        before->kind != SITE_START || route->type->vehicle->under_way || route->type->vehicle->depot != NONE;
    const bool possible[] = {
        [0] = true,
        [RELOAD_BEFORE] = route->type->vehicle->reloads && before->kind != SITE_RELOAD && brings_goods,
        [RELOAD_AFTER] = route->type->vehicle->reloads && next->kind != SITE_RELOAD && next->kind != SITE_END};
    for (candidate.shape = 0; candidate.shape < COUNT_OF(possible); candidate.shape++) {
        candidate.estimate = possible[candidate.shape] ? overload + price_by_segments(inserter, &candidate) : INFINITY;
        if (candidate.estimate == INFINITY)
            continue;
        consider(inserter, candidate);
        if (!candidate.shape && !inserter->thorough && !inserter->workspace->penalties.on)
            return;
    }
}

static double lowest_estimate(const Inserter *inserter) {
    return inserter->listed ? inserter->shortlist[inserter->listed - 1].estimate : INFINITY;
}

static void consider_position(Inserter *inserter, const Candidate *position) {
    const Workspace *workspace = inserter->workspace;
    const Site *site = &workspace->network->sites[position->site];
    double overload = workspace->penalties.on ? bounds_overload_price(workspace, position->route, site) : 0;
    if (position->route->type->has_segments)
        consider_by_segments(inserter, *position, overload);
    else if (position->route->type->vehicle->reloads)
        consider_with_reloads(inserter, *position);
    else
        consider(inserter, (Candidate){overload, position->route, position->after, position->site});
}

/* The filter's price is a lower bound, so only the positions under this can beat what is known. */
static double bar(const Inserter *inserter) { return min(inserter->best.delta, lowest_estimate(inserter)); }

/* The filter's price leaves out tardiness. Where that is large, most positions are under the bar, and sorting them out
 * one by one would take quadratic time. So only the first few are taken in the order of their price. */
bool shortlist_take(Inserter *inserter, Candidate *candidate) {
    enum { MOST_IN_ORDER = 12 };
    InsertionFilter *filter = &inserter->general_positions;
    Candidate position;
    int taken = 0;
    for (; taken < MOST_IN_ORDER && filter_take(filter, bar(inserter), &position); taken++)
        consider_position(inserter, &position);
    for (int cursor = 0; taken == MOST_IN_ORDER && filter_take_next(filter, &cursor, bar(inserter), &position);)
        consider_position(inserter, &position);
    if (!(lowest_estimate(inserter) < inserter->best.delta))
        return false;
    *candidate = inserter->shortlist[--inserter->listed];
    return true;
}
