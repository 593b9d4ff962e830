#include "common/base/text.h"
#include "common/formats/problem_file.h"
#include "common/json/writer.h"

static void write_window(JsonWriter *json, const char *key, Window window) {
    if (window.opens == 0 && isinf(window.closes))
        return;
    json_open_list(json, key, ONE_LINE);
    json_number(json, NULL, window.opens);
    json_number(json, NULL, window.closes);
    json_close(json);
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
    json_number_unless(json, "capacity", vehicle->capacity, INFINITY);
    if (vehicle->reloads)
        json_number(json, "reload", vehicle->reload);
    if (vehicle->electric)
        write_battery(json, vehicle);
    write_numbers(json, "consumption", WORDS("base", "load", "speed_squared", "climb", "climb_load"),
                  (double[]){use->base, use->load, use->speed_squared, use->climb, use->climb_load});
    json_number_unless(json, "max_charges", vehicle->max_charges, UNLIMITED);
    write_numbers(
        json, "costs", WORDS("fixed", "distance", "energy", "driving", "service", "tardiness"),
        (double[]){costs->fixed, costs->distance, costs->energy, costs->driving, costs->service, costs->tardiness});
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

static void write_customer(JsonWriter *json, const Problem *problem, int index) {
    const Customer *customer = &problem->customers[index];
    json_text(json, "id", customer->id);
    json_number_unless(json, "demand", customer->demand, 0);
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
    json_close(&json);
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
