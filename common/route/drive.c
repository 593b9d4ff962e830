#include "common/route/drive.h"

#include <stdlib.h>

#include "common/route/charging.h"
#include "common/route/order_segment.h"
#include "common/route/timetable.h"
#include "common/rules/breaks.h"

/* The working memory for a tour of up to so many stops is on the stack. */
enum { SHORT_TOUR = 128 };

static Outcome refusal(Verdict verdict, int stop) {
    return (Outcome){.verdict = verdict, .value = INFINITY, .failed_at = stop};
}

static Outcome check_orders(Run *run) {
    OrderSegment head, end;
    orders_at_start(run->type, &head);
    orders_at_end(run->type, &end);
    for (int i = 1; i < run->tour->size - 1; i++)
        orders_extend(run->type, &head, run->tour->sites[i], &head);
    run->overload = orders_join(run->type, &head, &end);
    if (run->forced ? run->overload < INFINITY : run->overload == 0)
        return (Outcome){.verdict = FEASIBLE};
    int stop = 0;
    orders_at_start(run->type, &head);
    for (double overload = 0; stop < run->tour->size - 2 && (run->forced ? overload < INFINITY : overload == 0);) {
        orders_extend(run->type, &head, run->tour->sites[++stop], &head);
        overload = orders_join(run->type, &head, &end);
    }
    return refusal(run->overload < INFINITY ? OVERLOADED : NOT_ALLOWED, stop);
}

/* Judges what does not depend on time, and counts the chargers. */
static Outcome prepare(Run *run, int *chargers) {
    const Vehicle *vehicle = run->type->vehicle;
    LoadSegment load = {0};
    for (int i = run->tour->size - 2; i > 0; i--) {
        const Site *site = &run->network->sites[run->tour->sites[i]];
        load = load_extend(load, site);
        *chargers += site->kind == SITE_CHARGER;
        if (load_overload(load, vehicle) > DRIVE_SLACK)
            run->overload += min(load_aboard(load_at(site)), load_overload(load, vehicle));
        if (*chargers > vehicle->max_charges || (run->overload > 0 && !run->forced))
            return refusal(*chargers > vehicle->max_charges ? NOT_ALLOWED : OVERLOADED, i);
    }
    run->load = load_aboard(load) + vehicle->collected[0];
    return run->type->has_segments ? check_orders(run) : (Outcome){.verdict = FEASIBLE};
}

/* By how much the day is too long: for its limit, or for leaving out a break. */
static double day_overrun(const Run *run, const Outcome *outcome) {
    const Vehicle *vehicle = run->type->vehicle;
    double overrun = max(0, outcome->finish - outcome->departure - vehicle->max_duration);
    unsigned taken = 0;
    for (int b = 0; b < run->pauses.count; b++)
        taken |= 1U << run->timetable.breaks.items[b].index;
    for (int b = 0; b < vehicle->break_count; b++) {
        const Break *rule = &vehicle->breaks[b];
        if (!(taken >> b & 1) && outcome->departure < break_waived_from(rule) - DRIVE_SLACK)
            overrun += max(0, outcome->finish - break_window(rule, outcome->departure).closes);
    }
    return overrun > DRIVE_SLACK ? overrun : 0;
}

static Outcome judge_day(const Run *run, Outcome outcome) {
    double overrun = outcome.value < INFINITY ? day_overrun(run, &outcome) : 0;
    if (overrun == 0)
        return outcome;
    if (!run->forced)
        return refusal(TOO_LONG, run->tour->size - 1);
    outcome.violation.time += overrun;
    outcome.verdict = outcome.verdict == FEASIBLE ? TOO_LONG : outcome.verdict;
    return outcome;
}

static Outcome drive_under(Run *run, Policy policy) {
    run->policy = policy;
    return run->type->plans_day ? judge_day(run, charging_drive(run)) : charging_drive(run);
}

static bool prices_matter(const Run *run, int chargers) {
    return chargers >= 2 && run->network->weights.cost > 0 && run->network->problem->recharge != RECHARGE_FULL;
}

/* Leaves the trace and the pauses of the better policy, if there is a trace. */
static Outcome drive_timetable(Run *run, int chargers) {
    Outcome quick = drive_under(run, QUICK);
    if (!prices_matter(run, chargers) || quick.verdict != FEASIBLE)
        return quick;
    Outcome thrifty = drive_under(run, THRIFTY);
    if (thrifty.verdict == FEASIBLE && thrifty.value < quick.value)
        return thrifty;
    return run->trace ? drive_under(run, QUICK) : quick;
}

static bool is_better(const Outcome *a, const Outcome *b) {
    if (a->value == INFINITY || b->value == INFINITY || a->violation.time == b->violation.time)
        return a->value < b->value - value_noise(a->value);
    return a->violation.time < b->violation.time;
}

/* The best of the timetables that have been driven. */
typedef struct {
    Outcome outcome;
    Timetable timetable;
    bool traced; /* it was driven last */
} Choice;

static Outcome try_timetable(Run *run, int chargers, const Timetable *timetable, Choice *best) {
    run->timetable = *timetable;
    Outcome outcome = drive_timetable(run, chargers);
    best->traced =
        is_better(&outcome, &best->outcome) || (outcome.verdict == FEASIBLE && !is_better(&best->outcome, &outcome));
    if (best->traced)
        *best = (Choice){outcome, *timetable, true};
    return outcome;
}

/* Under traffic a timetable rests on the speeds of an earlier hour, and may turn out late or dear. So it is also tried
 * with half of its delay, and with none. */
static void try_punctual_timetables(Run *run, int chargers, TimedStop *stops, Choice *best) {
    const double shares[] = {1, 0.5, 0};
    bool traffic = run->network->problem->travel.step_count > 1;
    double earliest = run->tour->departure, delay = run->type->latest_departure - earliest;
    Timetable found;
    for (int attempt = 0; attempt < COUNT_OF(shares); attempt++) {
        Window departures = {earliest, earliest + max(0, shares[attempt] * delay)};
        if (!timetable_find(run->type->vehicle, stops, run->tour->size, departures, &found) ||
            (found.departure == earliest && !found.breaks.count && !prices_matter(run, chargers)))
            return;
        delay = attempt ? delay : found.departure - earliest;
        try_timetable(run, chargers, &found, best);
        if (found.departure == earliest || (best->outcome.verdict == FEASIBLE && (best->traced || !traffic)))
            return;
    }
}

/* Where windows are soft, leaving later can trade tardiness for a shorter day. This tries the shortest day, and the
 * days that just keep the limit or just avoid overtime. */
static void try_tardy_timetables(Run *run, int chargers, TimedStop *stops, Choice *best) {
    const Vehicle *vehicle = run->type->vehicle;
    Window departures = {run->tour->departure, max(run->tour->departure, run->type->latest_departure)};
    Timetable found;
    for (int i = 1; i < run->tour->size; i++)
        stops[i].punctual_until = stops[i].closes;
    if (!timetable_find(vehicle, stops, run->tour->size, departures, &found) ||
        found.departure <= best->timetable.departure + DRIVE_SLACK)
        return;
    Outcome shortest = try_timetable(run, chargers, &found, best);
    const double lengths[] = {vehicle->max_duration,
                              run->type->per_overtime > 0 ? vehicle->regular_duration : INFINITY};
    for (int i = 0; i < COUNT_OF(lengths) && shortest.value < INFINITY; i++) {
        departures.closes = shortest.finish - lengths[i];
        if (departures.closes > departures.opens && departures.closes < shortest.departure &&
            timetable_find(vehicle, stops, run->tour->size, departures, &found))
            try_timetable(run, chargers, &found, best);
    }
}

static bool tardiness_may_pay(const Run *run, const Outcome *punctual) {
    return run->network->problem->windows == WINDOWS_SOFT &&
           (punctual->verdict != FEASIBLE ||
            run->type->per_duration + run->type->per_overtime > run->type->per_tardiness);
}

static Outcome drive_best_timetable(Run *run, int chargers, Outcome at_once, TimedStop *stops) {
    Choice best = {at_once, run->timetable, true};
    try_punctual_timetables(run, chargers, stops, &best);
    if (tardiness_may_pay(run, &best.outcome))
        try_tardy_timetables(run, chargers, stops, &best);
    run->timetable = best.timetable;
    if (best.outcome.value == INFINITY)
        run->pauses.count = 0;
    return best.traced || !run->trace || best.outcome.value == INFINITY ? best.outcome : drive_timetable(run, chargers);
}

/* A first drive, at once and without breaks, finds how long the legs and the charges take. */
static Outcome drive_day(Run *run, int chargers) {
    StopState short_trace[SHORT_TOUR], *wanted = run->trace;
    TimedStop short_stops[SHORT_TOUR];
    size_t size = (size_t)run->tour->size;
    StopState *own = wanted || size <= SHORT_TOUR ? NULL : allocate(size, sizeof *own);
    TimedStop *stops = size <= SHORT_TOUR ? short_stops : allocate(size, sizeof *stops);
    run->trace = wanted ? wanted : own ? own : short_trace;
    Outcome outcome = charging_drive(run);
    if (outcome.value < INFINITY) {
        timetable_read_drive(run->network, run->tour, run->trace, stops);
        run->trace = wanted;
        outcome = drive_best_timetable(run, chargers, judge_day(run, outcome), stops);
    }
    run->trace = wanted;
    free(own);
    if (stops != short_stops)
        free(stops);
    return outcome;
}

static Outcome run_tour(const Network *network, const Tour *tour, StopState *trace, bool forced, double *break_starts) {
    Run run;
    run.network = network;
    run.type = tour_type(network, tour);
    run.tour = tour;
    run.trace = trace;
    run.forced = forced;
    run.overload = 0;
    run.policy = QUICK;
    run.timetable.departure = tour->departure;
    run.timetable.breaks.count = run.pauses.count = 0;
    int chargers = 0;
    Outcome outcome = prepare(&run, &chargers);
    if (outcome.verdict == FEASIBLE)
        outcome = run.type->plans_day ? drive_day(&run, chargers) : drive_timetable(&run, chargers);
    for (int b = 0; break_starts && b < run.pauses.count; b++)
        break_starts[run.timetable.breaks.items[b].index] = run.pauses.items[b].start;
    return outcome;
}

Outcome drive(const Network *network, const Tour *tour, StopState *trace) {
    return run_tour(network, tour, trace, false, NULL);
}

Outcome drive_forced(const Network *network, const Tour *tour, StopState *trace) {
    return run_tour(network, tour, trace, true, NULL);
}

Outcome drive_with_breaks(const Network *network, const Tour *tour, StopState *trace, double *break_starts) {
    for (int b = 0; b < MOST_BREAKS; b++)
        break_starts[b] = NAN;
    return run_tour(network, tour, trace, false, break_starts);
}

bool tour_is_drivable(const Network *network, const Tour *tour, double *value) {
    if (!tour_is_well_formed(network, tour))
        return false;
    Outcome outcome = drive(network, tour, NULL);
    if (value)
        *value = outcome.value;
    return outcome.verdict == FEASIBLE && !outcome.gaps;
}
