#include "common/evaluate/timing.h"

#include <string.h>

static void note_slack(const Workspace *workspace, Route *route) {
    double hard = INFINITY, soft = INFINITY;
    int tardy = 0;
    for (int i = route->size - 1; i >= 0; i--) {
        const Site *site = route_site(workspace, route, i);
        const StopState *moment = &workspace->trace[i];
        double waiting = max(0, moment->start - moment->arrival);
        bool late = moment->arrival > site->due && site->due < site->closes;
        hard = min(max(0, site->closes - moment->arrival), hard + waiting);
        soft = late || site->closes == site->due ? soft + waiting : min(site->due - moment->arrival, soft + waiting);
        tardy = waiting > 0 ? 0 : tardy + late;
        Timing *timing = &route->visits[i].timing;
        double pace = 1;
        if (i + 1 < route->size) {
            double least = route->visits[i].leg.time -
                           network_dwell(workspace->network, site, route_site(workspace, route, i + 1));
            pace = least > LABEL_SLACK ? (moment[1].arrival - moment->departure) / least
                                       : route->visits[i + 1].timing.pace;
        }
        *timing = (Timing){moment->arrival, moment->departure, max(1, pace), hard, soft, 0, tardy};
    }
}

static void note_spare_energy(const Workspace *workspace, Route *route) {
    const Battery *battery = &route->type->vehicle->battery;
    const StopState *trace = workspace->trace;
    for (int first = 0, end = 1; end < route->size; end++) {
        bool last = end == route->size - 1;
        if (!last && !site_is_station(route_site(workspace, route, end)))
            continue;
        double unused = first ? battery->capacity - trace[first].battery - trace[first].charged : 0;
        double spare = unused + trace[end].battery - (last ? max(battery->reserve, battery->final) : battery->reserve);
        for (; first < end; first++)
            route->visits[first].timing.spare = (float)spare;
    }
}

static void swap_traces(Workspace *workspace) {
    StopState *trace = workspace->trace;
    workspace->trace = workspace->rehearsal.trace;
    workspace->rehearsal.trace = trace;
}

void timing_keep(Workspace *workspace, const Tour *tour, const Outcome *outcome) {
    Rehearsal *kept = &workspace->rehearsal;
    kept->tour =
        (Tour){memcpy(kept->tour.sites, tour->sites, (size_t)tour->size * sizeof(int)), tour->size, tour->departure};
    kept->penalties = workspace->penalties;
    kept->outcome = *outcome;
    swap_traces(workspace);
}

static Outcome drive_once(Workspace *workspace, const Tour *tour) {
    Rehearsal *kept = &workspace->rehearsal;
    Violation violation = kept->outcome.violation;
    if (kept->tour.size != tour->size || kept->tour.departure != tour->departure ||
        memcmp(kept->tour.sites, tour->sites, (size_t)tour->size * sizeof(int)) != 0 ||
        kept->penalties.on != workspace->penalties.on ||
        penalty_for(&kept->penalties, violation) != penalty_for(&workspace->penalties, violation))
        return workspace_drive(workspace, tour, workspace->trace);
    kept->tour.size = 0;
    swap_traces(workspace);
    return kept->outcome;
}

void timing_refresh(Workspace *workspace, Route *route) {
    Tour tour = route_tour(route, workspace->sites);
    Outcome outcome = drive_once(workspace, &tour);
    route->value = outcome.value;
    route->gaps = outcome.gaps;
    route->tardiness = outcome.score.tardiness;
    route->violation = outcome.violation;
    if (outcome.value < INFINITY) {
        note_slack(workspace, route);
        note_spare_energy(workspace, route);
    }
}
