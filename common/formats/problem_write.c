#include "common/base/text.h"
#include "common/formats/problem_file.h"
#include "common/json/writer.h"

static void write_bounds(JsonWriter *json, const char *key, Window window) {
    json_open_list(json, key, ONE_LINE);
    json_number(json, NULL, window.opens);
    json_number(json, NULL, window.closes);
    json_close(json);
}

static void write_window(JsonWriter *json, const char *key, Window window) {
    if (window.opens > 0 || isfinite(window.closes))
        write_bounds(json, key, window);
}

static void write_matrix(JsonWriter *json, const char *key, const double *numbers, int size) {
    if (!numbers)
        return;
    json_open_list(json, key, MANY_LINES);
    for (int i = 0; i < size; i++) {
        json_open_list(json, NULL, ONE_LINE);
        for (int j = 0; j < size; j++)
            json_number(json, NULL, *numbers++);
        json_close(json);
    }
    json_close(json);
}

static void write_speeds(JsonWriter *json, const Travel *travel) {
    if (travel->step_count == 1 && !travel->durations) {
        json_number(json, "speed", travel->steps[0].speed);
    } else if (travel->step_count > 1 || travel->steps[0].speed != 1) {
        json_open_list(json, "speeds", MANY_LINES);
        for (int s = 0; s < travel->step_count; s++) {
            json_open_object(json, NULL, ONE_LINE);
            json_number(json, "from", travel->steps[s].from);
            json_number(json, travel->durations ? "factor" : "speed", travel->steps[s].speed);
            json_close(json);
        }
        json_close(json);
    }
}

static void write_travel(JsonWriter *json, const Problem *problem) {
    const Travel *travel = &problem->travel;
    json_open_object(json, "travel", MANY_LINES);
    json_text(json, "metric", METRIC_NAMES[travel->metric]);
    json_number_unless(json, "detour", travel->detour, 1);
    if (travel->rounding != ROUNDING_NONE)
        json_text(json, "rounding", ROUNDING_NAMES[travel->rounding]);
    write_speeds(json, travel);
    write_matrix(json, "distances", travel->distances, problem->location_count);
    write_matrix(json, "durations", travel->durations, problem->location_count);
    json_close(json);
}

static void write_location(JsonWriter *json, const Problem *problem, int index) {
    const Location *location = &problem->locations[index];
    json_text(json, "id", location->id);
    if (!isnan(location->x)) {
        json_number(json, "x", location->x);
        json_number(json, "y", location->y);
    }
    if (!isnan(location->lat)) {
        json_number(json, "lat", location->lat);
        json_number(json, "lon", location->lon);
    }
    json_number_unless(json, "elevation", location->elevation, 0);
    json_number_unless(json, "parking", location->parking, 0);
}

/* An object of the numbers that are not 0; nothing if they all are. `keys` has a key for each number. */
static void write_numbers(JsonWriter *json, const char *key, const char *const *keys, const double *numbers) {
    bool any = false;
    for (int i = 0; keys[i]; i++)
        any = any || numbers[i] != 0;
    if (!any)
        return;
    json_open_object(json, key, ONE_LINE);
    for (int i = 0; keys[i]; i++)
        json_number_unless(json, keys[i], numbers[i], 0);
    json_close(json);
}

static void write_battery(JsonWriter *json, const Vehicle *vehicle) {
    const Battery *battery = &vehicle->battery;
    json_open_object(json, "battery", ONE_LINE);
    json_number(json, "capacity", battery->capacity);
    json_number_unless(json, "initial", battery->initial, vehicle->states_initial ? NAN : battery->capacity);
    json_number_unless(json, "reserve", battery->reserve, 0);
    json_number_unless(json, "final", battery->final, 0);
    json_number_unless(json, "max_power", battery->max_power, INFINITY);
    json_close(json);
}

/* A number if only the first load has one, and else a list. */
static void write_amounts(JsonWriter *json, const char *key, const Problem *problem, const double *amounts,
                          double assumed) {
    int count = problem->load_count;
    while (count > 1 && amounts[count - 1] == assumed)
        count--;
    if (count == 1) {
        json_number_unless(json, key, amounts[0], assumed);
        return;
    }
    json_open_list(json, key, ONE_LINE);
    for (int load = 0; load < count; load++)
        json_number(json, NULL, amounts[load]);
    json_close(json);
}

static void write_skills(JsonWriter *json, const char *key, const Problem *problem, const List *skills) {
    if (!skills->count)
        return;
    json_open_list(json, key, ONE_LINE);
    for (int i = 0; i < skills->count; i++)
        json_text(json, NULL, problem->skills[skills->items[i]]);
    json_close(json);
}

static void write_day(JsonWriter *json, const Vehicle *vehicle) {
    json_number_unless(json, "max_duration", vehicle->max_duration, INFINITY);
    json_number_unless(json, "regular_duration", vehicle->regular_duration, INFINITY);
    json_number_unless(json, "max_distance", vehicle->max_distance, INFINITY);
    json_number_unless(json, "max_orders", vehicle->max_orders, UNLIMITED);
    json_number_unless(json, "speed_factor", vehicle->speed_factor, 1);
    if (!vehicle->break_count)
        return;
    json_open_list(json, "breaks", ONE_LINE);
    for (const Break *rule = vehicle->breaks; rule < vehicle->breaks + vehicle->break_count; rule++) {
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "duration", rule->duration);
        write_bounds(json, rule->elapsed ? "elapsed" : "window", rule->window);
        json_close(json);
    }
    json_close(json);
}

static void write_cargo(JsonWriter *json, const Problem *problem, int index) {
    const Vehicle *vehicle = &problem->vehicles[index];
    write_amounts(json, "capacity", problem, vehicle->capacity, INFINITY);
    write_skills(json, "skills", problem, &vehicle->skills);
    write_amounts(json, "collected", problem, vehicle->collected, 0);
    if (vehicle->depot != NONE)
        json_text(json, "depot", problem->locations[vehicle->depot].id);
    if (!vehicle->under_way)
        return;
    json_open_list(json, "aboard", ONE_LINE);
    for (const Customer *customer = problem->customers; customer < problem->customers + problem->customer_count;
         customer++)
        if (customer->terms->carrier == index)
            json_text(json, NULL, customer->id);
    json_close(json);
}

static void write_vehicle(JsonWriter *json, const Problem *problem, int index) {
    const Vehicle *vehicle = &problem->vehicles[index];
    const Consumption *use = &vehicle->consumption;
    const VehicleCosts *costs = &vehicle->costs;
    json_text(json, "id", vehicle->id);
    json_number_unless(json, "count", vehicle->count, UNLIMITED);
    json_text(json, "start", problem->locations[vehicle->start].id);
    if (vehicle->states_end || vehicle->end != vehicle->start)
        json_text(json, "end", problem->locations[vehicle->end].id);
    if (vehicle->open)
        json_bool(json, "open", true);
    write_window(json, "shift", vehicle->shift);
    json_number_unless(json, "latest_departure", vehicle->latest_departure, INFINITY);
    write_day(json, vehicle);
    write_cargo(json, problem, index);
    if (vehicle->reloads)
        json_number(json, "reload", vehicle->reload);
    if (vehicle->electric)
        write_battery(json, vehicle);
    write_numbers(json, "consumption", WORDS("base", "load", "speed_squared", "climb", "climb_load"),
                  (double[]){use->base, use->load, use->speed_squared, use->climb, use->climb_load});
    json_number_unless(json, "max_charges", vehicle->max_charges, UNLIMITED);
    write_numbers(json, "costs",
                  WORDS("fixed", "distance", "energy", "driving", "service", "tardiness", "duration", "overtime"),
                  (double[]){costs->fixed, costs->distance, costs->energy, costs->driving, costs->service,
                             costs->tardiness, costs->duration, costs->overtime});
}

static void write_station(JsonWriter *json, const Problem *problem, int index) {
    const Station *station = &problem->stations[index];
    json_text(json, "id", station->id);
    json_text(json, "location", problem->locations[station->location].id);
    if (station->kind != STATION_CHARGER)
        json_text(json, "kind", STATION_KIND_NAMES[station->kind]);
    json_number_unless(json, "power", station->power, 0);
    json_number_unless(json, "duration", station->duration, 0);
    write_window(json, "window", station->window);
    write_numbers(json, "costs", WORDS("visit", "energy", "time"),
                  (double[]){station->costs.visit, station->costs.energy, station->costs.time});
}

static void write_locker(JsonWriter *json, const Problem *problem, int index) {
    const Locker *locker = &problem->lockers[index];
    json_text(json, "id", locker->id);
    json_text(json, "location", problem->locations[locker->location].id);
    json_number_unless(json, "capacity", locker->capacity, UNLIMITED);
    json_number_unless(json, "service", locker->service, 0);
    write_window(json, "window", locker->window);
}

static void write_option(JsonWriter *json, const Problem *problem, const Option *option) {
    if (option->locker != NONE) {
        json_text(json, "locker", problem->lockers[option->locker].id);
        return;
    }
    json_text(json, "location", problem->locations[option->location].id);
    write_window(json, "window", option->window);
    json_number_unless(json, "service", option->service, 0);
}

static void write_terms(JsonWriter *json, const Problem *problem, const OrderTerms *terms) {
    write_amounts(json, "pickup", problem, terms->pickup, 0);
    write_skills(json, "needs", problem, &terms->needs);
    json_number_unless(json, "priority", terms->priority, 0);
    if (terms->optional)
        json_number(json, "penalty", terms->penalty);
    if (!terms->detail_count)
        return;
    json_open_object(json, "details", ONE_LINE);
    for (int i = 0; i < terms->detail_count; i++)
        json_text(json, terms->details[i].key, terms->details[i].text);
    json_close(json);
}

static void write_label(JsonWriter *json, const char *key, const char *label) {
    if (label)
        json_text(json, key, label);
}

static void write_load(JsonWriter *json, const Problem *problem, int index) {
    json_text(json, "id", problem->loads[index].id);
    write_label(json, "unit", problem->loads[index].unit);
}

static void write_customer(JsonWriter *json, const Problem *problem, int index) {
    const Customer *customer = &problem->customers[index];
    json_text(json, "id", customer->id);
    write_amounts(json, "demand", problem, customer->demand, 0);
    write_terms(json, problem, customer->terms);
    if (customer->option_count == 1) {
        write_option(json, problem, &problem->options[customer->first_option]);
        return;
    }
    json_open_list(json, "options", ONE_LINE);
    for (int i = 0; i < customer->option_count; i++) {
        json_open_object(json, NULL, ONE_LINE);
        write_option(json, problem, &problem->options[customer->first_option + i]);
        json_close(json);
    }
    json_close(json);
}

static void write_list(JsonWriter *json, const char *key, const Problem *problem, int count,
                       void (*write_entry)(JsonWriter *, const Problem *, int)) {
    json_open_list(json, key, MANY_LINES);
    for (int i = 0; i < count; i++) {
        json_open_object(json, NULL, ONE_LINE);
        write_entry(json, problem, i);
        json_close(json);
    }
    json_close(json);
}

void problem_write_json(const Problem *problem, Buffer *out) {
    JsonWriter json = {.out = out};
    json_open_object(&json, NULL, MANY_LINES);
    json_text(&json, "format", PROBLEM_FORMAT);
    json_text(&json, "name", problem->name);
    json_open_object(&json, "units", ONE_LINE);
    json_text(&json, "distance", DISTANCE_UNIT_NAMES[problem->distance_unit]);
    json_text(&json, "time", TIME_UNIT_NAMES[problem->time_unit]);
    write_label(&json, "energy", problem->energy_unit);
    write_label(&json, "currency", problem->currency);
    json_close(&json);
    if (problem->loads[0].id)
        write_list(&json, "loads", problem, problem->load_count, write_load);
    json_text(&json, "objective", OBJECTIVE_NAMES[problem->objective]);
    json_text(&json, "recharge", RECHARGE_NAMES[problem->recharge]);
    json_text(&json, "windows", WINDOWS_NAMES[problem->windows]);
    write_travel(&json, problem);
    write_list(&json, "locations", problem, problem->location_count, write_location);
    write_list(&json, "vehicles", problem, problem->vehicle_count, write_vehicle);
    write_list(&json, "stations", problem, problem->station_count, write_station);
    write_list(&json, "lockers", problem, problem->locker_count, write_locker);
    write_list(&json, "customers", problem, problem->customer_count, write_customer);
    json_close(&json);
}
