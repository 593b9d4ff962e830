#include "common/model/vehicle_order.h"

#include <string.h>

static int compare_numbers(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return a[i] > b[i] ? -1 : 1;
    return 0;
}

enum { SIMPLE_FIELDS = 19 };

static void list_simple_fields(const Vehicle *vehicle, double *numbers) {
    const double fields[] = {
        !vehicle->count ? 0 : 1, vehicle->capacity[0],  vehicle->start,        vehicle->end,
        vehicle_depot(vehicle),  vehicle->open,         vehicle->electric,     vehicle->reloads ? vehicle->reload : -1,
        vehicle->under_way,      vehicle->shift.opens,  vehicle->shift.closes, vehicle->latest_departure,
        vehicle->max_charges,    vehicle->max_orders,   vehicle->max_duration, vehicle->regular_duration,
        vehicle->max_distance,   vehicle->speed_factor, vehicle->break_count};
    _Static_assert(COUNT_OF(fields) == SIMPLE_FIELDS, "the count must match the list");
    memcpy(numbers, fields, sizeof fields);
}

static int compare_breaks(const Break *a, const Break *b) {
    return compare_numbers((double[]){a->duration, a->window.opens, a->window.closes, a->elapsed},
                           (double[]){b->duration, b->window.opens, b->window.closes, b->elapsed}, 4);
}

static int compare_skills(const List *a, const List *b) {
    for (int i = 0; i < a->count && a->count == b->count; i++)
        if (a->items[i] != b->items[i])
            return a->items[i] - b->items[i];
    return b->count - a->count;
}

/* For a member that holds nothing but doubles. */
#define COMPARE(member) \
    compare_numbers((const double *)&a->member, (const double *)&b->member, sizeof a->member / (sizeof(double)))

/* A field that is left out here would let the search take two types for one, so a test varies each key. */
static int compare_all_but_skills(const Vehicle *a, const Vehicle *b) {
    double first[SIMPLE_FIELDS], second[SIMPLE_FIELDS];
    list_simple_fields(a, first);
    list_simple_fields(b, second);
    const int orders[] = {compare_numbers(first, second, SIMPLE_FIELDS),
                          COMPARE(capacity),
                          COMPARE(collected),
                          COMPARE(battery),
                          COMPARE(consumption),
                          COMPARE(costs)};
    for (int i = 0; i < COUNT_OF(orders); i++)
        if (orders[i])
            return orders[i];
    for (int i = 0; i < a->break_count; i++)
        if (compare_breaks(&a->breaks[i], &b->breaks[i]))
            return compare_breaks(&a->breaks[i], &b->breaks[i]);
    return 0;
}

int vehicle_compare(const Vehicle *a, const Vehicle *b) {
    int order = compare_all_but_skills(a, b);
    order = order ? order : compare_skills(&a->skills, &b->skills);
    return order ? order : strcmp(a->id, b->id);
}

bool vehicles_are_alike(const Vehicle *a, const Vehicle *b) {
    return a->count && !a->under_way && !compare_all_but_skills(a, b) && !compare_skills(&a->skills, &b->skills);
}
