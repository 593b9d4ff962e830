#include "common/formats/vehicle_json.h"

#include "common/base/numeric.h"

static double read_level(const Field *battery, const char *key, double capacity, double fallback) {
    Field member = field_member(battery, key);
    double level = field_number(&member, NOT_NEGATIVE, fallback);
    if (level > capacity)
        field_error(&member, "%g is more than the battery's capacity of %g; give an amount of energy, not a percentage",
                    level, capacity);
    return level;
}

static void read_battery(const Field *entry, Vehicle *vehicle) {
    Field field = field_member(entry, "battery");
    if (!field_object(&field, WORDS("capacity", "initial", "reserve", "final", "max_power")) ||
        !field_require(&field, "capacity", "an amount of energy"))
        return;
    vehicle_electrify(vehicle, member_number(&field, "capacity", POSITIVE, INFINITY));
    Battery *battery = &vehicle->battery;
    vehicle->states_initial = field_has(&field, "initial");
    battery->initial = read_level(&field, "initial", battery->capacity, battery->capacity);
    battery->reserve = read_level(&field, "reserve", battery->capacity, 0);
    battery->final = read_level(&field, "final", battery->capacity, 0);
    battery->max_power = member_number(&field, "max_power", POSITIVE, INFINITY);
    if (battery->initial < battery->reserve && battery->reserve <= battery->capacity)
        field_error(&field, "starts with %g, under its reserve of %g; raise \"initial\", or lower \"reserve\"",
                    battery->initial, battery->reserve);
}

static Consumption read_consumption(const Field *entry) {
    Field field = field_member(entry, "consumption");
    if (field.value.kind != JSON_OBJECT)
        return (Consumption){.base = field_number(&field, NOT_NEGATIVE, 0)};
    field_object(&field, WORDS("base", "load", "speed_squared", "climb", "climb_load"));
    Consumption use;
    use.base = member_number(&field, "base", NOT_NEGATIVE, 0);
    use.load = member_number(&field, "load", NOT_NEGATIVE, 0);
    use.speed_squared = member_number(&field, "speed_squared", NOT_NEGATIVE, 0);
    use.climb = member_number(&field, "climb", NOT_NEGATIVE, 0);
    use.climb_load = member_number(&field, "climb_load", NOT_NEGATIVE, 0);
    return use;
}

static void read_vehicle_costs(const Field *entry, VehicleCosts *costs, Problem *problem) {
    Field field = field_member(entry, "costs");
    read_object(&field, WORDS("fixed", "distance", "energy", "driving", "service", "tardiness"),
                WORDS("duration", "overtime"), problem);
    costs->fixed = member_number(&field, "fixed", NOT_NEGATIVE, 0);
    costs->distance = member_number(&field, "distance", NOT_NEGATIVE, 0);
    costs->energy = member_number(&field, "energy", NOT_NEGATIVE, 0);
    costs->driving = member_number(&field, "driving", NOT_NEGATIVE, 0);
    costs->service = member_number(&field, "service", NOT_NEGATIVE, 0);
    costs->tardiness = member_number(&field, "tardiness", NOT_NEGATIVE, 0);
    costs->duration = member_number(&field, "duration", NOT_NEGATIVE, 0);
    costs->overtime = member_number(&field, "overtime", NOT_NEGATIVE, 0);
}

/* A break that lies wholly before or after the shift is simply never due. */
static void check_break_fits(const Field *entry, const Break *rule, const Vehicle *vehicle) {
    double longest = min(vehicle->shift.closes - vehicle->shift.opens, vehicle->max_duration);
    bool may_be_due = rule->window.closes < (rule->elapsed ? longest : vehicle->shift.closes);
    if (may_be_due && rule->duration > longest)
        field_error(entry,
                    "lasts %g, but a route of this vehicle may last only %g; shorten the break, or lengthen the %s",
                    rule->duration, longest, longest < vehicle->max_duration ? "shift" : "max_duration");
    else if (!rule->elapsed && rule->window.closes < vehicle->shift.opens &&
             rule->window.opens + rule->duration > vehicle->latest_departure)
        field_error(entry,
                    "must start before the shift does, and is not over by the latest departure; move its window");
    else if (!rule->elapsed && rule->window.closes < vehicle->shift.closes &&
             rule->window.opens + rule->duration > vehicle->shift.closes)
        field_error(entry, "would end at %g at the earliest, after the shift ends at %g; open its window earlier",
                    rule->window.opens + rule->duration, vehicle->shift.closes);
}

static void read_break(const Field *entry, Vehicle *vehicle, const Problem *problem) {
    if (!field_object(entry, WORDS("duration", "window", "elapsed")) || !field_require(entry, "duration", "a time"))
        return;
    bool elapsed = field_has(entry, "elapsed");
    if (elapsed == field_has(entry, "window")) {
        field_error(entry, "give either \"window\", by the clock, or \"elapsed\", since the departure");
        return;
    }
    Break *rule = &vehicle->breaks[vehicle->break_count++];
    *rule = (Break){member_time(entry, "duration", problem_hour(problem), 0),
                    read_window(entry, elapsed ? "elapsed" : "window", problem), elapsed};
    check_break_fits(entry, rule, vehicle);
}

static void read_day(const Field *entry, Vehicle *vehicle, const Problem *problem) {
    vehicle->max_duration = member_time(entry, "max_duration", problem_hour(problem), INFINITY);
    vehicle->regular_duration = member_time(entry, "regular_duration", problem_hour(problem), INFINITY);
    vehicle->max_distance = member_number(entry, "max_distance", NOT_NEGATIVE, INFINITY);
    vehicle->max_orders = member_count(entry, "max_orders", UNLIMITED);
    vehicle->speed_factor = member_number(entry, "speed_factor", POSITIVE, 1);
    Field breaks = field_member(entry, "breaks");
    for (int b = 0, count = field_list(&breaks, MOST_BREAKS); b < count; b++) {
        Field item = field_item(&breaks, b);
        read_break(&item, vehicle, problem);
    }
}

static void read_cargo(const Field *entry, Vehicle *vehicle, Problem *problem) {
    read_amounts(entry, "capacity", problem, vehicle->capacity);
    read_amounts(entry, "collected", problem, vehicle->collected);
    for (int load = 0; load < problem->load_count; load++)
        if (vehicle->collected[load] > vehicle->capacity[load] + TOLERANCE)
            field_error(entry, "has \"collected\" %g, over its \"capacity\" of %g; correct one of them",
                        vehicle->collected[load], vehicle->capacity[load]);
    vehicle->skills = read_skills(entry, "skills", problem);
    vehicle->depot = field_has(entry, "depot") ? read_place(entry, "depot", problem) : NONE;
    vehicle->under_way = field_has(entry, "aboard");
    if (vehicle->under_way && vehicle->count != 1)
        field_error(entry, "has \"aboard\", and so is one vehicle; add \"count\": 1");
}

void read_vehicle_json(const Field *entry, Problem *problem) {
    bool known = read_object(entry,
                             WORDS("id", "count", "start", "end", "open", "shift", "latest_departure", "capacity",
                                   "reload", "battery", "consumption", "max_charges", "costs"),
                             WORDS("skills", "max_duration", "max_distance", "max_orders", "regular_duration",
                                   "speed_factor", "breaks", "depot", "aboard", "collected"),
                             problem);
    const char *id = known ? read_id(entry, &problem->vehicle_ids) : NULL;
    if (!id)
        return;
    Vehicle *vehicle = problem_add_vehicle(problem, id);
    vehicle->count = member_count(entry, "count", UNLIMITED);
    vehicle->start = read_place(entry, "start", problem);
    vehicle->states_end = field_has(entry, "end");
    vehicle->end = vehicle->states_end ? read_place(entry, "end", problem) : vehicle->start;
    vehicle->open = member_bool(entry, "open", false);
    vehicle->shift = read_window(entry, "shift", problem);
    vehicle->latest_departure = member_time(entry, "latest_departure", problem_hour(problem), INFINITY);
    if (vehicle->latest_departure < vehicle->shift.opens)
        field_error(entry, "\"latest_departure\" is before the shift starts; move it into the shift");
    read_cargo(entry, vehicle, problem);
    read_day(entry, vehicle, problem);
    vehicle->reloads = field_has(entry, "reload");
    vehicle->reload = member_time(entry, "reload", problem_hour(problem), 0);
    vehicle->max_charges = member_count(entry, "max_charges", UNLIMITED);
    vehicle->consumption = read_consumption(entry);
    read_battery(entry, vehicle);
    read_vehicle_costs(entry, &vehicle->costs, problem);
}

void read_aboard_json(const Field *entry, Problem *problem) {
    Field list = field_member(entry, "aboard");
    for (int i = 0, count = field_list(&list, MOST_CUSTOMERS); i < count; i++) {
        Field item = field_item(&list, i);
        if (!field_given(&item))
            field_error(&item, "is null; write a customer's id, or remove it");
        int index = field_reference(&item, &problem->customer_ids, "customers");
        Customer *customer = index == NONE ? NULL : &problem->customers[index];
        if (customer && customer->terms->carrier != NONE && customer->terms->carrier != entry->index)
            field_error(&item, "\"%s\" is aboard \"%s\" already; list it on one vehicle", customer->id,
                        problem->vehicles[customer->terms->carrier].id);
        else if (customer)
            problem_edit_terms(problem, customer)->carrier = entry->index;
    }
}
