/* The rules about a route's orders: its loads and pickups, who may serve whom, and how many. They do not depend on
 * time. A vehicle type that none of them concerns beyond one load of deliveries does without these segments. */
#pragma once

#include "common/route/vehicle_type.h"

/* Sums up a route's head or tail. Its open trip is a head's last, or a tail's first. */
typedef struct {
    int orders;
    int aboard, fetched; /* orders of the open trip whose goods the vehicle has had all along, or gets at the depot */
    bool first_trip;
    bool barred;             /* it has a stop that the vehicle may not make */
    double overload;         /* of the other trips, in units of the first load */
    Cargo cargo[MOST_LOADS]; /* of the open trip. Only the problem's loads are set, or even stored */
} OrderSegment;

void orders_at_start(const VehicleType *type, OrderSegment *head);
void orders_at_end(const VehicleType *type, OrderSegment *tail);

/* Each adds a stop to a segment, and leaves the result in `longer`, which may be the same. */
void orders_extend(const VehicleType *type, const OrderSegment *head, int site, OrderSegment *longer);
void orders_extend_back(const VehicleType *type, const OrderSegment *tail, int site, OrderSegment *longer);

/* The overload of the route that a head and a tail make. INFINITY if it breaks another of these rules. */
double orders_join(const VehicleType *type, const OrderSegment *head, const OrderSegment *tail);

/* False if the customer's site fits nowhere in a route of one trip, of which `whole` is the head up to its end. */
bool orders_leave_room(const VehicleType *type, const OrderSegment *whole, int site);
