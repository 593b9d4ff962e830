#include "common/evaluate/workspace.h"

#include <stdlib.h>
#include <string.h>

Workspace *workspace_new(const Network *network) {
    size_t stops = 2 * (size_t)network->most_stops;
    Workspace *workspace = allocate(1, sizeof *workspace);
    workspace->network = network;
    detours_init(&workspace->detours, network);
    workspace->placer = placer_new(network, &workspace->detours);
    workspace->sites = allocate(stops, sizeof(int));
    workspace->trace = allocate(stops, sizeof(StopState));
    workspace->kept.tour.sites = allocate(stops, sizeof(int));
    workspace->kept.trace = allocate(stops, sizeof(StopState));
    return workspace;
}

void workspace_free(Workspace *workspace) {
    if (!workspace)
        return;
    detours_free(&workspace->detours);
    placer_free(workspace->placer);
    free(workspace->sites);
    free(workspace->trace);
    free(workspace->kept.tour.sites);
    free(workspace->kept.trace);
    free(workspace);
}

Outcome workspace_drive(Workspace *workspace, const Tour *tour, StopState *trace) {
    workspace->work += (long)WORK_A_DRIVEN_STOP * tour->size;
    if (!workspace->penalties.on || tour_type(workspace->network, tour)->constant_time)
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

static void swap_traces(Workspace *workspace) {
    StopState *trace = workspace->trace;
    workspace->trace = workspace->kept.trace;
    workspace->kept.trace = trace;
}

void workspace_keep_drive(Workspace *workspace, const Tour *tour, const Outcome *outcome) {
    KeptDrive *kept = &workspace->kept;
    kept->tour =
        (Tour){memcpy(kept->tour.sites, tour->sites, (size_t)tour->size * sizeof(int)), tour->size, tour->departure};
    kept->penalties = workspace->penalties;
    kept->outcome = *outcome;
    swap_traces(workspace);
}

Outcome workspace_drive_once(Workspace *workspace, const Tour *tour) {
    KeptDrive *kept = &workspace->kept;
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
