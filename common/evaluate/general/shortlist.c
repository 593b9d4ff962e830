#include "common/evaluate/general/shortlist.h"

#include "common/evaluate/general/evaluator.h"

/* The shortlist is longer while any place would do. */
enum { USUAL_LENGTH = 5, LENGTH_WITHOUT_LIMIT = 10 };

/* A new gap counts for this share of its penalty, since a station may bridge it. */
#define NEW_GAP_SHARE 0.125

static int shortlist_length(const Inserter *inserter) {
    return inserter->thorough                ? LONGEST_SHORTLIST
           : inserter->best.delta < INFINITY ? USUAL_LENGTH
                                             : LENGTH_WITHOUT_LIMIT;
}

/* What a candidate's estimate must be under to make the shortlist. */
static double shortlist_bar(const Inserter *inserter) {
    int most = shortlist_length(inserter);
    return inserter->listed < most ? inserter->best.delta : inserter->shortlist[most - 1].estimate;
}

static inline void shortlist(Inserter *inserter, Candidate candidate) {
    if (candidate.estimate >= shortlist_bar(inserter))
        return;
    inserter->listed += inserter->listed < shortlist_length(inserter);
    int at = inserter->listed - 1;
    for (; at > 0 && inserter->shortlist[at - 1].estimate > candidate.estimate; at--)
        inserter->shortlist[at] = inserter->shortlist[at - 1];
    inserter->shortlist[at] = candidate;
}

int shape_sites(const Candidate *candidate, int *sites) {
    int count = 0;
    if (candidate->shape & RELOAD_BEFORE)
        sites[count++] = candidate->route->type->reload;
    sites[count++] = candidate->site;
    if (candidate->shape & RELOAD_AFTER)
        sites[count++] = candidate->route->type->reload;
    return count;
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
static void estimate(const Inserter *inserter, Candidate *candidate) {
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

static void consider(Inserter *inserter, Candidate candidate) {
    estimate(inserter, &candidate);
    shortlist(inserter, candidate);
    inserter->workspace->work += WORK_A_POSITION;
}

/* The same estimate for the usual case: one trip, no missing roads, and times that follow from distances. */
static void scan_quickly(Inserter *inserter, Route *route, int index, int first, double overload) {
    const Network *network = inserter->workspace->network;
    const VehicleType type = *route->type;
    const Roads *roads = type.roads;
    const Site site = network->sites[index];
    const double *inbound = roads->inbound + (size_t)index * (size_t)network->site_count;
    const double *outbound = roads->outbound + (size_t)index * (size_t)network->site_count;
    double dwell = time_dwell(network->problem, &site, &network->sites[type.end]), bar = shortlist_bar(inserter);
    for (int i = first; i < route->size - 1; i++) {
        const Visit *visit = route->visits + i;
        const DriveLabel *here = &drive_labels(route)[i], *next = here + 1;
        double before = inbound[visit->site], after = outbound[visit[1].site],
               added = before + after - visit->leg.distance;
        if (added * type.rate >= bar)
            continue;
        /* A parcel that joins a visit to its locker takes no time. */
        double service = site.service + (before > 0 && after > 0 ? dwell : 0), pace = roads->pace * here->pace;
        double arrival = here->departure + before * pace;
        double delay = max(0, time_service_start(arrival, &site) + service + after * pace - next->arrival);
        double tardiness =
            max(0, time_tardiness(arrival, &site)) + delay * next->tardy + max(0, delay - next->soft_slack);
        double value = added * (type.rate + (pace - roads->pace) * type.per_driving) + service * type.per_service +
                       tardiness * type.per_tardiness;
        if (value < bar)
            value += overload + price_of_delay(inserter, max(time_overrun(arrival, &site), delay - next->hard_slack));
        if (value < bar) {
            int shape = added * type.consumption > here->spare ? NEEDS_STATION : 0;
            shortlist(inserter, (Candidate){value, route, i, index, shape});
            bar = shortlist_bar(inserter);
        }
    }
    inserter->workspace->work += route->size;
}

static bool fits_with(LoadSegment stops, const Site *site, const Vehicle *vehicle) {
    return load_overload(load_join(stops, load_at(site)), vehicle) <= ROUNDING_SLACK;
}

/* With fewer parcels aboard a vehicle goes further, so a reload can pay before the load forces it. */
static void consider_with_reloads(Inserter *inserter, Candidate candidate) {
    const Vehicle *vehicle = candidate.route->type->vehicle;
    const Site *site = &inserter->workspace->network->sites[candidate.site];
    const DriveLabel *label = &drive_labels(candidate.route)[candidate.after];
    LoadSegment head = label->bounds.load, rest = load_after(label->trip, head);
    bool fits = fits_with(label->trip, site, vehicle);
    if (fits)
        consider(inserter, candidate);
    if (fits && !inserter->thorough)
        return;
    if (!load_is_empty(head) && fits_with(rest, site, vehicle))
        consider(inserter, (Candidate){0, candidate.route, candidate.after, candidate.site, RELOAD_BEFORE});
    if (!load_is_empty(rest) && fits_with(head, site, vehicle))
        consider(inserter, (Candidate){0, candidate.route, candidate.after, candidate.site, RELOAD_AFTER});
}

void shortlist_scan(Inserter *inserter, Route *route, int site, int first) {
    const Network *network = inserter->workspace->network;
    const Vehicle *vehicle = route->type->vehicle;
    double room = vehicle->capacity + ROUNDING_SLACK - network->sites[site].demand;
    double excess = vehicle->reloads ? -room : route->labels.load.delivery - room - route->violation.load;
    double overload =
        excess > 0 ? price_of(inserter, inserter->workspace->penalties.weights.load, excess + 2 * ROUNDING_SLACK) : 0;
    if (overload >= shortlist_bar(inserter))
        return;
    if (!vehicle->reloads && !inserter->thorough && network->roads.outbound && !network->roads.has_gaps &&
        !network->problem->travel.durations) {
        scan_quickly(inserter, route, site, first, overload);
        return;
    }
    for (int i = route->size - 2; i >= first; i--)
        (vehicle->reloads ? consider_with_reloads : consider)(inserter, (Candidate){overload, route, i, site});
}
