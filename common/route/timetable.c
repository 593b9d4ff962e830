#include "common/route/timetable.h"

#include "common/rules/breaks.h"

/* Heads that have taken some breaks, but not all, compete for this many places. That was set by judgement. */
enum { MOST_HEADS = 12 };

/* Two days that differ by less are equally long. */
#define SAME_TIME 1e-9

/* The head of a route. Its `latest` and `earliest` bound the departure. */
typedef struct {
    DurationSegment day;
    double earliest;
    unsigned taken; /* a bit for each break */
    BreakPlaces breaks;
    double least; /* the duration if it took no further break */
} Head;

typedef struct {
    const Vehicle *vehicle;
    const TimedStop *stops;
    double allowance; /* of tardiness at each stop */
    Head heads[MOST_HEADS];
    int count;
    double duration, finish; /* of the best timetable */
    Timetable *best;
} Finder;

void timetable_read_drive(const Network *network, const Tour *tour, const StopState *trace, TimedStop *stops) {
    for (int i = 1; i < tour->size; i++) {
        const Site *before = &network->sites[tour->sites[i - 1]], *site = &network->sites[tour->sites[i]];
        stops[i] = (TimedStop){
            .travel = trace[i].arrival - trace[i - 1].departure,
            .parking = network->roads.has_parking ? time_parking(network->problem, before, site) : 0,
            .work = trace[i].departure - trace[i].start,
            .opens = site->opens,
            .closes = site->closes,
            .punctual_until = max(site->due, trace[i].start),
            .hosts_break = site_is_station(site),
            .joins_visit = site_joins_visit(before, site),
        };
    }
}

static Window window_of(const Finder *finder, const TimedStop *stop) {
    return (Window){stop->opens, min(stop->closes, stop->punctual_until + finder->allowance)};
}

static bool has_departures(const Head *head) { return head->earliest <= head->day.latest + ROUNDING_SLACK; }

/* Each of these three is false if no departure is left. */
static bool join(Head *head, double travel, DurationSegment next) {
    bool in_time = time_join(head->day.ready, travel, next.latest) <= ROUNDING_SLACK;
    head->day = duration_join(head->day, travel, next);
    return in_time && has_departures(head);
}

static bool leave_from(Head *head, double earliest) {
    head->earliest = max(head->earliest, earliest);
    head->day.ready = max(head->day.ready, head->earliest + head->day.busy);
    return has_departures(head);
}

/* Waits for a window, which may be counted from the departure, and then spends `time`. */
static bool spend(Head *head, Window window, bool elapsed, double time) {
    if (!elapsed)
        return join(head, 0, duration_in(window, time));
    bool in_time = head->day.busy <= window.closes + ROUNDING_SLACK;
    head->day.busy = max(head->day.busy, window.opens);
    in_time &= leave_from(head, head->day.ready - window.closes);
    return join(head, time, duration_in(ALWAYS, 0)) && in_time;
}

/* The earliest of the departures that wait least. */
static double best_departure(const Head *route) {
    return max(route->earliest, min(route->day.ready - route->day.busy, route->day.latest));
}

static double duration_of(const Head *route) { return max(route->day.busy, route->day.ready - best_departure(route)); }

/* Each break from `index` on that a whole route has not taken must not be due: the route ends before its window closes,
 * or it leaves after the break could have been over. */
static void conclude(Finder *finder, const Head *route, int index) {
    while (index < finder->vehicle->break_count && route->taken >> index & 1)
        index++;
    if (index < finder->vehicle->break_count) {
        const Break *rule = &finder->vehicle->breaks[index];
        Head early = *route, late = *route;
        if (spend(&early, (Window){0, rule->window.closes}, rule->elapsed, 0))
            conclude(finder, &early, index + 1);
        if (!rule->elapsed && leave_from(&late, break_waived_from(rule)))
            conclude(finder, &late, index + 1);
        return;
    }
    double departure = best_departure(route), duration = duration_of(route), finish = departure + duration;
    if (duration < finder->duration - SAME_TIME ||
        (duration <= finder->duration + SAME_TIME && finish < finder->finish - SAME_TIME)) {
        finder->duration = duration;
        finder->finish = finish;
        *finder->best = (Timetable){departure, route->breaks};
    }
}

static void keep(Finder *finder, const Head *head) {
    int worst = finder->count;
    if (finder->count < MOST_HEADS)
        finder->count++;
    else
        for (int h = worst = 1; h < MOST_HEADS; h++)
            worst = finder->heads[h].least > finder->heads[worst].least ? h : worst;
    if (worst == finder->count - 1 || head->least <= finder->heads[worst].least)
        finder->heads[worst] = *head;
}

/* The head is ready to leave its stop. It gets to the next without a further break, and so on to the end. */
static void try_head(Finder *finder, Head *head, int stop) {
    Head route = *head;
    if (!join(&route, finder->stops[stop + 1].travel, finder->stops[stop + 1].tail))
        return;
    head->least = duration_of(&route);
    if (head->least > finder->duration + SAME_TIME)
        return;
    conclude(finder, &route, 0);
    if (head->breaks.count < finder->vehicle->break_count)
        keep(finder, head);
}

/* A break that overlaps a charge may begin during it, and one on a leg anywhere along it. Both are the same as a break
 * that begins at once, but whose window opens earlier by that `leeway`. */
static void try_breaks(Finder *finder, const Head *head, int stop, bool at_station) {
    const TimedStop *here = &finder->stops[stop], *next = here + 1;
    for (int index = 0; index < finder->vehicle->break_count; index++) {
        if (head->taken >> index & 1)
            continue;
        const Break *rule = &finder->vehicle->breaks[index];
        double leeway = at_station ? max(0, here->work - rule->duration) : next->travel - next->parking;
        Head rested = *head;
        if (!spend(&rested, (Window){rule->window.opens - leeway, rule->window.closes}, rule->elapsed,
                   at_station ? rule->duration + leeway : rule->duration))
            continue;
        rested.taken |= 1U << index;
        rested.breaks.items[rested.breaks.count].stop = stop;
        rested.breaks.items[rested.breaks.count].index = (short)index;
        rested.breaks.items[rested.breaks.count++].at_station = at_station;
        try_head(finder, &rested, stop);
    }
}

/* A head that has missed a break which will be due is given up. */
static bool has_hope(const Finder *finder, const Head *head) {
    for (int index = 0; index < finder->vehicle->break_count; index++) {
        const Break *rule = &finder->vehicle->breaks[index];
        double now = rule->elapsed ? head->day.busy : head->day.ready;
        if (!(head->taken >> index & 1) && now > rule->window.closes + ROUNDING_SLACK &&
            head->day.latest < break_waived_from(rule) - ROUNDING_SLACK)
            return false;
    }
    return true;
}

/* Moves the heads on, until they are ready to leave the stop. */
static void advance(Finder *finder, int stop) {
    const TimedStop *here = &finder->stops[stop];
    Head arrived[MOST_HEADS];
    int count = 0, kept = 0;
    for (int h = 0; h < finder->count; h++) {
        Head *head = &finder->heads[h];
        if (!has_hope(finder, head) || !join(head, here->travel, duration_in(window_of(finder, here), 0)))
            continue;
        if (here->hosts_break)
            arrived[count++] = *head;
        join(head, here->work, duration_in(ALWAYS, 0));
        if (kept++ != h)
            finder->heads[kept - 1] = *head;
    }
    finder->count = kept;
    for (int h = 0; h < count; h++)
        try_breaks(finder, &arrived[h], stop, true);
}

static bool sum_up_tails(const Finder *finder, TimedStop *stops, int count) {
    bool feasible = true;
    for (int i = count - 1; i > 0; i--) {
        stops[i].tail = duration_in(window_of(finder, &stops[i]), stops[i].work);
        if (i == count - 1)
            continue;
        feasible &= time_join(stops[i].tail.ready, stops[i + 1].travel, stops[i + 1].tail.latest) <= ROUNDING_SLACK;
        stops[i].tail = duration_join(stops[i].tail, stops[i + 1].travel, stops[i + 1].tail);
    }
    return feasible;
}

static bool find(Finder *finder, TimedStop *stops, int count, Window departures) {
    if (!sum_up_tails(finder, stops, count))
        return false;
    finder->count = 0;
    try_head(finder, &(Head){duration_in(departures, 0), departures.opens}, 0);
    /* Once a timetable loses no time to its breaks, there is no better one. */
    double least = finder->count ? finder->heads->least : 0;
    for (int stop = 0; stop < count - 1 && finder->count && finder->duration > least + SAME_TIME; stop++) {
        if (stop)
            advance(finder, stop);
        for (int h = 0; h < finder->count && !stops[stop + 1].joins_visit; h++)
            try_breaks(finder, &(Head[]){finder->heads[h]}[0], stop, false);
    }
    return finder->duration < INFINITY;
}

bool timetable_find(const Vehicle *vehicle, TimedStop *stops, int count, Window departures, Timetable *timetable) {
    Finder finder;
    finder.vehicle = vehicle;
    finder.stops = stops;
    finder.best = timetable;
    finder.duration = finder.finish = INFINITY;
    double resting = 0;
    bool soft = false;
    for (int b = 0; b < vehicle->break_count; b++)
        resting += vehicle->breaks[b].duration;
    for (int i = 1; i < count; i++)
        soft |= stops[i].punctual_until < stops[i].closes;
    const double allowances[] = {0, resting / 2, resting, INFINITY};
    for (int a = 0; a < (soft ? COUNT_OF(allowances) : 1); a++) {
        finder.allowance = allowances[a];
        if (find(&finder, stops, count, departures))
            return true;
    }
    return false;
}
