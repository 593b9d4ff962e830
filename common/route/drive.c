#include "common/route/drive.h"

/* Absorbs rounding: more than the labels allow themselves, and less than the checker. */
#define DRIVE_SLACK 1e-7

/* A stretch runs from the start or a station to the next station or the end. A charger gives what its stretch
 * needs, and the policy says when it gives more, on behalf of later ones. */
typedef enum {
    QUICK,   /* while the vehicle would wait anyway, and where it is faster than the next */
    THRIFTY, /* where it is cheaper than the next */
} Policy;

typedef struct {
    const Network *network;
    const VehicleType *type;
    const Tour *tour;
    StopState *trace;
    Policy policy;
    bool forced;
} Run;

typedef struct {
    int at; /* the stop: its window is open, and a station's service is still to come */
    int step, gaps;
    bool late;
    double clock, battery, warp;
    LoadSegment rest; /* of the trip */
    Usage usage;
    /* Of the last stretch: its waiting, and the delay that it could take before a stop gets (more) late. */
    double waiting, slack;
} State;

LoadSegment drive_trip_load(const Network *network, const Tour *tour, int from) {
    LoadSegment load = {0};
    for (int i = from + 1; i < tour->size && network->sites[tour->sites[i]].kind != SITE_RELOAD; i++)
        load = load_join(load, load_at(&network->sites[tour->sites[i]]));
    return load;
}

static const Site *site_at(const Run *run, int stop) { return &run->network->sites[run->tour->sites[stop]]; }

static const Station *station_at(const Run *run, int stop) {
    return &run->network->problem->stations[site_at(run, stop)->facility];
}

/* Drives one stretch, or up to a stop that it reaches too late. The battery may go below its limit. */
static State drive_stretch(const Run *run, State state, StopState *trace) {
    const Network *network = run->network;
    const int *sites = run->tour->sites;
    state.waiting = 0;
    state.slack = INFINITY;
    for (;;) {
        DrivenLeg leg =
            drive_leg(run->type, sites[state.at], sites[state.at + 1], state.clock, state.rest, &state.step);
        double departure = state.clock + leg.dwell, arrival = departure + leg.duration;
        if (trace)
            trace[state.at].departure = departure;
        const Site *to = site_at(run, ++state.at);
        double overrun = time_overrun(arrival, to), tardiness = time_tardiness(arrival, to);
        usage_add_leg(&state.usage, leg);
        state.gaps += leg.gap;
        state.battery -= leg.energy;
        state.clock = time_service_start(arrival, to);
        state.slack = min(state.slack, state.waiting + max(0, -tardiness));
        state.waiting += state.clock - arrival;
        state.late = overrun > DRIVE_SLACK;
        if (state.late && run->forced) {
            state.warp += overrun;
            state.clock = to->closes;
            state.late = false;
        } else if (tardiness > TOLERANCE) {
            state.usage.tardiness += tardiness;
        }
        if (trace)
            trace[state.at] = (StopState){arrival, state.clock, state.clock, state.battery, 0};
        if (state.late || site_is_station(to) || to->kind == SITE_END)
            return state;
        state.clock += to->service;
        state.usage.service += to->service;
        state.rest = drive_load_after(network, run->tour, state.at, state.rest);
    }
}

/* The energy that the battery lacks at the end of a stretch; negative if it has some to spare. */
static double shortfall(const Run *run, const State *state) {
    return energy_shortfall(run->type->vehicle, site_at(run, state->at)->kind, state->battery);
}

static double time_per_energy(const Run *run, int stop) {
    return energy_charging_time(run->network->problem, run->type->vehicle, site_at(run, stop));
}

/* Takes `amount` at the station where the vehicle stands, and drives the stretch after it. */
static State charge_and_drive(const Run *run, State state, double amount) {
    const Station *station = station_at(run, state.at);
    double duration = station->duration + amount * time_per_energy(run, state.at);
    if (run->trace)
        run->trace[state.at].charged = amount;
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
static double extra_charge(const Run *run, int stop, State state) {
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

/* Finds the amount that leaves the battery at its limit after the stretch. Under traffic a longer charge changes the
 * stretch's energy, so it takes a few secant steps. Their slope is 1 without traffic, and is kept within a factor of
 * five of that, so that a change of speed cannot throw a step far off. If energy still lacks, further steps overshoot
 * by a factor that doubles. The counts and the factor were set by judgement, not tuned. */
static State charge_enough(const Run *run, State station, double room, double *amount) {
    enum { SECANT_STEPS = 4, STEPS = 12 };
    double previous = 0, previous_lack = 0;
    *amount = 0;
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

static State visit_station(const Run *run, State station) {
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

static Outcome conclude(const Run *run, const State *state) {
    Score score = score_of_usage(run->network->problem, run->type->vehicle, &state->usage);
    double value = network_value(run->network, &score) + state->gaps * run->network->gap_penalty;
    return (Outcome){.verdict = FEASIBLE, .value = value, .finish = state->clock, .score = score, .gaps = state->gaps};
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

static Outcome drive_under(Run *run, Policy policy, LoadSegment load, double overload) {
    double departure = run->tour->departure, lack = 0;
    State state = {
        .clock = departure, .battery = run->type->vehicle->battery.initial, .rest = load, .usage.vehicles = 1};
    Outcome first_failure = {.verdict = FEASIBLE};
    run->policy = policy;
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

static Outcome run_tour(const Network *network, const Tour *tour, StopState *trace, bool forced) {
    Run run = {network, tour_type(network, tour), tour, trace, QUICK, forced};
    const Vehicle *vehicle = run.type->vehicle;
    LoadSegment load = {0};
    double overload = 0;
    int chargers = 0;
    for (int i = tour->size - 2; i > 0; i--) {
        const Site *site = site_at(&run, i);
        load = load_extend(load, site);
        chargers += site->kind == SITE_CHARGER;
        if (load_overload(load, vehicle) > DRIVE_SLACK)
            overload += min(load_aboard(load_at(site)), load_overload(load, vehicle));
        if (chargers > vehicle->max_charges || (overload > 0 && !forced))
            return (Outcome){.verdict = chargers > vehicle->max_charges ? TOO_MANY_CHARGES : OVERLOADED,
                             .value = INFINITY,
                             .failed_at = i};
    }
    Outcome quick = drive_under(&run, QUICK, load, overload);
    if (chargers < 2 || network->weights.cost == 0 || network->problem->recharge == RECHARGE_FULL ||
        quick.verdict != FEASIBLE)
        return quick;
    Outcome thrifty = drive_under(&run, THRIFTY, load, 0);
    if (thrifty.verdict == FEASIBLE && thrifty.value < quick.value)
        return thrifty;
    return trace ? drive_under(&run, QUICK, load, 0) : quick;
}

Outcome drive(const Network *network, const Tour *tour, StopState *trace) {
    return run_tour(network, tour, trace, false);
}

Outcome drive_forced(const Network *network, const Tour *tour, StopState *trace) {
    return run_tour(network, tour, trace, true);
}

bool tour_is_drivable(const Network *network, const Tour *tour, double *value) {
    if (!tour_is_well_formed(network, tour))
        return false;
    Outcome outcome = drive(network, tour, NULL);
    if (value)
        *value = outcome.value;
    return outcome.verdict == FEASIBLE && !outcome.gaps;
}
