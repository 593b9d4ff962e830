#include "common/model/journey.h"

void check_begin_day(Journey *journey) {
    const PlanRoute *route = journey->route;
    for (int b = 0; b < MOST_BREAKS; b++) {
        if (!route->takes_break[b])
            continue;
        if (b < journey->vehicle->break_count)
            pauses_add(&journey->pauses, route->break_starts[b], journey->vehicle->breaks[b].duration);
        else
            violate_route(journey, phrase("takes break %d, but vehicle type %s has %s", b, journey->vehicle->id,
                                          format_count(journey->vehicle->break_count, "break").text));
    }
}

void check_wait_for_breaks(Journey *journey, double length) {
    for (const Pause *pause = journey->pauses.items; pause < journey->pauses.items + journey->pauses.count; pause++)
        if (journey->clock + length > pause->start + TOLERANCE && journey->clock < pause->end)
            journey->clock = pause->end;
}

double check_time_on_break(const Journey *journey, double from, double until) {
    double time = 0;
    for (const Pause *pause = journey->pauses.items; pause < journey->pauses.items + journey->pauses.count; pause++)
        time += max(0, min(until, pause->end) - max(from, pause->start));
    return time;
}

/* Returns when the route ends, which is only once its last break is over. */
static double check_order_of_breaks(const Journey *journey, double departure) {
    double free_from = departure;
    for (const Pause *pause = journey->pauses.items; pause < journey->pauses.items + journey->pauses.count; pause++) {
        if (pause->start < free_from - TOLERANCE)
            violate_route(journey,
                          phrase("the break at %.9g overlaps another, or is before the departure", pause->start));
        if (pause->start > journey->clock + TOLERANCE)
            violate_route(journey,
                          phrase("the break at %.9g is after its last stop at %.9g", pause->start, journey->clock));
        free_from = max(free_from, pause->end);
    }
    return max(journey->clock, free_from);
}

static void check_break(const Journey *journey, int index, double departure, double end) {
    const Break *rule = &journey->vehicle->breaks[index];
    double offset = rule->elapsed ? departure : 0, opens = rule->window.opens + offset,
           closes = rule->window.closes + offset;
    double start = journey->route->break_starts[index];
    if (journey->route->takes_break[index]) {
        if (start < opens - TOLERANCE || start > closes + TOLERANCE)
            violate_route(journey, phrase("break %d starts at %.9g, outside its window from %.9g to %.9g", index, start,
                                          opens, closes));
        return;
    }
    bool before_departure = !rule->elapsed && departure >= opens + rule->duration - TOLERANCE;
    if (!before_departure && end > closes + TOLERANCE)
        violate_route(journey, phrase("break %d is due by %.9g, but is not taken, and the route ends at %.9g", index,
                                      closes, end));
}

void check_end_day(Journey *journey) {
    const Vehicle *vehicle = journey->vehicle;
    PlanRoute *route = journey->route;
    double departure = route->stops->departure, end = check_order_of_breaks(journey, departure);
    route->duration = end - departure;
    for (int b = 0; b < vehicle->break_count; b++)
        check_break(journey, b, departure, end);
    /* A late arrival at the end has been reported there. */
    if (end > vehicle->shift.closes + TOLERANCE &&
        (vehicle->open || journey->clock <= vehicle->shift.closes + TOLERANCE))
        violate(journey, phrase("finishes at %.9g, after its shift ends at %g", end, vehicle->shift.closes));
    if (route->duration > vehicle->max_duration + TOLERANCE)
        violate_route(journey, phrase("lasts %.9g, over max_duration, %g", route->duration, vehicle->max_duration));
    if (route->distance > vehicle->max_distance + TOLERANCE)
        violate_route(journey, phrase("drives %.9g, over max_distance, %g", route->distance, vehicle->max_distance));
    if (journey->orders > vehicle->max_orders)
        violate_route(journey, phrase("serves %d orders, over max_orders, %d", journey->orders, vehicle->max_orders));
    journey->audit->totals->score.duration += route->duration;
    pay(journey, COST_DURATION, hours(journey, route->duration) * vehicle->costs.duration);
    pay(journey, COST_OVERTIME,
        hours(journey, max(0, route->duration - vehicle->regular_duration)) * vehicle->costs.overtime);
}
