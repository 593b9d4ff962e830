#include "common/model/travel.h"

#define EARTH_RADIUS_KM 6371.0088

double travel_great_circle(const Location *a, const Location *b, DistanceUnit unit) {
    const double radians = M_PI / 180;
    double north = sin((b->lat - a->lat) * radians / 2), east = sin((b->lon - a->lon) * radians / 2);
    double chord = north * north + cos(a->lat * radians) * cos(b->lat * radians) * east * east;
    return 2 * EARTH_RADIUS_KM * asin(sqrt(min(chord, 1))) * (1000 / metres_in(unit));
}

static bool is_small_and_whole(double number) { return fabs(number) < 0x1p26 && number == (int)number; }

double travel_distance(const Problem *problem, int from, int to) {
    const Travel *travel = &problem->travel;
    if (from == to)
        return 0;
    if (travel->metric == METRIC_MATRIX)
        return travel->distances[(size_t)from * (size_t)problem->location_count + (size_t)to];
    if (travel->durations && isinf(travel_extent(problem, from, to, 0)))
        return INFINITY;
    const Location *a = &problem->locations[from], *b = &problem->locations[to];
    double dx = a->x - b->x, dy = a->y - b->y;
    /* hypot is slow, but where the result is rounded its last digit can decide, unless the squares are exact. */
    bool delicate = travel->rounding != ROUNDING_NONE && !(is_small_and_whole(dx) && is_small_and_whole(dy));
    double length = travel->metric == METRIC_HAVERSINE ? travel_great_circle(a, b, problem->distance_unit)
                    : delicate                         ? hypot(dx, dy)
                                                       : sqrt(dx * dx + dy * dy);
    length *= travel->detour;
    if (travel->rounding == ROUNDING_NEAREST)
        return floor(length + 0.5);
    return travel->rounding == ROUNDING_TRUNCATE1 ? floor(length * 10) / 10 : length;
}

double travel_lowest_speed(const Problem *problem) {
    double lowest = INFINITY;
    for (int s = 0; s < problem->travel.step_count; s++)
        lowest = min(lowest, problem->travel.steps[s].speed);
    return lowest;
}

double travel_highest_speed(const Problem *problem) {
    double highest = 0;
    for (int s = 0; s < problem->travel.step_count; s++)
        highest = max(highest, problem->travel.steps[s].speed);
    return highest;
}

void pauses_add(Pauses *pauses, double start, double duration) {
    int at = pauses->count++;
    for (const Pause *before = &pauses->items[at]; at > 0; at--) {
        before--;
        if (before->start < start || (before->start == start && before->end <= start + duration))
            break;
        pauses->items[at] = *before;
    }
    pauses->items[at] = (Pause){start, start + duration};
}

Passage travel_pass_with_pauses(const Problem *problem, double distance, double extent, double factor, double clock,
                                const Pauses *pauses) {
    const SpeedStep *step = problem->travel.steps, *last = step + problem->travel.step_count - 1;
    const Pause *pause = pauses->items, *end = pauses->items + pauses->count;
    double hour = problem_hour(problem);
    Passage passage = {0};
    for (double left = extent; left > 0;) {
        for (; pause < end && pause->start <= clock; pause++) {
            passage.paused += max(0, pause->end - clock);
            clock = max(clock, pause->end);
        }
        while (step < last && step[1].from <= clock)
            step++;
        double speed = factor * step->speed, arrival = clock + left * hour / speed;
        double until = min(arrival, step < last ? step[1].from : INFINITY);
        until = pause < end && pause->start < arrival - TOLERANCE ? min(until, pause->start) : until;
        double covered = until < arrival ? (until - clock) * speed / hour : left;
        passage.duration += until - clock;
        passage.drag += covered * speed * speed;
        left -= covered;
        clock = until;
    }
    passage.drag = travel_scale_drag(problem, passage.drag, distance, extent);
    return passage;
}
