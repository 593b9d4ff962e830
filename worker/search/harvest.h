/* Collects routes of good plans for the coordinator's merge, each set of customers once unless it gets cheaper. */
#pragma once

#include "common/evaluate/route.h"

typedef struct {
    Tours tours;
    double *worths; /* by tour: the value of the plan that it was part of */
} Crop;

typedef struct {
    Crop crop;
    struct Sighting *seen;
    int oldest;  /* the tour that the next one replaces, once the crop is full */
    bool closed; /* there is no merge to collect for */
} Harvest;

void harvest_init(Harvest *harvest);
void harvest_free(Harvest *harvest);
/* Passes over a route that is empty or breaks a limit. */
void harvest_offer(Harvest *harvest, Evaluator *evaluator, const Route *route, double worth);
/* What was collected since the last call. The caller frees it. */
Crop harvest_take(Harvest *harvest);
void crop_free(Crop *crop);
