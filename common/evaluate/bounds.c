#include "common/evaluate/bounds.h"

void bounds_label_ends(Route *route) {
    Window shift = route->type->vehicle->shift;
    *bounds_at(route, 0) = (Bounds){.early = shift.opens};
    *bounds_at(route, route->size - 1) = (Bounds){.late = shift.closes};
}

/* The stops up to `from` were up to date before, so the sweep ends at the first of them that does not change. */
static void sweep_backward(const Site *sites, Route *route, int from, int to) {
    double late = bounds_at(route, to)->late;
    for (int i = to - 1; i > 0; i--) {
        Bounds *bounds = bounds_at(route, i);
        late = time_extend_back(late, route->visits[i].leg.time, &sites[route->visits[i].site]);
        if (i <= from && late == bounds->late)
            return;
        bounds->late = late;
        bounds_note_deadline(route, (unsigned)i - 1, late);
    }
}

static bool sweep_forward(const Site *sites, Route *route, int from) {
    Bounds head = *bounds_at(route, from);
    double value = route->visits[from].value;
    bool in_time = true;
    for (int i = from, last = route->size - 1; i < last; i++) {
        Visit *visit = &route->visits[i];
        Bounds *next = bounds_at(route, i + 1);
        bounds_note_leg(route, (unsigned)i, head.early, next->late);
        in_time &= bounds_extend(&head, visit->leg, &sites[visit[1].site]);
        next->early = head.early;
        next->load = head.load;
        visit[1].value = value += visit->leg.value;
    }
    return in_time;
}

bool bounds_refresh(const Workspace *workspace, Route *route, int from, int to) {
    sweep_backward(workspace->network->sites, route, from, to);
    return sweep_forward(workspace->network->sites, route, from);
}

void bounds_note_rows(const Route *route) {
    for (int leg = route->type->vehicle->reloads ? 0 : route->size - 2; leg < route->size - 1; leg++)
        route->labels.blocks[leg / LANES].to[leg % LANES] =
            imax(0, roads_row(route->type->roads, route->visits[leg + 1].site));
}
