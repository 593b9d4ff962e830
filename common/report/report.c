#include "common/report/report.h"

#include <stdlib.h>

#include "common/base/list.h"
#include "common/base/numeric.h"
#include "common/model/features.h"

Visit report_visit(const Problem *problem, const Stop *stop) {
    Visit visit = {problem->locations[stop->location].id, STOP_TYPE_NAMES[stop->type], ALWAYS};
    for (int i = 0; i < stop->customer_count; i++) {
        const Customer *customer = &problem->customers[stop->customers[i]];
        for (int load = 0; load < problem->load_count; load++) {
            visit.delivered[load] += customer->demand[load];
            visit.picked_up[load] += customer->terms->pickup[load];
        }
    }
    if ((stop->customer_count || stop->type == STOP_RELOAD) && stop[-1].location != stop->location)
        visit.parking = problem->locations[stop->location].parking;
    if (stop->type == STOP_DELIVERY) {
        const Customer *customer = &problem->customers[stop->customers[0]];
        visit.name = customer->id;
        visit.window = problem->options[customer->first_option + stop->option].window;
    } else if (stop->type == STOP_LOCKER) {
        visit.name = problem->lockers[stop->target].id;
        visit.window = problem->lockers[stop->target].window;
    } else if (stop->type == STOP_CHARGE) {
        const Station *station = &problem->stations[stop->target];
        visit = (Visit){station->id, station->kind == STATION_SWAP ? "swap" : visit.kind, station->window};
    }
    return visit;
}

/* An open route may end with a pickup, which no arrival shows. */
double report_peak(const Problem *problem, const PlanRoute *route, int load) {
    const Stop *last = &route->stops[route->stop_count - 1];
    Visit visit = report_visit(problem, last);
    double peak = report_load(last, load) - visit.delivered[load] + visit.picked_up[load];
    for (const Stop *stop = route->stops; stop <= last; stop++)
        peak = max(peak, report_load(stop, load));
    return peak;
}

static TakenBreak place_break(const PlanRoute *route, const Break *rule, double start) {
    double offset = rule->elapsed ? route->stops->departure : 0;
    TakenBreak taken = {
        start, start + rule->duration, {rule->window.opens + offset, rule->window.closes + offset}, 0, NONE};
    for (int s = 0; s < route->stop_count && route->stops[s].arrival <= start + TOLERANCE; s++) {
        const Stop *stop = &route->stops[s];
        taken.after = stop->start <= start + TOLERANCE ? s : taken.after;
        taken.location = start <= stop->departure + TOLERANCE ? stop->location : NONE;
    }
    return taken;
}

TakenBreaks report_breaks(const Problem *problem, const PlanRoute *route) {
    const Vehicle *vehicle = &problem->vehicles[route->vehicle];
    TakenBreaks breaks = {0};
    for (int b = 0; b < vehicle->break_count; b++) {
        if (!route->takes_break[b])
            continue;
        int slot = breaks.count++;
        for (; slot > 0 && breaks.items[slot - 1].start > route->break_starts[b]; slot--)
            breaks.items[slot] = breaks.items[slot - 1];
        breaks.items[slot] = place_break(route, &vehicle->breaks[b], route->break_starts[b]);
    }
    return breaks;
}

Topics report_topics(const Problem *problem) {
    unsigned rules = problem_order_rules(problem);
    Topics topics = {.pickups = rules & RULE_PICKUPS, .optional_customers = rules & RULE_OPTIONAL};
    topics.loads = topics.pickups || rules & RULE_SEVERAL_LOADS || problem->loads[0].id;
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        topics.loads = topics.loads || vehicle->collected[0] > 0;
        topics.working_day = topics.working_day || vehicle->break_count || isfinite(vehicle->max_duration) ||
                             isfinite(vehicle->regular_duration) || vehicle->costs.duration > 0;
    }
    for (int i = 0; i < problem->location_count; i++)
        topics.working_day = topics.working_day || problem->locations[i].parking > 0;
    return topics;
}

const char *report_energy_unit(const Problem *problem) {
    return problem->energy_unit ? problem->energy_unit : problem->distance_unit == DISTANCE_NONE ? "" : "kWh";
}

int report_home(const Problem *problem, int customer) {
    const Option *option = &problem->options[problem->customers[customer].first_option];
    return option->locker == NONE ? option->location : problem->lockers[option->locker].location;
}

Facility *report_facilities(const Problem *problem, int *count) {
    Facility *facilities = NULL;
    List depots = {0};
    *count = 0;
    for (const Locker *locker = problem->lockers; locker < problem->lockers + problem->locker_count; locker++)
        *APPEND(facilities, *count) = (Facility){"locker", locker->id, locker->location};
    for (const Station *station = problem->stations; station < problem->stations + problem->station_count; station++)
        *APPEND(facilities, *count) = (Facility){STATION_KIND_NAMES[station->kind], station->id, station->location};
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        list_append(&depots, vehicle->start);
        list_append(&depots, vehicle_depot(vehicle));
        list_append(&depots, vehicle->open ? vehicle->start : vehicle->end);
    }
    list_make_set(&depots);
    for (int d = 0; d < depots.count; d++)
        *APPEND(facilities, *count) = (Facility){"depot", problem->locations[depots.items[d]].id, depots.items[d]};
    free(depots.items);
    return facilities;
}

Phrase report_clock(const Problem *problem, double time) {
    if (problem->time_unit == TIME_NONE)
        return phrase("%.2f", time);
    double seconds = problem->time_unit == TIME_S ? round(time) : 60 * round(time / problem_hour(problem) * 60);
    Phrase clock = phrase("%02.0f:%02.0f", floor(seconds / 3600), fmod(floor(seconds / 60), 60));
    return problem->time_unit == TIME_S ? phrase("%s:%02.0f", clock.text, fmod(seconds, 60)) : clock;
}

/* Hues a golden angle apart, in three shades, and darker around the yellows and greens, which look paler. */
Phrase report_colour(int route) {
    double hue = fmod(215 + 137.508 * route, 360);
    double light = (double[]){0.47, 0.54, 0.40}[route % 3] - 0.13 * max(0, 1 - fabs(hue - 110) / 130);
    double spread = 0.72 * min(light, 1 - light);
    long rgb = 0;
    for (int channel = 0; channel < 3; channel++) {
        double sector = fmod(8 * channel + hue / 30, 12);
        rgb = rgb << 8 | lround(255 * (light - spread * clamp(min(sector - 3, 9 - sector), -1, 1)));
    }
    return phrase("#%06lx", rgb);
}
