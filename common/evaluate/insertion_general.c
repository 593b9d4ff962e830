/* Insertion on any network. The scan estimates each position from the route's last drive; the most promising
 * ones are then driven, and where energy runs out, stations are tried in that stretch. */
#include <string.h>

#include "common/base/ranking.h"
#include "common/evaluate/insertion_parts.h"
#include "common/evaluate/timing.h"

/* A candidate's shape. */
enum { RELOAD_BEFORE = 1, RELOAD_AFTER = 2, NEEDS_STATION = 4 };

enum { WORK_A_POSITION = 6, MOST_STATIONS_TRIED = 3 };

/* How many candidates are driven, mended with stations, and given a new placement. */
typedef struct {
    int driven, mended, placed;
} Effort;

static const Effort USUAL = {3, 2, 0}, THOROUGH = {12, 4, 2};

/* Driving a candidate is dear, so a scan keeps only a few; more while any place would do. */
static int shortlist_length(const Inserter *inserter) {
    return inserter->thorough ? LONGEST_SHORTLIST : inserter->best.delta < INFINITY ? 5 : 10;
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

static int shape_sites(const VehicleType *type, int site, int shape, int *sites) {
    int count = 0;
    if (shape & RELOAD_BEFORE)
        sites[count++] = type->reload;
    sites[count++] = site;
    if (shape & RELOAD_AFTER)
        sites[count++] = type->reload;
    return count;
}

/* What it adds to a route's value to miss a limit by `excess`. */
static double price_of(const Inserter *inserter, double weight, double violation) {
    return violation <= LABEL_SLACK ? 0 : inserter->workspace->penalties.on ? weight * violation : INFINITY;
}

static double price_of_delay(const Inserter *inserter, double late) {
    return price_of(inserter, inserter->workspace->penalties.weights.time, late);
}

/* Adds its estimated value to the candidate's, which is INFINITY if the position is not worth a drive. */
static void estimate(const Inserter *inserter, Candidate *candidate) {
    const Network *network = inserter->workspace->network;
    const VehicleType *type = candidate->route->type;
    const Visit *visit = &candidate->route->visits[candidate->after];
    const Timing *here = &visit->timing, *next = &visit[1].timing;
    int sites[4], count = shape_sites(type, candidate->site, candidate->shape, sites), at = visit->site;
    Leg added = {-visit->leg.distance, -visit->leg.time, -visit->leg.value};
    double early = visit->early, tardiness = 0;
    double clock =
        here->departure - here->pace * network_dwell(network, &network->sites[at], &network->sites[sites[0]]);
    sites[count] = visit[1].site;
    for (int i = 0;; at = sites[i++]) {
        Leg leg = network_leg(network, type, at, sites[i]);
        added = (Leg){added.distance + leg.distance, added.time + leg.time, added.value + leg.value};
        early += leg.time;
        clock += leg.time * here->pace;
        if (i == count)
            break;
        const Site *site = &network->sites[sites[i]];
        candidate->estimate += price_of_delay(inserter, (inserter->thorough ? early : clock) - site->closes);
        if (candidate->estimate == INFINITY)
            return;
        tardiness += max(0, (inserter->thorough ? early : clock) - site->due);
        early = max(early, site->opens) + site->service;
        clock = max(clock, site->opens) + site->service;
    }
    double delay = max(0, clock - next->arrival);
    candidate->estimate +=
        price_of_delay(inserter, inserter->thorough ? early - visit[1].late : delay - next->hard_slack);
    if (!inserter->thorough) {
        tardiness += delay * next->tardy + max(0, delay - next->soft_slack);
        added.value += added.time * (here->pace - 1) * type->per_driving;
    }
    if (added.distance * type->consumption > here->spare)
        candidate->shape |= NEEDS_STATION;
    candidate->estimate += added.value + tardiness * type->per_tardiness;
    if (network->has_gaps) {
        int gaps = -(network_distance(network, visit->site, visit[1].site) == INFINITY);
        for (int i = 0; i <= count; i++)
            gaps += network_distance(network, i ? sites[i - 1] : visit->site, sites[i]) == INFINITY;
        /* A new gap counts for less than its penalty, since a station may bridge it. */
        candidate->estimate += network->gap_penalty * (gaps > 0 ? gaps / 8.0 : gaps);
    }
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
    const Site site = network->sites[index];
    const double *inbound = network->inbound + (size_t)index * (size_t)network->site_count;
    const double *outbound = network->outbound + (size_t)index * (size_t)network->site_count;
    double dwell = network_dwell(network, &site, &network->sites[type.end]), bar = shortlist_bar(inserter);
    for (const Visit *visit = route->visits + first; visit < route->visits + route->size - 1; visit++) {
        const Timing *here = &visit->timing, *next = &visit[1].timing;
        double before = inbound[visit->site], after = outbound[visit[1].site],
               added = before + after - visit->leg.distance;
        if (added * type.rate >= bar)
            continue;
        /* A parcel that joins a visit to its locker takes no time. */
        double service = site.service + (before > 0 && after > 0 ? dwell : 0), pace = network->pace * here->pace;
        double arrival = here->departure + before * pace;
        double delay = max(0, max(arrival, site.opens) + service + after * pace - next->arrival);
        double tardiness = max(0, arrival - site.due) + delay * next->tardy + max(0, delay - next->soft_slack);
        double value = added * (type.rate + (pace - network->pace) * type.per_driving) + service * type.per_service +
                       tardiness * type.per_tardiness;
        if (value < bar)
            value += overload + price_of_delay(inserter, max(arrival - site.closes, delay - next->hard_slack));
        if (value < bar) {
            int shape = added * type.consumption > here->spare ? NEEDS_STATION : 0;
            shortlist(inserter, (Candidate){value, route, (int)(visit - route->visits), index, shape});
            bar = shortlist_bar(inserter);
        }
    }
    inserter->workspace->work += route->size;
}

void general_scan(Inserter *inserter, Route *route, int site, int first) {
    const Network *network = inserter->workspace->network;
    const Vehicle *vehicle = route->type->vehicle;
    const Visit *visits = route->visits;
    double room = vehicle->capacity + LABEL_SLACK - network->sites[site].demand, trip = 0;
    double violation = vehicle->reloads ? -room : visits[route->size - 1].delivered - room - route->violation.load;
    double overload = violation > 0
                          ? price_of(inserter, inserter->workspace->penalties.weights.load, violation + 2 * LABEL_SLACK)
                          : 0;
    if (overload >= shortlist_bar(inserter))
        return;
    if (!vehicle->reloads && !inserter->thorough && network->outbound && !network->has_gaps &&
        !network->problem->travel.durations) {
        scan_quickly(inserter, route, site, first, overload);
        return;
    }
    for (int i = route->size - 2; i >= first; i--) {
        if (i == route->size - 2 || visits[i + 1].site == route->type->reload)
            trip = visits[i].delivered;
        /* With fewer parcels aboard a vehicle goes further, so a reload can pay before the load forces it. */
        bool fits = trip <= room, splits = vehicle->reloads && (!fits || inserter->thorough);
        if (fits || !vehicle->reloads)
            consider(inserter, (Candidate){.estimate = overload, .route = route, .after = i, .site = site});
        if (splits && visits[i].delivered > 0 && trip - visits[i].delivered <= room)
            consider(inserter, (Candidate){.route = route, .after = i, .site = site, .shape = RELOAD_BEFORE});
        if (splits && visits[i].delivered < trip && visits[i].delivered <= room)
            consider(inserter, (Candidate){.route = route, .after = i, .site = site, .shape = RELOAD_AFTER});
    }
}

/* The stations that would best split the stretch that lacks energy, as `leg * VIA_STATIONS + rank`. */
static int choose_stations(Inserter *inserter, const Tour *tour, const Outcome *outcome, double allowance,
                           Ranked *chosen) {
    const Network *network = inserter->workspace->network;
    const VehicleType *type = &network->types[tour_vehicle(network, tour)];
    int first = outcome->failed_at - 1, count = 0;
    while (first > 0 && !site_is_station(&network->sites[tour->sites[first]]))
        first--;
    double length = 0, driven = 0;
    for (int i = first; i < outcome->failed_at; i++)
        length += network_leg(network, type, tour->sites[i], tour->sites[i + 1]).distance;
    double per_energy = length / outcome->needed,
           usable = type->vehicle->battery.capacity - type->vehicle->battery.reserve;
    for (int i = first; i < outcome->failed_at && driven <= outcome->available * per_energy; i++) {
        int a = tour->sites[i], b = tour->sites[i + 1];
        Leg direct = network_leg(network, type, a, b);
        const Via *via = detours_via(&inserter->workspace->detours, a, b);
        for (int v = 0; v < VIA_STATIONS && via->stations[v] != NONE; v++) {
            Leg in = network_leg(network, type, a, via->stations[v]),
                out = network_leg(network, type, via->stations[v], b);
            double detour = in.value + out.value - direct.value;
            double unfinished = max(0, out.distance + length - driven - direct.distance - usable * per_energy);
            if (detour < allowance && driven + in.distance <= outcome->available * per_energy * 1.05)
                count = ranked_offer(
                    chosen, count, MOST_STATIONS_TRIED,
                    (Ranked){detour + (unfinished > 0) * (length + unfinished) * type->rate, i * VIA_STATIONS + v});
        }
        driven += direct.distance;
    }
    inserter->workspace->work += (long)WORK_A_POSITION * VIA_STATIONS * (outcome->failed_at - first);
    return count;
}

/* Writes `tour` with `site` after stop `after` into the trial buffer of the next depth. */
static Tour with_stop(const Inserter *inserter, const Tour *tour, int after, int site) {
    Tour longer = {tour->sites + inserter->workspace->network->most_stops, tour->size + 1, tour->departure};
    memcpy(longer.sites, tour->sites, (size_t)(after + 1) * sizeof(int));
    longer.sites[after + 1] = site;
    memcpy(&longer.sites[after + 2], &tour->sites[after + 1], (size_t)(tour->size - after - 1) * sizeof(int));
    return longer;
}

static Outcome try_tour(Inserter *inserter, Route *route, const Tour *tour) {
    Outcome outcome = workspace_drive(inserter->workspace, tour, inserter->workspace->trace);
    double before = inserter->best.delta;
    insertion_offer_tour(inserter, route, tour, outcome.value);
    if (inserter->best.delta < before)
        timing_keep(inserter->workspace, tour, &outcome);
    return outcome;
}

/* Adds a station where energy runs out. If none is enough, keeps the first that helps, and goes on. */
static void mend(Inserter *inserter, const Candidate *candidate, Tour tour, Outcome outcome) {
    for (int depth = 1; depth < TRIAL_DEPTH && outcome.verdict == LACKS_ENERGY; depth++) {
        Ranked chosen[MOST_STATIONS_TRIED];
        int count = choose_stations(inserter, &tour, &outcome, inserter->best.delta - candidate->estimate, chosen);
        int helpful_leg = NONE, helpful_station = NONE;
        Outcome helpful = {.verdict = FEASIBLE};
        for (int i = 0; i < count; i++) {
            int leg = chosen[i].item / VIA_STATIONS;
            int station = detours_via(&inserter->workspace->detours, tour.sites[leg], tour.sites[leg + 1])
                              ->stations[chosen[i].item % VIA_STATIONS];
            Tour longer = with_stop(inserter, &tour, leg, station);
            Outcome mended = try_tour(inserter, candidate->route, &longer);
            if (mended.verdict == FEASIBLE) {
                helpful_leg = leg;
                helpful = mended;
            } else if (mended.verdict == LACKS_ENERGY && mended.failed_at > leg + 1 && helpful_leg == NONE) {
                helpful_leg = leg;
                helpful_station = station;
                helpful = mended;
            }
        }
        if (helpful.verdict != LACKS_ENERGY)
            return;
        tour = with_stop(inserter, &tour, helpful_leg, helpful_station);
        outcome = helpful;
    }
}

static Tour trial_tour(const Inserter *inserter, const Candidate *candidate) {
    int sites[3], count = shape_sites(candidate->route->type, candidate->site, candidate->shape, sites);
    Splice splice = {candidate->after, candidate->after + 1, sites, count};
    return route_joined_tour(candidate->route, splice, candidate->route, inserter->trial_sites);
}

void general_resolve(Inserter *inserter) {
    enum { MOST_FAILED = 4 };
    Effort effort = inserter->thorough ? THOROUGH : USUAL;
    Candidate failed[MOST_FAILED];
    Outcome outcomes[MOST_FAILED];
    bool was_driven[MOST_FAILED];
    int failures = 0, driven = 0;
    /* While nothing is found, the search goes on for longer. */
    for (const Candidate *candidate = inserter->shortlist; candidate < inserter->shortlist + inserter->listed;
         candidate++) {
        if (candidate->estimate >= inserter->best.delta || driven >= effort.driven * (inserter->best.route ? 1 : 3))
            break;
        if (random_chance(inserter->random, inserter->skip))
            continue;
        Outcome outcome = {.verdict = LACKS_ENERGY};
        bool drives = !(candidate->shape & NEEDS_STATION) || inserter->workspace->penalties.on;
        if (drives) {
            Tour tour = trial_tour(inserter, candidate);
            outcome = try_tour(inserter, candidate->route, &tour);
            driven++;
        }
        bool mendable =
            outcome.verdict == LACKS_ENERGY || (inserter->thorough && (outcome.verdict == TOO_LATE || outcome.gaps));
        if (mendable && insertion_minds_energy(inserter) && failures < effort.mended &&
            candidate->route->type->vehicle->electric) {
            outcomes[failures] = outcome;
            was_driven[failures] = drives;
            failed[failures++] = *candidate;
        }
    }
    for (int i = 0; i < failures && failed[i].estimate < inserter->best.delta; i++) {
        Tour tour = trial_tour(inserter, &failed[i]);
        mend(inserter, &failed[i], tour, was_driven[i] ? outcomes[i] : try_tour(inserter, failed[i].route, &tour));
        if (i < effort.placed) {
            int sites[3];
            insertion_try_placing(inserter, &failed[i], sites,
                                  shape_sites(failed[i].route->type, failed[i].site, failed[i].shape, sites));
        }
    }
}
