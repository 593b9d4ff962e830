#include <stdlib.h>

#include "common/formats/plan_file.h"
#include "common/json/field.h"
#include "common/report/markup.h"
#include "common/report/report.h"
#include "common/report/sketch.h"

static void write_figure(JsonWriter *json, const char *key, double number) {
    json_number(json, key, thousandths(number));
}

static void write_spot(JsonWriter *json, Spot spot) {
    write_figure(json, "x", spot.x);
    write_figure(json, "y", spot.y);
}

static void write_stop(JsonWriter *json, const Problem *problem, const Sketch *sketch, const Stop *stop) {
    const Location *location = &problem->locations[stop->location];
    Visit visit = report_visit(problem, stop);
    json_open_object(json, NULL, ONE_LINE);
    json_text(json, "kind", visit.kind);
    json_text(json, "name", visit.name);
    json_text(json, "place",
              isnan(location->lat) ? location->id : phrase("%.5f, %.5f", location->lat, location->lon).text);
    write_spot(json, sketch->spots[stop->location]);
    json_open_list(json, "parcels", ONE_LINE);
    for (int i = 0; stop->type == STOP_LOCKER && i < stop->customer_count; i++)
        json_text(json, NULL, problem->customers[stop->customers[i]].id);
    json_close(json);
    /* An hour's thousandths would be seconds off. */
    json_number(json, "arrival", thousandths(stop->arrival * 100) / 100);
    json_number(json, "start", thousandths(stop->start * 100) / 100);
    json_number(json, "departure", thousandths(stop->departure * 100) / 100);
    json_number(json, "opens", visit.window.opens);
    json_number(json, "closes", visit.window.closes);
    write_figure(json, "late", stop->tardiness);
    write_figure(json, "delivered", visit.delivered);
    write_figure(json, "load", stop->load);
    write_figure(json, "battery", stop->battery);
    write_figure(json, "charged", stop->type == STOP_CHARGE ? stop->charged : 0);
    json_close(json);
}

static void write_routes(JsonWriter *json, const PlanReport *report, const Sketch *sketch) {
    json_open_list(json, "routes", MANY_LINES);
    for (int r = 0; r < report->plan->route_count; r++) {
        const PlanRoute *route = &report->plan->routes[r];
        const Vehicle *vehicle = &report->problem->vehicles[route->vehicle];
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "number", r + 1);
        json_text(json, "colour", report_colour(r).text);
        json_text(json, "vehicle", vehicle->id);
        write_figure(json, "distance", route->distance);
        json_number(json, "capacity", vehicle->battery.capacity);
        json_number(json, "reserve", vehicle->battery.reserve);
        json_open_list(json, "stops", MANY_LINES);
        for (int s = 0; s < route->stop_count; s++)
            write_stop(json, report->problem, sketch, &route->stops[s]);
        json_close(json);
        json_close(json);
    }
    json_close(json);
}

static void write_place(JsonWriter *json, const char *kind, const char *name, Spot spot, const char *reason) {
    json_open_object(json, NULL, ONE_LINE);
    json_text(json, "kind", kind);
    json_text(json, "name", name);
    write_spot(json, spot);
    if (reason)
        json_text(json, "reason", reason);
    json_close(json);
}

static void write_map(JsonWriter *json, const PlanReport *report, const Sketch *sketch) {
    const Problem *problem = report->problem;
    json_number(json, "scale", sketch->schematic ? NAN : sketch->scale);
    json_open_list(json, "markers", MANY_LINES);
    for (const Marker *marker = MARKERS; marker->kind; marker++) {
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "kind", marker->kind);
        json_text(json, "label", marker->label);
        json_text(json, "colour", marker->colour);
        json_text(json, "outline", marker->outline);
        json_close(json);
    }
    json_close(json);
    int count;
    Facility *facilities = report_facilities(problem, &count);
    json_open_list(json, "places", MANY_LINES);
    for (const Facility *facility = facilities; facility < facilities + count; facility++)
        write_place(json, facility->kind, facility->id, sketch->spots[facility->location], NULL);
    for (int u = 0; u < report->plan->unassigned_count; u++) {
        const Unassigned *entry = &report->plan->unassigned[u];
        write_place(json, "unassigned", problem->customers[entry->customer].id,
                    sketch->spots[report_home(problem, entry->customer)], entry->reason);
    }
    json_close(json);
    free(facilities);
}

/* The account may come from anyone's file, so only what the pages show is taken, and each as its own kind. */
static void copy_members(JsonWriter *json, const Field *object, const char *const *texts, const char *const *numbers) {
    for (; *texts; texts++)
        json_text(json, *texts, member_text(object, *texts, ""));
    for (; *numbers; numbers++)
        json_number(json, *numbers, member_number(object, *numbers, ANY_NUMBER, 0));
}

/* A plan of the first release has none. */
static void write_gains(JsonWriter *json, const Field *search) {
    Field gains = field_member(search, "gains");
    json_open_list(json, "gains", MANY_LINES);
    for (const char *const *name = GAIN_NAMES; *name && field_given(&gains); name++) {
        Field entry = field_member(&gains, *name);
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "name", *name);
        copy_members(json, &entry, WORDS(NULL), WORDS("count", "gain"));
        json_close(json);
    }
    json_close(json);
}

static void write_search(JsonWriter *json, Json tree) {
    const char *const *score_keys = WORDS("unassigned", "vehicles", "distance", "tardiness", "cost");
    Error ignored = {0};
    Field search = field_root(tree, "", &ignored);
    Field islands = field_member(&search, "islands"), history = field_member(&search, "history");
    json_open_object(json, "search", MANY_LINES);
    copy_members(json, &search, WORDS(NULL), WORDS("seconds", "iterations", "busy", "population"));
    write_gains(json, &search);
    json_open_list(json, "islands", MANY_LINES);
    for (int i = 0, count = field_list(&islands, INT_MAX); i < count; i++) {
        Field island = field_item(&islands, i);
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "colour", report_colour(i).text);
        copy_members(json, &island, WORDS("strategy", "worker"), WORDS("iterations", "best_plans", "routes_merged"));
        json_close(json);
    }
    json_close(json);
    json_open_list(json, "history", MANY_LINES);
    for (int i = 0, count = field_list(&history, INT_MAX); i < count; i++) {
        Field entry = field_item(&history, i);
        json_open_object(json, NULL, ONE_LINE);
        copy_members(json, &entry, WORDS("source"), WORDS("seconds"));
        copy_members(json, &entry, WORDS(NULL), score_keys);
        json_number(json, "island", member_count(&entry, "island", NONE));
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

void report_write_units(const Problem *problem, JsonWriter *json) {
    json_text(json, "name", problem->name);
    json_text(json, "objective", OBJECTIVE_NAMES[problem->objective]);
    json_text(json, "distanceUnit",
              problem->distance_unit == DISTANCE_NONE ? "" : DISTANCE_UNIT_NAMES[problem->distance_unit]);
    json_number(json, "hour", problem->time_unit == TIME_NONE ? 0 : problem_hour(problem));
}

void report_write_view(const PlanReport *report, Buffer *out) {
    JsonWriter json = {.out = out};
    Sketch sketch = sketch_new(report->problem);
    json_open_object(&json, NULL, MANY_LINES);
    report_write_units(report->problem, &json);
    json_number(&json, "customers", report->problem->customer_count);
    plan_write_totals(&report->plan->totals, &json);
    write_map(&json, report, &sketch);
    write_routes(&json, report, &sketch);
    write_search(&json, report->search);
    json_close(&json);
    free(sketch.spots);
}

void report_write_html(const PlanReport *report, Buffer *out) {
    Buffer view = {0};
    report_write_view(report, &view);
    markup_page(out, report->problem->name, WORDS(PLAN_SCRIPTS, "report.js"), view.bytes, false);
    buffer_free(&view);
}
