#include <string.h>

#include "common/base/text.h"
#include "common/formats/problem_file.h"
#include "common/formats/readers.h"
#include "common/formats/travel_json.h"

static Phrase as_written(const Field *time) {
    return time->value.kind == JSON_TEXT ? phrase("%s", time->value.text) : format_number(time->value.number);
}

static Window read_window(const Field *entry, const char *key, const Problem *problem) {
    Field field = field_member(entry, key);
    if (!field_given(&field))
        return ALWAYS;
    if (field.value.kind != JSON_LIST || field.value.count != 2) {
        field_error(&field, "write two times, like [\"08:00\", \"12:00\"]; null is no bound");
        return ALWAYS;
    }
    Field opens = field_item(&field, 0), closes = field_item(&field, 1);
    Window window = {field_time(&opens, problem_hour(problem), 0),
                     field_time(&closes, problem_hour(problem), INFINITY)};
    if (window.closes < window.opens)
        field_error(&field, "the %s closes (%s) before it opens (%s); swap the two, or for the next day add 24 hours",
                    key, as_written(&closes).text, as_written(&opens).text);
    return window;
}

static int read_place(const Field *entry, const char *key, const Problem *problem) {
    return member_reference(entry, key, &problem->location_ids, "locations");
}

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

static void read_vehicle_costs(const Field *entry, VehicleCosts *costs) {
    Field field = field_member(entry, "costs");
    field_object(&field, WORDS("fixed", "distance", "energy", "driving", "service", "tardiness"));
    costs->fixed = member_number(&field, "fixed", NOT_NEGATIVE, 0);
    costs->distance = member_number(&field, "distance", NOT_NEGATIVE, 0);
    costs->energy = member_number(&field, "energy", NOT_NEGATIVE, 0);
    costs->driving = member_number(&field, "driving", NOT_NEGATIVE, 0);
    costs->service = member_number(&field, "service", NOT_NEGATIVE, 0);
    costs->tardiness = member_number(&field, "tardiness", NOT_NEGATIVE, 0);
}

static void read_vehicle(const Field *entry, const char *id, Problem *problem) {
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
    vehicle->capacity = member_number(entry, "capacity", NOT_NEGATIVE, INFINITY);
    vehicle->reloads = field_has(entry, "reload");
    vehicle->reload = member_time(entry, "reload", problem_hour(problem), 0);
    vehicle->max_charges = member_count(entry, "max_charges", UNLIMITED);
    vehicle->consumption = read_consumption(entry);
    read_battery(entry, vehicle);
    read_vehicle_costs(entry, &vehicle->costs);
}

static void read_station(const Field *entry, const char *id, Problem *problem) {
    Station *station = problem_add_station(problem, id);
    station->location = read_place(entry, "location", problem);
    int kind = member_choice(entry, "kind", STATION_KIND_NAMES, field_has(entry, "kind") ? NONE : STATION_CHARGER);
    station->kind = kind == STATION_SWAP ? STATION_SWAP : STATION_CHARGER;
    if (kind == STATION_CHARGER)
        field_require(entry, "power", "energy per hour");
    station->power = member_number(entry, "power", POSITIVE, 0);
    station->duration = member_time(entry, "duration", problem_hour(problem), 0);
    station->window = read_window(entry, "window", problem);
    Field costs = field_member(entry, "costs");
    field_object(&costs, WORDS("visit", "energy", "time"));
    station->costs.visit = member_number(&costs, "visit", NOT_NEGATIVE, 0);
    station->costs.energy = member_number(&costs, "energy", NOT_NEGATIVE, 0);
    station->costs.time = member_number(&costs, "time", NOT_NEGATIVE, 0);
}

static void read_locker(const Field *entry, const char *id, Problem *problem) {
    Locker *locker = problem_add_locker(problem, id);
    locker->location = read_place(entry, "location", problem);
    locker->capacity = member_count(entry, "capacity", UNLIMITED);
    locker->service = member_time(entry, "service", problem_hour(problem), 0);
    locker->window = read_window(entry, "window", problem);
}

static bool has_place_keys(const Field *entry) {
    return field_has(entry, "location") || field_has(entry, "window") || field_has(entry, "service");
}

static void read_option(const Field *entry, Problem *problem) {
    Option *option = problem_add_option(problem);
    if (field_has(entry, "locker")) {
        option->locker = member_reference(entry, "locker", &problem->locker_ids, "lockers");
        if (has_place_keys(entry))
            field_error(entry,
                        "a locker has its own location, window and service; remove them, or list two \"options\"");
        return;
    }
    option->location = read_place(entry, "location", problem);
    option->window = read_window(entry, "window", problem);
    option->service = member_time(entry, "service", problem_hour(problem), 0);
}

static void read_customer(const Field *entry, const char *id, Problem *problem) {
    problem_add_customer(problem, id)->demand = member_number(entry, "demand", NOT_NEGATIVE, 0);
    Field options = field_member(entry, "options");
    if (!field_given(&options)) {
        read_option(entry, problem);
        return;
    }
    if (has_place_keys(entry) || field_has(entry, "locker"))
        field_error(entry, "has both \"options\" and the keys of one option; move those into the list");
    if (options.value.kind == JSON_LIST && options.value.count == 0)
        field_error(&options, "is empty; give a location or a locker");
    for (int i = 0, count = field_list(&options, MOST_OPTIONS); i < count; i++) {
        Field option = field_item(&options, i);
        if (field_object(&option, WORDS("location", "window", "service", "locker")))
            read_option(&option, problem);
    }
}

static void read_lists(const Field *root, Problem *problem) {
    const struct {
        const char *key;
        int most;
        const Names *ids;
        void (*read)(const Field *entry, const char *id, Problem *problem);
        const char *const *keys;
    } lists[] = {
        {"vehicles", MOST_VEHICLE_TYPES, &problem->vehicle_ids, read_vehicle,
         WORDS("id", "count", "start", "end", "open", "shift", "latest_departure", "capacity", "reload", "battery",
               "consumption", "max_charges", "costs")},
        {"stations", MOST_STATIONS, &problem->station_ids, read_station,
         WORDS("id", "location", "kind", "power", "duration", "window", "costs")},
        {"lockers", MOST_LOCKERS, &problem->locker_ids, read_locker,
         WORDS("id", "location", "capacity", "service", "window")},
        {"customers", MOST_CUSTOMERS, &problem->customer_ids, read_customer,
         WORDS("id", "demand", "options", "location", "window", "service", "locker")},
    };
    for (int l = 0; l < COUNT_OF(lists); l++) {
        Field list = field_member(root, lists[l].key);
        for (int i = 0, count = field_list(&list, lists[l].most); i < count; i++) {
            Field entry = field_item(&list, i);
            const char *id = field_object(&entry, lists[l].keys) ? read_id(&entry, lists[l].ids) : NULL;
            if (id)
                lists[l].read(&entry, id, problem);
        }
    }
}

static bool has_our_format(const Field *root) {
    Field format = field_member(root, "format");
    const char *name = field_text(&format, PROBLEM_FORMAT);
    if (strcmp(name, PROBLEM_FORMAT) == 0)
        return true;
    field_error(&format,
                "found \"%.80s\", but this version reads problems in \"" PROBLEM_FORMAT "\"; "
                "name a problem file, or upgrade Ampelago",
                name);
    return false;
}

static void read_root(const Field *root, Problem *problem) {
    if (!has_our_format(root) ||
        !field_object(root, WORDS("$schema", "format", "name", "units", "objective", "recharge", "windows", "travel",
                                  "locations", "vehicles", "stations", "lockers", "customers")))
        return;
    const char *name = member_text(root, "name", problem->name);
    problem_set_name(problem, name, strlen(name));
    Field units = field_member(root, "units");
    field_object(&units, WORDS("distance", "time"));
    problem->distance_unit = member_choice(&units, "distance", DISTANCE_UNIT_NAMES, DISTANCE_KM);
    problem->time_unit = member_choice(&units, "time", TIME_UNIT_NAMES, TIME_MIN);
    problem->objective = member_choice(root, "objective", OBJECTIVE_NAMES, OBJECTIVE_VEHICLES_DISTANCE);
    problem->recharge = member_choice(root, "recharge", RECHARGE_NAMES, RECHARGE_PARTIAL);
    problem->windows = member_choice(root, "windows", WINDOWS_NAMES, WINDOWS_HARD);
    read_travel_json(root, problem);
    read_lists(root, problem);
    if (!root->error->count && !problem->vehicle_count)
        field_error(root, "there are no vehicles; add \"vehicles\": [{\"id\": \"van\", \"start\": a location}]");
}

void read_problem_json(char *text, const char *source, Problem *problem, Error *error) {
    Arena arena = {0};
    Json tree;
    if (json_consume(text, source, &arena, &tree, error)) {
        Field root = field_root(tree, source, error);
        read_root(&root, problem);
    }
    arena_free(&arena);
}
