#include "common/evaluate/segments.h"

#include "common/route/order_segment.h"
#include "common/rules/duration.h"

typedef struct {
    double distance;
    DurationSegment day;
    OrderSegment orders; /* last, since only the problem's loads are stored */
} Segment;

static size_t one_size(const VehicleType *type) {
    return offsetof(Segment, orders.cargo) + (size_t)type->roads->problem->load_count * sizeof(Cargo);
}

size_t segments_size(const VehicleType *type) { return type->has_segments ? 2 * one_size(type) : 0; }

static Segment *head_at(const Route *route, int stop) {
    return (Segment *)((char *)route->labels.segments.bytes + (size_t)stop * route->labels.segments.each);
}

static Segment *tail_at(const Route *route, int stop) {
    return (Segment *)((char *)head_at(route, stop) + route->labels.segments.each / 2);
}

static void begin_head(const VehicleType *type, Segment *head) {
    head->distance = 0;
    head->day = duration_in((Window){type->vehicle->shift.opens, type->latest_departure}, 0);
    orders_at_start(type, &head->orders);
}

static void begin_tail(const VehicleType *type, Segment *tail) {
    tail->distance = 0;
    tail->day = duration_at(&type->roads->sites[type->end]);
    orders_at_end(type, &tail->orders);
}

static void extend(const VehicleType *type, const Segment *head, Leg leg, int site, Segment *longer) {
    longer->distance = head->distance + leg.distance;
    longer->day = duration_join(head->day, leg.time, duration_at(&type->roads->sites[site]));
    orders_extend(type, &head->orders, site, &longer->orders);
}

static SegmentSum join(const VehicleType *type, const Segment *head, Leg leg, const Segment *tail) {
    const Vehicle *vehicle = type->vehicle;
    DurationSegment day = duration_join(head->day, leg.time, tail->day);
    double waiting = duration_least_waiting(day), overload = orders_join(type, &head->orders, &tail->orders);
    /* The bounds judge the deliveries of the first load. */
    LoadSegment first = {head->orders.cargo->delivery + tail->orders.cargo->delivery};
    overload -= vehicle->reloads ? 0 : beyond_rounding(load_overload(first, vehicle));
    bool too_far = head->distance + leg.distance + tail->distance > vehicle->max_distance + ROUNDING_SLACK;
    return (SegmentSum){too_far ? INFINITY : beyond_rounding(overload), day.busy + waiting, waiting};
}

void segments_refresh(Route *route, int from, int to) {
    const VehicleType *type = route->type;
    const Visit *visits = route->visits;
    int last = route->size - 1;
    if (from == 0)
        begin_head(type, head_at(route, 0));
    if (to == last)
        begin_tail(type, tail_at(route, last));
    for (int i = from + 1; i < last; i++)
        extend(type, head_at(route, i - 1), visits[i - 1].leg, visits[i].site, head_at(route, i));
    for (int i = to - 1; i > 0; i--) {
        const Segment *rest = tail_at(route, i + 1);
        Segment *tail = tail_at(route, i);
        tail->distance = visits[i].leg.distance + rest->distance;
        tail->day = duration_join(duration_at(&type->roads->sites[visits[i].site]), visits[i].leg.time, rest->day);
        orders_extend_back(type, &rest->orders, visits[i].site, &tail->orders);
    }
    route->labels.sum = join(type, head_at(route, last - 1), visits[last - 1].leg, tail_at(route, last));
}

static SegmentSum finish(const VehicleType *type, const Segment *head, int at, const int *sites, int count, int end,
                         const Segment *tail) {
    Segment longer;
    for (int i = 0; i < count; at = sites[i++], head = &longer)
        extend(type, head, leg_between(type, at, sites[i]), sites[i], &longer);
    return join(type, head, leg_between(type, at, end), tail);
}

SegmentSum segments_join(const Route *head, Splice splice, const Route *tail) {
    return finish(head->type, head_at(head, splice.from), head->visits[splice.from].site, splice.sites, splice.count,
                  tail->visits[splice.to].site, tail_at(tail, splice.to));
}

SegmentSum segments_of_tour(const VehicleType *type, const Tour *tour) {
    Segment head, tail;
    begin_head(type, &head);
    begin_tail(type, &tail);
    return finish(type, &head, type->start, tour->sites + 1, tour->size - 2, type->end, &tail);
}

Violation segments_violation(const VehicleType *type, const SegmentSum *sum) {
    return (Violation){sum->overload, beyond_rounding(sum->duration - type->vehicle->max_duration)};
}

double segments_value(const Penalties *penalties, const VehicleType *type, const SegmentSum *sum) {
    Violation violation = segments_violation(type, sum);
    if (sum->overload == INFINITY || (is_violated(violation) && !penalties->on))
        return INFINITY;
    return sum->waiting * type->per_duration + duration_overtime(type->vehicle, sum->duration) * type->per_overtime +
           (penalties->on ? penalty_for(penalties, violation) : 0);
}

/* Only a shortcut could make up for the service of a further stop. */
bool segments_may_take(const Penalties *penalties, const Route *route, int site) {
    const VehicleType *type = route->type;
    const OrderSegment *whole = &head_at(route, route->size - 2)->orders;
    if (!vehicle_type_may_visit(type, site) || whole->orders >= type->vehicle->max_orders)
        return false;
    double busy = route->labels.sum.duration - route->labels.sum.waiting + type->roads->sites[site].service;
    return penalties->on ||
           ((busy <= type->vehicle->max_duration + ROUNDING_SLACK || travel_has_shortcuts(type->roads->problem)) &&
            (type->vehicle->reloads || orders_leave_room(type, whole, site)));
}
