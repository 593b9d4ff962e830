#include "common/evaluate/route.h"

#include <stdlib.h>
#include <string.h>

#include "common/evaluate/strain.h"
#include "common/evaluate/timing.h"

enum { WORK_A_LABEL = 2, WORK_A_DRIVEN_STOP = 6 };

Workspace *workspace_new(const Network *network) {
    Workspace *workspace = allocate(1, sizeof *workspace);
    workspace->network = network;
    detours_init(&workspace->detours, network);
    workspace->placer = placer_new(network, &workspace->detours);
    workspace->sites = allocate(2 * (size_t)network->most_stops, sizeof *workspace->sites);
    workspace->trace = allocate(2 * (size_t)network->most_stops, sizeof *workspace->trace);
    workspace->rehearsal.tour.sites = allocate(2 * (size_t)network->most_stops, sizeof(int));
    workspace->rehearsal.trace = allocate(2 * (size_t)network->most_stops, sizeof(StopState));
    return workspace;
}

void workspace_free(Workspace *workspace) {
    if (!workspace)
        return;
    detours_free(&workspace->detours);
    placer_free(workspace->placer);
    free(workspace->sites);
    free(workspace->trace);
    free(workspace->rehearsal.tour.sites);
    free(workspace->rehearsal.trace);
    free(workspace);
}

static bool is_strained(const Workspace *workspace) { return workspace->penalties.on && workspace->network->constant; }

static size_t strips_size(int stops) { return (size_t)strip_count(stops - 1) * sizeof(Strip); }

static void grow_route(Route *route, int size) {
    size_t before = route->room ? strips_size(route->room) : 0;
    route->room = size + size / 2 + 8;
    route->visits = reallocate(route->visits, (size_t)route->room, sizeof *route->visits);
    route->strips = reallocate(route->strips, 1, strips_size(route->room));
    memset((char *)route->strips + before, 0, strips_size(route->room) - before);
    if (route->strains)
        route->strains = reallocate(route->strains, (size_t)route->room, sizeof *route->strains);
}

static void reserve(Route *route, int size, bool with_strains) {
    if (size > route->room)
        grow_route(route, size);
    if (with_strains && !route->strains)
        route->strains = allocate((size_t)route->room, sizeof *route->strains);
}

/* Copies to its strip what is known of a leg from the stops after it. */
static inline void copy_deadlines(Route *route, unsigned leg, bool charges) {
    Strip *strip = &route->strips[leg / LANES];
    const Visit *next = &route->visits[leg + 1];
    strip->late[leg % LANES] = lenient(next->late);
    if (charges)
        strip->topped_by[leg % LANES] = lenient(next->topped_by);
}

static inline void copy_leg(Route *route, unsigned leg, bool charges) {
    Strip *strip = &route->strips[leg / LANES];
    const Visit *visit = &route->visits[leg];
    strip->to[leg % LANES] = visit[1].site;
    strip->value[leg % LANES] = (float)visit->leg.value;
    strip->early[leg % LANES] = (float)visit->early;
    if (charges)
        strip->topped[leg % LANES] = (float)visit->topped;
    copy_deadlines(route, leg, charges);
}

/* Brings the stops after `from` up to date, but for their labels. False if the route breaks a window or its load. */
static inline __attribute__((always_inline)) bool sweep_forward(const Network *network, Route *route, int from,
                                                                bool charges) {
    Visit *visit = &route->visits[from], *last = &route->visits[route->size - 1];
    double early = visit->early, topped = visit->topped, delivered = visit->delivered, value = visit->value;
    double drain = route->type->least_drain;
    bool feasible = true;
    for (unsigned i = (unsigned)from; visit < last; i++) {
        if (charges || network->constant)
            copy_leg(route, i, charges);
        Leg leg = visit->leg;
        const Site *site = &network->sites[(++visit)->site];
        if (!charges)
            feasible &= early + leg.time <= site->closes + LABEL_SLACK;
        double ready = site->opens + site->service, span = leg.time + site->service;
        visit->early = early = max(early + span, ready);
        visit->delivered = delivered = !charges && site->kind == SITE_RELOAD ? 0 : delivered + site->demand;
        visit->value = value += leg.value;
        if (charges)
            visit->topped = topped = max(topped + (span + leg.distance * drain), ready);
    }
    return feasible && delivered <= route->type->vehicle->capacity + LABEL_SLACK;
}

/* The same for the stops before `to`. Those up to `from` have been up to date before. */
static inline __attribute__((always_inline)) void sweep_backward(const Network *network, Route *route, int from, int to,
                                                                 bool charges) {
    double late = route->visits[to].late, topped_by = route->visits[to].topped_by;
    double drain = route->type->least_drain, full = route->type->full;
    for (int i = to - 1; i > 0; i--) {
        Visit *visit = &route->visits[i];
        const Site *site = &network->sites[visit->site];
        double span = visit->leg.time + site->service;
        late = min(site->closes, late - span);
        if (charges)
            topped_by = min(site->closes + full, topped_by - (span + visit->leg.distance * drain));
        if (i <= from && late == visit->late && (!charges || topped_by == visit->topped_by))
            return;
        visit->late = late;
        if (charges)
            visit->topped_by = topped_by;
        if (charges || network->constant)
            copy_deadlines(route, (unsigned)i - 1, charges);
    }
}

bool route_label_head(const Network *network, Route *route, int last) {
    Charging charging = labels_charging(network, route->type);
    Forward label = route->visits[route->labelled_head].forward;
    bool feasible = true;
    for (Visit *visit = &route->visits[route->labelled_head + 1]; visit <= &route->visits[last]; visit++) {
        feasible &= forward_extend(&label, charging, visit[-1].leg, &network->sites[visit->site]);
        visit->forward = label;
    }
    route->labelled_head = last;
    return feasible;
}

void route_label_tail(const Network *network, Route *route, int first) {
    Charging charging = labels_charging(network, route->type);
    Visit *visit = &route->visits[route->size - 1 - route->labelled_tail];
    for (Backward label = visit->backward; --visit >= &route->visits[first]; visit->backward = label)
        backward_extend(&label, charging, visit->leg, &network->sites[visit->site]);
    route->labelled_tail = route->size - 1 - first;
}

/* The stops up to `from` and from `to` on are the beginning and the end of a feasible route. */
static bool battery_lasts(const Network *network, Route *route, int from, int to) {
    route->labelled_head = imin(route->labelled_head, from);
    route->labelled_tail = imin(route->labelled_tail, route->size - 1 - to);
    bool reached = route_label_head(network, route, to - 1);
    route_label_for(network, route, to - 1, route, to);
    const Visit *visit = &route->visits[to - 1];
    return reached & labels_join(visit->forward, labels_charging(network, route->type), visit->leg, visit[1].backward);
}

static void refresh_strained(Workspace *workspace, Route *route) {
    strain_refresh(workspace, route);
    for (int i = 0; i < route->size - 1; i++) {
        route->visits[i].topped = route->visits[i].early + route->visits[i].leg.time;
        copy_leg(route, (unsigned)i, true);
    }
    workspace->work += 3L * WORK_A_LABEL * route->size;
}

static void refresh_within_limits(Workspace *workspace, Route *route, int from, int to) {
    const Network *network = workspace->network;
    bool feasible;
    if (network->constant && route->type->vehicle->electric) {
        sweep_backward(network, route, from, to, true);
        feasible = battery_lasts(network, route, from, to);
        feasible &= sweep_forward(network, route, from, true);
    } else {
        sweep_backward(network, route, from, to, false);
        feasible = sweep_forward(network, route, from, false);
    }
    workspace->work += (long)WORK_A_LABEL * route->size;
    if (route->customers == 0 && route->size == 2)
        route->value = 0;
    else if (network->constant)
        route->value = feasible ? route->type->fixed + route->visits[route->size - 1].value : INFINITY;
    else
        timing_refresh(workspace, route);
}

/* The stops strictly between `from` and `to` are new. */
static void refresh(Workspace *workspace, Route *route, int from, int to) {
    const Network *network = workspace->network;
    Visit *visits = route->visits;
    for (int i = from; i < to; i++)
        visits[i].leg = network_leg(network, route->type, visits[i].site, visits[i + 1].site);
    route->gaps = 0;
    route->tardiness = 0;
    route->violation = (Violation){0};
    if (is_strained(workspace) && route->customers)
        refresh_strained(workspace, route);
    else
        refresh_within_limits(workspace, route, from, to);
    const Vehicle *vehicle = route->type->vehicle;
    route->spare_load = vehicle->reloads ? INFINITY : vehicle->capacity - visits[route->size - 1].delivered;
    route->admits = !route->customers || route->size + 2 * TRIAL_DEPTH > network->most_stops ? -1
                    : workspace->penalties.on                                                ? INFINITY
                                              : route->spare_load + LABEL_SLACK;
}

void route_assign(Workspace *workspace, Route *route, const Tour *tour) {
    const Network *network = workspace->network;
    const VehicleType *type = route->type = &network->types[tour_vehicle(network, tour)];
    reserve(route, tour->size, is_strained(workspace));
    route->customers = 0;
    for (int i = 0; i < tour->size; i++) {
        route->visits[i].site = tour->sites[i];
        route->visits[i].removed = false;
        route->customers += network->sites[tour->sites[i]].customer != NONE;
    }
    route->size = route->customers ? tour->size : 2;
    /* Without traffic, leaving later never helps. */
    route->departure =
        network->problem->travel.step_count > 1 && !network->constant ? tour->departure : type->vehicle->shift.opens;
    Window shift = type->vehicle->shift;
    route->visits[0] = (Visit){.site = type->start,
                               .early = shift.opens,
                               .forward = forward_start(type),
                               .topped = shift.opens + type->full - type->initial};
    route->visits[route->size - 1] = (Visit){.site = type->end,
                                             .late = shift.closes,
                                             .backward = backward_end(type),
                                             .topped_by = shift.closes + type->full - type->final};
    refresh(workspace, route, 0, route->size - 1);
}

void route_clear(Workspace *workspace, Route *route, const VehicleType *type) {
    route_assign(workspace, route, &(Tour){(int[]){type->start, type->end}, 2, type->vehicle->shift.opens});
}

void route_copy(Route *to, const Route *from) {
    reserve(to, from->size, from->strains);
    Route copy = *from;
    copy.room = to->room;
    copy.visits = memcpy(to->visits, from->visits, (size_t)from->size * sizeof *from->visits);
    copy.strips = memcpy(to->strips, from->strips, strips_size(from->size));
    copy.strains =
        from->strains ? memcpy(to->strains, from->strains, (size_t)from->size * sizeof *from->strains) : to->strains;
    *to = copy;
}

void route_free(Route *route) {
    free(route->visits);
    free(route->strips);
    free(route->strains);
    *route = (Route){0};
}

void route_splice(Workspace *workspace, Route *route, Splice splice) {
    const Site *sites = workspace->network->sites;
    int to = splice.from + 1 + splice.count, tail = route->size - splice.to;
    for (int i = splice.from + 1; i < splice.to; i++)
        route->customers -= sites[route->visits[i].site].customer != NONE;
    reserve(route, to + tail, is_strained(workspace));
    memmove(&route->visits[to], &route->visits[splice.to], (size_t)tail * sizeof *route->visits);
    route->size = to + tail;
    for (int i = 0; i < splice.count; i++) {
        route->visits[splice.from + 1 + i].site = splice.sites[i];
        route->visits[splice.from + 1 + i].removed = false;
        route->customers += sites[splice.sites[i]].customer != NONE;
    }
    if (route->customers)
        refresh(workspace, route, splice.from, to);
    else
        route_clear(workspace, route, route->type);
}

Tour route_joined_tour(const Route *head, Splice splice, const Route *tail, int *sites) {
    int size = 0;
    for (int i = 0; i <= splice.from; i++)
        sites[size++] = head->visits[i].site;
    for (int i = 0; i < splice.count; i++)
        sites[size++] = splice.sites[i];
    for (int i = splice.to; i < tail->size; i++)
        sites[size++] = tail->visits[i].site;
    return (Tour){sites, size, head->departure};
}

Tour route_tour(const Route *route, int *sites) {
    return route_joined_tour(route, (Splice){.from = 0, .to = 1}, route, sites);
}

static double price_by_labels(const Network *network, Route *head, Splice splice, Route *tail) {
    const VehicleType *type = head->type;
    const Visit *from = &head->visits[splice.from], *to = &tail->visits[splice.to],
                *end = &tail->visits[tail->size - 1];
    bool electric = type->vehicle->electric;
    if (electric)
        route_label_for(network, head, splice.from, tail, splice.to);
    Charging charging = labels_charging(network, type);
    Forward label = from->forward;
    double early = from->early, value = type->fixed + from->value + (end->value - to->value);
    double load = from->delivered + (end->delivered - to[-1].delivered);
    int at = from->site;
    for (int i = 0; i < splice.count; at = splice.sites[i++]) {
        const Site *site = &network->sites[splice.sites[i]];
        Leg leg = network_leg(network, type, at, splice.sites[i]);
        if (early + leg.time > site->closes + LABEL_SLACK || (electric && !forward_extend(&label, charging, leg, site)))
            return INFINITY;
        early = max(early + leg.time, site->opens) + site->service;
        load += site->demand;
        value += leg.value;
    }
    Leg leg = network_leg(network, type, at, to->site);
    bool feasible = load <= type->vehicle->capacity + LABEL_SLACK && early + leg.time <= to->late + LABEL_SLACK &&
                    (!electric || labels_join(label, charging, leg, to->backward));
    return feasible ? value + leg.value : INFINITY;
}

double route_price(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    const Network *network = workspace->network;
    if (splice.from + 1 + splice.count + tail->size - splice.to > network->most_stops)
        return INFINITY;
    if (network->constant && !workspace->penalties.on) {
        workspace->work += (long)WORK_A_LABEL * (splice.count + 2);
        return price_by_labels(network, head, splice, tail);
    }
    Tour tour = route_joined_tour(head, splice, tail, workspace->sites);
    return tour_price(workspace, &tour);
}

double route_estimate(Workspace *workspace, Route *head, Splice splice, Route *tail) {
    if (!is_strained(workspace))
        return route_price(workspace, head, splice, tail);
    workspace->work += 2L * WORK_A_LABEL * (splice.count + 2);
    return strain_estimate(workspace, head, splice, tail);
}

double tour_price(Workspace *workspace, const Tour *tour) {
    if (!is_strained(workspace))
        return workspace_drive(workspace, tour, NULL).value;
    workspace->work += 2L * WORK_A_LABEL * tour->size;
    return strain_price(workspace, tour);
}

const StopState *route_trace(Workspace *workspace, const Route *route) {
    Tour tour = route_tour(route, workspace->sites);
    workspace->work += (long)WORK_A_DRIVEN_STOP * tour.size;
    drive_forced(workspace->network, &tour, workspace->trace);
    return workspace->trace;
}

Outcome workspace_drive(Workspace *workspace, const Tour *tour, StopState *trace) {
    workspace->work += (long)WORK_A_DRIVEN_STOP * tour->size;
    if (!workspace->penalties.on || workspace->network->constant)
        return drive(workspace->network, tour, trace);
    Outcome outcome = drive_forced(workspace->network, tour, trace);
    outcome.value += penalty_for(&workspace->penalties, outcome.violation);
    return outcome;
}

double workspace_place(Workspace *workspace, const Tour *tour, PlacementOptions options, Tour *placed) {
    long extensions = 0;
    double value = place_stations(workspace->placer, tour, options, placed, &extensions);
    workspace->work += 2L * WORK_A_DRIVEN_STOP * (extensions + tour->size);
    return value;
}
