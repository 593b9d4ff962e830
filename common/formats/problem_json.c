#include <string.h>

#include "common/base/text.h"
#include "common/formats/customer_json.h"
#include "common/formats/problem_file.h"
#include "common/formats/readers.h"
#include "common/formats/travel_json.h"
#include "common/formats/vehicle_json.h"

static void read_station(const Field *entry, Problem *problem) {
    bool known = field_object(entry, WORDS("id", "location", "kind", "power", "duration", "window", "costs"));
    const char *id = known ? read_id(entry, &problem->station_ids) : NULL;
    if (!id)
        return;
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

static void read_locker(const Field *entry, Problem *problem) {
    bool known = field_object(entry, WORDS("id", "location", "capacity", "service", "window"));
    const char *id = known ? read_id(entry, &problem->locker_ids) : NULL;
    if (!id)
        return;
    Locker *locker = problem_add_locker(problem, id);
    locker->location = read_place(entry, "location", problem);
    locker->capacity = member_count(entry, "capacity", UNLIMITED);
    locker->service = member_time(entry, "service", problem_hour(problem), 0);
    locker->window = read_window(entry, "window", problem);
}

static void read_list(const Field *root, const char *key, int most, void (*read)(const Field *entry, Problem *problem),
                      Problem *problem) {
    Field list = field_member(root, key);
    for (int i = 0, count = field_list(&list, most); i < count; i++) {
        Field entry = field_item(&list, i);
        read(&entry, problem);
    }
}

static void read_loads(const Field *root, Problem *problem) {
    Field list = field_member(root, "loads");
    Names ids = {0};
    int count = field_list(&list, MOST_LOADS);
    for (int i = 0; i < count; i++) {
        Field entry = field_item(&list, i);
        const char *id = field_object(&entry, WORDS("id", "unit")) ? read_id(&entry, &ids) : NULL;
        if (!id)
            continue;
        Field unit = field_member(&entry, "unit");
        names_add(&ids, id);
        problem->loads[i] = (LoadKind){arena_copy(&problem->texts, id), read_label(&unit, problem)};
    }
    problem->load_count = count ? count : 1;
    names_free(&ids);
}

static void read_units(const Field *root, Problem *problem) {
    Field units = field_member(root, "units");
    read_object(&units, WORDS("distance", "time"), WORDS("energy", "currency"), problem);
    Field energy = field_member(&units, "energy"), currency = field_member(&units, "currency");
    problem->distance_unit = member_choice(&units, "distance", DISTANCE_UNIT_NAMES, DISTANCE_KM);
    problem->time_unit = member_choice(&units, "time", TIME_UNIT_NAMES, TIME_MIN);
    problem->energy_unit = read_label(&energy, problem);
    problem->currency = read_label(&currency, problem);
}

static void read_lists(const Field *root, Problem *problem) {
    enum { FIRST_RELEASE_TYPES = 256 };
    read_list(root, "vehicles", MOST_VEHICLE_TYPES, read_vehicle_json, problem);
    read_list(root, "stations", MOST_STATIONS, read_station, problem);
    read_list(root, "lockers", MOST_LOCKERS, read_locker, problem);
    read_list(root, "customers", MOST_CUSTOMERS, read_customer_json, problem);
    if (!root->error->count)
        read_list(root, "vehicles", MOST_VEHICLE_TYPES, read_aboard_json, problem);
    problem->has_fleet_keys |= problem->vehicle_count > FIRST_RELEASE_TYPES;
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
        !read_object(root,
                     WORDS("$schema", "format", "name", "units", "objective", "recharge", "windows", "travel",
                           "locations", "vehicles", "stations", "lockers", "customers"),
                     WORDS("loads"), problem))
        return;
    const char *name = member_text(root, "name", problem->name);
    problem_set_name(problem, name, strlen(name));
    read_units(root, problem);
    read_loads(root, problem);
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
