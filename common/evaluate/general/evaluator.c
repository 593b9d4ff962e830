#include "common/evaluate/general/evaluator.h"

/* Of the leg from that stop. A leg without length has the pace of the next. */
static double pace_of(const Workspace *workspace, const Route *route, int stop) {
    if (stop == route->size - 1)
        return 1;
    const StopState *state = &workspace->trace[stop];
    double least =
        route->visits[stop].leg.time - time_dwell(workspace->network->problem, route_site(workspace, route, stop),
                                                  route_site(workspace, route, stop + 1));
    return least > ROUNDING_SLACK ? max(1, (state[1].arrival - state[1].paused - state->departure) / least)
                                  : drive_labels(route)[stop + 1].pace;
}

static void note_slack(const Workspace *workspace, Route *route) {
    double hard = INFINITY, soft = INFINITY;
    int tardy = 0;
    LoadSegment trip = bounds_at(route, route->size - 1)->load;
    for (int i = route->size - 1; i >= 0; i--) {
        const Site *site = route_site(workspace, route, i);
        const StopState *state = &workspace->trace[i];
        double waiting = max(0, state->start - state->arrival), tardiness = time_tardiness(state->arrival, site);
        bool has_soft_window = site->due < site->closes, late = has_soft_window && tardiness > 0;
        hard = min(max(0, -time_overrun(state->arrival, site)), hard + waiting);
        soft = has_soft_window && !late ? min(-tardiness, soft + waiting) : soft + waiting;
        tardy = waiting > 0 ? 0 : tardy + late;
        DriveLabel *label = &drive_labels(route)[i];
        *label = (DriveLabel){label->bounds,
                              trip,
                              state->arrival,
                              state->departure + (i + 1 < route->size ? state[1].paused : 0),
                              pace_of(workspace, route, i),
                              hard,
                              soft,
                              .tardy = tardy};
        trip = site->kind == SITE_RELOAD ? label[-1].bounds.load : trip;
    }
}

static void note_spare_energy(const Workspace *workspace, Route *route) {
    const Vehicle *vehicle = route->type->vehicle;
    const StopState *trace = workspace->trace;
    for (int first = 0, end = 1; end < route->size; end++) {
        const Site *site = route_site(workspace, route, end);
        if (site->kind != SITE_END && !site_is_station(site))
            continue;
        double unused = first ? vehicle->battery.capacity - trace[first].battery - trace[first].charged : 0;
        double spare = -energy_shortfall(vehicle, site->kind, unused + trace[end].battery);
        for (; first < end; first++)
            drive_labels(route)[first].spare = (float)spare;
    }
}

/* A route that leaves late to save waiting could leave earlier again for a further stop. So its slack is that of the
 * trace moved forward by this `delay`, as far as the windows allow. */
static void advance_trace(const Workspace *workspace, const Route *route, double delay) {
    for (int i = 0; i < route->size && delay > 0; i++) {
        StopState *state = &workspace->trace[i];
        state->arrival -= delay;
        delay = min(delay, state->start - route_site(workspace, route, i)->opens);
        state->start -= delay;
        state->departure -= delay;
    }
}

static void refresh(Workspace *workspace, Route *route, int from, int to) {
    bounds_refresh(workspace, route, from, to);
    workspace->work += (long)WORK_A_LABEL * route->size;
    if (!route->customers)
        return;
    Tour tour = route_tour(route, workspace->sites);
    Outcome outcome = workspace_drive_once(workspace, &tour);
    route->value = outcome.value;
    route->gaps = outcome.gaps;
    route->tardiness = outcome.tardiness;
    route->violation = outcome.violation;
    if (outcome.value < INFINITY) {
        route->duration = outcome.finish - outcome.departure;
        if (outcome.departure > route->departure)
            advance_trace(workspace, route, outcome.departure - route->departure);
        note_slack(workspace, route);
        note_spare_energy(workspace, route);
    }
}

const Evaluator GENERAL_EVALUATOR = {sizeof(DriveLabel), bounds_label_ends, refresh};
