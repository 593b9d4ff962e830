#include "common/route/charging.h"

#include "common/route/driven_leg.h"
#include "common/rules/breaks.h"

typedef struct {
    int at; /* the stop: its window is open, and a station's service is still to come */
    int step, gaps;
    int breaks; /* those whose start has been fixed */
    bool late;
    double clock, battery, load, warp;
    Usage usage;
    /* Of the last stretch: its waiting, and the delay that it could take before a stop gets (more) late. */
    double waiting, slack;
} State;

static const Site *site_at(const Run *run, int stop) { return &run->network->sites[run->tour->sites[stop]]; }

static const Station *station_at(const Run *run, int stop) {
    return &run->network->problem->stations[site_at(run, stop)->facility];
}

static void miss_by(const Run *run, State *state, double overrun) {
    if (run->forced)
        state->warp += overrun;
    else
        state->late = true;
}

/* Fixes the start of the breaks that the timetable has up to the present stop. A stretch is driven several times, so
 * this first forgets those that an earlier try has fixed. */
static void fix_breaks(Run *run, State *state, double clock, bool leaving) {
    const BreakPlaces *places = &run->timetable.breaks;
    Pauses *pauses = &run->pauses;
    for (pauses->count = state->breaks; state->breaks < places->count; state->breaks++) {
        if (places->items[state->breaks].stop > state->at || !(leaving || places->items[state->breaks].at_station))
            return;
        const Break *rule = &run->type->vehicle->breaks[places->items[state->breaks].index];
        Window window = break_window(rule, run->timetable.departure);
        double ready = pauses->count ? max(clock, pauses->items[pauses->count - 1].end) : clock;
        pauses_add(pauses, max(ready, window.opens), rule->duration);
        state->slack = min(state->slack, state->waiting + max(0, window.closes - ready));
        if (ready > window.closes + DRIVE_SLACK)
            miss_by(run, state, ready - window.closes);
    }
}

/* The breaks that may fall into the next leg or stop, or NULL. What is left of one at a charger is time to charge in.
 */
static const Pauses *breaks_ahead(Run *run, State *state) {
    double leaves =
        state->clock + time_dwell(run->network->problem, site_at(run, state->at), site_at(run, state->at + 1));
    const Pause *last = state->breaks ? &run->pauses.items[state->breaks - 1] : NULL;
    if (last && last->start <= leaves && site_is_station(site_at(run, state->at)))
        state->waiting += max(0, last->end - leaves);
    fix_breaks(run, state, leaves, true);
    return state->breaks && run->pauses.items[state->breaks - 1].end > leaves ? &run->pauses : NULL;
}

/* When the work at a stop can start, if its window is open at `clock`. */
static double start_between_breaks(const Run *run, int stop, double clock) {
    const Site *site = site_at(run, stop);
    if (site_is_station(site) || site->kind == SITE_END || site_joins_visit(site_at(run, stop - 1), site))
        return clock;
    const Problem *problem = run->network->problem;
    return breaks_work_start(&run->pauses, clock,
                             site->kind == SITE_LOCKER ? problem->lockers[site->facility].service : site->service);
}

ALWAYS_INLINE State follow_stretch(Run *run, State state, StopState *trace, bool has_breaks) {
    const int *sites = run->tour->sites;
    state.waiting = 0;
    state.slack = INFINITY;
    for (;;) {
        const Pauses *pauses = has_breaks ? breaks_ahead(run, &state) : NULL;
        DrivenLeg leg =
            drive_leg(run->type, sites[state.at], sites[state.at + 1], state.clock, state.load, &state.step, pauses);
        double departure = state.clock + leg.dwell, arrival = departure + (leg.duration + leg.parking);
        if (pauses && leg.parking > 0) {
            double parks = departure + leg.duration + leg.paused;
            leg.paused += breaks_work_start(pauses, parks, leg.parking) - parks;
        }
        if (pauses)
            arrival += leg.paused;
        if (trace)
            trace[state.at].departure = departure;
        const Site *to = site_at(run, ++state.at);
        usage_add_leg(&state.usage, leg);
        state.gaps += leg.gap;
        state.battery -= leg.energy;
        state.clock = time_service_start(arrival, to);
        if (pauses)
            state.clock = start_between_breaks(run, state.at, state.clock);
        double overrun = time_overrun(state.clock, to), tardiness = time_tardiness(state.clock, to);
        state.waiting += state.clock - arrival;
        state.slack = min(state.slack, state.waiting + max(0, -tardiness));
        if (overrun > DRIVE_SLACK) {
            miss_by(run, &state, overrun);
            state.clock = to->closes;
        } else if (tardiness > TOLERANCE) {
            state.usage.tardiness += tardiness;
        }
        if (trace)
            trace[state.at] = (StopState){arrival, state.clock, state.clock, state.battery, 0, leg.paused};
        if (state.late || site_is_station(to) || to->kind == SITE_END)
            return state;
        state.clock += to->service;
        state.usage.service += to->service;
        state.load = drive_load_after(run->network, run->tour, state.at, state.load);
    }
}

/* Drives one stretch, or up to a stop that it reaches too late. The battery may go below its limit. */
static State drive_stretch(Run *run, State state, StopState *trace) {
    return run->timetable.breaks.count ? follow_stretch(run, state, trace, true)
                                       : follow_stretch(run, state, trace, false);
}

/* The energy that the battery lacks at the end of a stretch; negative if it has some to spare. */
static double shortfall(const Run *run, const State *state) {
    return energy_shortfall(run->type->vehicle, site_at(run, state->at)->kind, state->battery);
}

static double time_per_energy(const Run *run, int stop) {
    return energy_charging_time(run->network->problem, run->type->vehicle, site_at(run, stop));
}

/* Takes `amount` at the station where the vehicle stands, and drives the stretch after it. */
static State charge_and_drive(Run *run, State state, double amount) {
    const Station *station = station_at(run, state.at);
    double duration = station->duration + amount * time_per_energy(run, state.at);
    if (run->trace)
        run->trace[state.at].charged = amount;
    if (run->timetable.breaks.count)
        fix_breaks(run, &state, state.clock, false);
    state.clock += duration;
    state.battery += amount;
    state.usage.fees += cost_of_station(run->network->problem, station, 1, amount, duration);
    return drive_stretch(run, state, run->trace);
}

/* The price of a unit of energy from the charger at `stop`: its time or its cost, as the policy says. */
static double energy_price(const Run *run, int stop) {
    double time = time_per_energy(run, stop);
    return run->policy == QUICK ? time : cost_of_station(run->network->problem, station_at(run, stop), 0, 1, time);
}

/* How much more the charger at `stop` should give, now that its own stretch has ended in `state`. */
static double extra_charge(Run *run, int stop, State state) {
    double per_time = 1 / time_per_energy(run, stop), here = energy_price(run, stop);
    double free_room = run->policy == QUICK ? min(state.waiting, state.slack) * per_time : 0;
    double room = state.slack * per_time, preferred = 0, useful = 0;
    for (bool prefer = true; !state.late && site_at(run, state.at)->kind == SITE_CHARGER;) {
        prefer = prefer && here < energy_price(run, state.at);
        if (!prefer && useful >= free_room)
            break;
        state.clock += site_at(run, state.at)->service;
        state = drive_stretch(run, state, NULL);
        useful = max(0, shortfall(run, &state));
        preferred = prefer ? useful : preferred;
    }
    return max(min(preferred, room), min(useful, free_room));
}

/* What the stretch from a charger needs from it, where its distance tells that, and else 0. */
static double charge_by_distance(const Run *run, const State *station) {
    const VehicleType *type = run->type;
    if (!type->linear_energy || type->roads->has_gaps)
        return 0;
    double distance = 0;
    int at = station->at;
    do {
        distance += roads_distance(type->roads, run->tour->sites[at], run->tour->sites[at + 1]);
        at++;
    } while (at < run->tour->size - 1 && !site_is_station(site_at(run, at)));
    return energy_shortfall(type->vehicle, site_at(run, at)->kind, station->battery - distance * type->consumption);
}

/* Finds the amount that leaves the battery at its limit after the stretch. Under traffic a longer charge changes the
 * stretch's energy, so it takes a few secant steps. Their slope is 1 without traffic, and is kept within a factor of
 * five of that, so that a change of speed cannot throw a step far off. If energy still lacks, further steps overshoot
 * by a factor that doubles. The counts and the factor were set by judgement, not tuned. */
static State charge_enough(Run *run, State station, double room, double *amount) {
    enum { SECANT_STEPS = 4, STEPS = 12 };
    double previous = 0, previous_lack = 0;
    *amount = clamp(charge_by_distance(run, &station), 0, room);
    for (int step = 0;; step++) {
        State after = charge_and_drive(run, station, *amount);
        double lack = shortfall(run, &after);
        bool enough = lack <= DRIVE_SLACK / 10, spare = (step < SECANT_STEPS) && *amount > 0 && lack < -DRIVE_SLACK;
        if ((after.late && !spare) || (enough && !spare) || (!enough && *amount == room) || step == STEPS)
            return after;
        double slope = step && *amount != previous ? (previous_lack - lack) / (*amount - previous) : 1;
        double change = step < SECANT_STEPS ? lack / clamp(slope, 0.2, 5) : lack * (2 << (step - SECANT_STEPS));
        previous = *amount;
        previous_lack = lack;
        *amount = clamp(*amount + change, 0, room);
    }
}

static State visit_station(Run *run, State station) {
    double room = max(0, run->type->vehicle->battery.capacity - station.battery), amount;
    if (energy_is_filled_at(run->network->problem->recharge, site_at(run, station.at)))
        return charge_and_drive(run, station, room);
    State after = charge_enough(run, station, room, &amount);
    if (after.late || amount == room || site_at(run, after.at)->kind != SITE_CHARGER)
        return after;
    double extra = min(room - amount, extra_charge(run, station.at, after));
    if (extra <= DRIVE_SLACK / 100)
        return after;
    /* Under traffic the slack is an estimate, since a delay can grow on the way. */
    State longer = charge_and_drive(run, station, amount + extra);
    bool harmless = !longer.late && shortfall(run, &longer) <= DRIVE_SLACK &&
                    longer.usage.tardiness <= after.usage.tardiness + TOLERANCE && longer.warp <= after.warp;
    return harmless ? longer : charge_and_drive(run, station, amount);
}

/* A break that would start after the last stop is not taken. One that has started is part of the day. */
static void end_day(Run *run, State *state) {
    Pauses *pauses = &run->pauses;
    pauses->count = state->breaks;
    while (pauses->count && pauses->items[pauses->count - 1].start > state->clock + DRIVE_SLACK)
        pauses->count--;
    if (pauses->count && pauses->items[pauses->count - 1].end > state->clock) {
        state->clock = pauses->items[pauses->count - 1].end;
        if (time_overrun(state->clock, site_at(run, state->at)) > DRIVE_SLACK)
            miss_by(run, state, time_overrun(state->clock, site_at(run, state->at)));
    }
    state->usage.duration = state->clock - run->timetable.departure;
}

static Outcome conclude(const Run *run, const State *state) {
    const Usage *usage = &state->usage;
    double cost = cost_of_usage(run->network->problem, run->type->vehicle, usage);
    return (Outcome){
        .verdict = FEASIBLE,
        .value = value_of(&run->network->weights, usage->distance, usage->tardiness, cost) +
                 state->gaps * run->network->gap_penalty,
        .departure = run->timetable.departure,
        .finish = state->clock,
        .distance = usage->distance,
        .tardiness = usage->tardiness,
        .cost = cost,
        .gaps = state->gaps,
    };
}

static Outcome failure(const Run *run, const State *before, const State *after) {
    const Battery *battery = &run->type->vehicle->battery;
    double needed = after->usage.energy - before->usage.energy;
    double available = (before->at ? battery->capacity : battery->initial) - (shortfall(run, after) + after->battery);
    bool lacks = !after->late || (run->type->vehicle->electric && needed > available);
    return (Outcome){.verdict = lacks ? LACKS_ENERGY : TOO_LATE,
                     .value = INFINITY,
                     .failed_at = after->at,
                     .needed = needed,
                     .available = available};
}

Outcome charging_drive(Run *run) {
    double departure = run->timetable.departure, overload = run->overload, lack = 0;
    State state = {
        .clock = departure, .battery = run->type->vehicle->battery.initial, .load = run->load, .usage.vehicles = 1};
    Outcome first_failure = {.verdict = FEASIBLE};
    if (run->trace)
        run->trace[0] = (StopState){departure, departure, departure, state.battery, 0};
    while (state.at < run->tour->size - 1) {
        State before = state;
        state = state.at ? visit_station(run, state) : drive_stretch(run, state, run->trace);
        if (!state.late && shortfall(run, &state) <= DRIVE_SLACK)
            continue;
        first_failure = first_failure.verdict == FEASIBLE ? failure(run, &before, &state) : first_failure;
        if (!run->forced)
            return first_failure;
        lack += shortfall(run, &state);
        state.battery += shortfall(run, &state);
    }
    end_day(run, &state);
    if (state.late || state.usage.distance > run->type->vehicle->max_distance + DRIVE_SLACK)
        return (Outcome){.verdict = TOO_LONG, .value = INFINITY, .failed_at = state.at};
    Outcome outcome = conclude(run, &state);
    if (run->forced) {
        outcome.violation = (Violation){overload, state.warp,
                                        lack * (state.usage.distance + 1) / (state.usage.energy + lack + DRIVE_SLACK)};
        outcome.verdict = lack > 0 ? LACKS_ENERGY : state.warp > 0 ? TOO_LATE : overload > 0 ? OVERLOADED : FEASIBLE;
        outcome.failed_at = first_failure.failed_at;
        outcome.needed = first_failure.needed;
        outcome.available = first_failure.available;
    }
    return outcome;
}
