#include "common/evaluate/queries.h"

#include "common/evaluate/bounds.h"
#include "common/evaluate/segments.h"

bool route_may_take(const Workspace *workspace, const Route *route, int site) {
    return route_has_room_for(route, &workspace->network->sites[site]) &&
           (!route->type->has_segments || segments_may_take(&workspace->penalties, route, site));
}

double route_earliest_departure(const Route *route, int position) { return bounds_at(route, position)->early; }

Approach route_approach(const Route *route, int position, int index) {
    const Site *site = &route->type->roads->sites[index];
    double departure = route_earliest_departure(route, position);
    double driving = leg_between(route->type, route->visits[position].site, index).time, arrival = departure + driving;
    return (Approach){
        .driving = driving,
        .until_service = time_service_start(arrival, site) - departure,
        .spare = min(-time_tardiness(arrival, site), route->type->vehicle->shift.closes - arrival),
        .punctual = time_tardiness(arrival, site) <= 0,
    };
}

bool route_leaves_time_after(const Route *route, int position, int site) {
    const Site *sites = route->type->roads->sites;
    int next = route->visits[position + 1].site;
    return sites[next].due == INFINITY ||
           time_tardiness(sites[site].due + leg_between(route->type, site, next).time, &sites[next]) <= 0;
}

bool route_may_join(const Workspace *workspace, const Route *head, int last, const Route *tail, int first) {
    Leg leg = leg_between(head->type, head->visits[last].site, tail->visits[first].site);
    if (!bounds_join(*bounds_at(head, last), leg, tail, first) ||
        last + 1 + tail->size - first > workspace->network->most_stops)
        return false;
    if (!head->type->has_segments)
        return true;
    SegmentSum sum = segments_join(head, (Splice){.from = last, .to = first}, tail);
    return segments_value(&workspace->penalties, head->type, &sum) < INFINITY;
}

const StopState *route_trace(Workspace *workspace, const Route *route) {
    Tour tour = route_tour(route, workspace->sites);
    workspace->work += (long)WORK_A_DRIVEN_STOP * tour.size;
    drive_forced(workspace->network, &tour, workspace->trace);
    return workspace->trace;
}

int route_first_flat_stop(Workspace *workspace, const Route *route) {
    const StopState *trace = route_trace(workspace, route);
    int at = 1;
    while (at < route->size - 1 && energy_shortfall(route->type->vehicle, route_site(workspace, route, at)->kind,
                                                    trace[at].battery) <= TOLERANCE)
        at++;
    return at;
}

int route_first_late_stop(Workspace *workspace, const Route *route) {
    const StopState *trace = route_trace(workspace, route);
    int at = 1;
    while (at < route->size - 1 && time_tardiness(trace[at].arrival, route_site(workspace, route, at)) <= TOLERANCE)
        at++;
    return at;
}
