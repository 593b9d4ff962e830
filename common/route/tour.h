/* Routes in their shortest form, as they are stored and sent. The rest follows from a drive. */
#pragma once

#include <stdint.h>

#include "common/route/network.h"

typedef struct {
    int *sites; /* from a vehicle type's start to its end */
    int size;
    double departure;
} Tour;

/* A plan, or any other set of tours. Owns their sites. A zeroed set is empty. */
typedef struct {
    Tour *items;
    int count;
} Tours;

/* Adds a copy. */
void tours_add(Tours *tours, Tour tour);
Tours tours_copy(const Tours *tours);
void tours_free(Tours *tours);

static inline int tour_vehicle(const Network *network, const Tour *tour) {
    return network->sites[tour->sites[0]].facility;
}

static inline const VehicleType *tour_type(const Network *network, const Tour *tour) {
    return &network->types[tour_vehicle(network, tour)];
}

/* The tour's customers for a vehicle of another type, with those of its stations and reloads that the type can use. The
 * result is in `sites`, and need not be feasible. */
Tour tour_for_type(const Network *network, const Tour *tour, const VehicleType *type, int *sites);

/* Of the stops between its start and its end. */
void tour_reverse(Tour *tour);

/* The penalties that its optional customers would cost if they were skipped. */
double tour_penalties(const Network *network, const Tour *tour);

/* Gives the tour to a type that is alike. */
void tour_set_type(const Network *network, Tour *tour, const VehicleType *type);

/* Whether the tour may be driven at all: known sites, in an order and of kinds that its vehicle type has,
 * with at least one customer. For tours that come from outside. */
bool tour_is_well_formed(const Network *network, const Tour *tour);

/* Equal for tours that could stand in for each other in a plan: the same vehicle type, customers and lockers. */
uint64_t tour_signature(const Network *network, const Tour *tour);
