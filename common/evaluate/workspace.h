/* The working memory of one thread's evaluators, and the count of their work. */
#pragma once

#include "common/evaluate/penalties.h"
#include "common/route/drive.h"
#include "common/route/placement.h"

/* Work is counted in about the time that it takes to look at one position. The WORK_ constants of this folder are rough
 * ratios of such times. They only weigh one operator's effort against another's, where a clock would not repeat. */
enum { WORK_A_LABEL = 2, WORK_A_DRIVEN_STOP = 6 };

/* A finished drive, kept in case its tour becomes a route. */
typedef struct {
    Tour tour; /* of size 0 while there is none */
    Penalties penalties;
    Outcome outcome;
    StopState *trace;
} KeptDrive;

typedef struct {
    const Network *network;
    Penalties penalties; /* after turning them on or off, every route must be assigned anew */
    Detours detours;
    Placer *placer;
    int *sites; /* room for one tour */
    StopState *trace;
    KeptDrive kept;
    long work;
} Workspace;

Workspace *workspace_new(const Network *network);
void workspace_free(Workspace *workspace);

/* drive and place_stations, with their work counted. For a vehicle type of the general evaluator, a drive's value
 * includes any penalties. `trace` may be NULL. */
Outcome workspace_drive(Workspace *workspace, const Tour *tour, StopState *trace);
double workspace_place(Workspace *workspace, const Tour *tour, PlacementOptions options, Tour *placed);

/* Keeps the drive whose trace is the workspace's. */
void workspace_keep_drive(Workspace *workspace, const Tour *tour, const Outcome *outcome);
/* As workspace_drive with the workspace's trace, but it costs nothing if that is the drive that was kept. */
Outcome workspace_drive_once(Workspace *workspace, const Tour *tour);
