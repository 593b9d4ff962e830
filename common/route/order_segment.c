#include "common/route/order_segment.h"

static int load_count(const VehicleType *type) { return type->roads->problem->load_count; }

static void begin_trip(const VehicleType *type, OrderSegment *segment) {
    segment->aboard = segment->fetched = 0;
    segment->first_trip = false;
    for (int load = 0; load < load_count(type); load++)
        segment->cargo[load] = (Cargo){0};
}

void orders_at_end(const VehicleType *type, OrderSegment *tail) {
    tail->orders = 0;
    tail->barred = false;
    tail->overload = 0;
    begin_trip(type, tail);
}

void orders_at_start(const VehicleType *type, OrderSegment *head) {
    orders_at_end(type, head);
    head->first_trip = true;
    for (int load = 0; load < load_count(type); load++)
        head->cargo[load] = cargo_of(0, type->vehicle->collected[load]);
}

/* A further load counts by the share of its capacity that it is over. */
static double overload_of(const Vehicle *vehicle, int load, Cargo trip) {
    double overload = beyond_rounding(cargo_overload(trip, vehicle->capacity[load]));
    bool comparable = isfinite(vehicle->capacity[0]) && vehicle->capacity[0] > 0 && vehicle->capacity[load] > 0;
    return overload > 0 && load && comparable ? overload * vehicle->capacity[0] / vehicle->capacity[load] : overload;
}

static bool goods_are_missing(const VehicleType *type, bool first_trip, int aboard, int fetched) {
    return first_trip ? type->vehicle->under_way && fetched : aboard;
}

static void close_trip(const VehicleType *type, const OrderSegment *segment, OrderSegment *closed) {
    closed->orders = segment->orders;
    closed->barred = segment->barred || goods_are_missing(type, segment->first_trip, segment->aboard, segment->fetched);
    closed->overload = segment->overload;
    for (int load = 0; load < load_count(type); load++)
        closed->overload += overload_of(type->vehicle, load, segment->cargo[load]);
    begin_trip(type, closed);
}

ALWAYS_INLINE void extend(const VehicleType *type, const OrderSegment *segment, int index, OrderSegment *longer,
                          bool forward) {
    const Problem *problem = type->roads->problem;
    const Site *site = &type->roads->sites[index];
    if (site->kind == SITE_RELOAD) {
        close_trip(type, segment, longer);
        return;
    }
    const Customer *customer = site->customer == NONE ? NULL : &problem->customers[site->customer];
    longer->orders = segment->orders + (customer != NULL);
    longer->aboard = segment->aboard + (customer && customer->terms->carrier != NONE);
    longer->fetched = segment->fetched + (customer && vehicle_type_must_fetch(type, customer));
    longer->first_trip = segment->first_trip;
    longer->barred = segment->barred || (customer && !vehicle_type_may_serve(type, customer));
    longer->overload = segment->overload;
    for (int load = 0; load < problem->load_count; load++) {
        Cargo own = customer ? cargo_of(customer->demand[load], customer->terms->pickup[load]) : (Cargo){0};
        longer->cargo[load] = forward ? cargo_join(segment->cargo[load], own) : cargo_join(own, segment->cargo[load]);
    }
}

void orders_extend(const VehicleType *type, const OrderSegment *head, int site, OrderSegment *longer) {
    extend(type, head, site, longer, true);
}

void orders_extend_back(const VehicleType *type, const OrderSegment *tail, int site, OrderSegment *longer) {
    extend(type, tail, site, longer, false);
}

double orders_join(const VehicleType *type, const OrderSegment *head, const OrderSegment *tail) {
    if (head->barred || tail->barred || head->orders + tail->orders > type->vehicle->max_orders ||
        goods_are_missing(type, head->first_trip, head->aboard + tail->aboard, head->fetched + tail->fetched))
        return INFINITY;
    double overload = head->overload + tail->overload;
    for (int load = 0; load < load_count(type); load++)
        overload += overload_of(type->vehicle, load, cargo_join(head->cargo[load], tail->cargo[load]));
    return overload;
}

bool orders_leave_room(const VehicleType *type, const OrderSegment *whole, int site) {
    const Customer *customer = &type->roads->problem->customers[type->roads->sites[site].customer];
    bool room = true;
    for (int load = 0; load < load_count(type); load++) {
        Cargo own = cargo_of(customer->demand[load], customer->terms->pickup[load]);
        room &= cargo_overload(cargo_join_at_best(whole->cargo[load], own), type->vehicle->capacity[load]) <=
                ROUNDING_SLACK;
    }
    return room;
}
