#include <stdlib.h>

#include "common/formats/plan_file.h"
#include "common/json/field.h"
#include "common/report/markup.h"
#include "common/report/report.h"
#include "common/report/sketch.h"

typedef struct {
    const Problem *problem;
    const Plan *plan;
    Sketch sketch;
    Topics topics;
    bool has_details;
} Scene;

static void write_figure(JsonWriter *json, const char *key, double number) {
    json_number(json, key, thousandths(number));
}

static void write_spot(JsonWriter *json, Spot spot) {
    write_figure(json, "x", spot.x);
    write_figure(json, "y", spot.y);
}

/* An hour's thousandths would be seconds off. */
static void write_time(JsonWriter *json, const char *key, double time) {
    json_number(json, key, thousandths(time * 100) / 100);
}

static void write_amounts(JsonWriter *json, const char *key, const Problem *problem, const double *amounts) {
    json_open_list(json, key, ONE_LINE);
    for (int load = 0; load < problem->load_count; load++)
        write_figure(json, NULL, amounts[load]);
    json_close(json);
}

static void write_details(JsonWriter *json, const Scene *scene, const int *customers, int count) {
    if (!scene->has_details)
        return;
    json_open_list(json, "details", ONE_LINE);
    for (int i = 0; i < count; i++) {
        const Customer *customer = &scene->problem->customers[customers[i]];
        for (int d = 0; d < customer->terms->detail_count; d++) {
            json_open_object(json, NULL, ONE_LINE);
            json_text(json, "customer", customer->id);
            json_text(json, "key", customer->terms->details[d].key);
            json_text(json, "text", customer->terms->details[d].text);
            json_close(json);
        }
    }
    json_close(json);
}

static void write_stop(JsonWriter *json, const Scene *scene, const Stop *stop) {
    const Problem *problem = scene->problem;
    const Location *location = &problem->locations[stop->location];
    Visit visit = report_visit(problem, stop);
    json_open_object(json, NULL, ONE_LINE);
    json_text(json, "kind", visit.kind);
    json_text(json, "name", visit.name);
    json_text(json, "place",
              isnan(location->lat) ? location->id : phrase("%.5f, %.5f", location->lat, location->lon).text);
    write_spot(json, scene->sketch.spots[stop->location]);
    json_open_list(json, "parcels", ONE_LINE);
    for (int i = 0; stop->type == STOP_LOCKER && i < stop->customer_count; i++)
        json_text(json, NULL, problem->customers[stop->customers[i]].id);
    json_close(json);
    write_time(json, "arrival", stop->arrival);
    write_time(json, "start", stop->start);
    write_time(json, "departure", stop->departure);
    json_number(json, "opens", visit.window.opens);
    json_number(json, "closes", visit.window.closes);
    json_number_unless(json, "parking", visit.parking, 0);
    write_figure(json, "late", stop->tardiness);
    write_amounts(json, "delivered", problem, visit.delivered);
    if (scene->topics.pickups)
        write_amounts(json, "pickedUp", problem, visit.picked_up);
    write_amounts(json, "load", problem, stop->loads ? stop->loads : &stop->load);
    write_figure(json, "battery", stop->battery);
    write_figure(json, "charged", stop->type == STOP_CHARGE ? stop->charged : 0);
    write_details(json, scene, stop->customers, stop->customer_count);
    json_close(json);
}

static void write_breaks(JsonWriter *json, const Problem *problem, const PlanRoute *route) {
    TakenBreaks breaks = report_breaks(problem, route);
    json_open_list(json, "breaks", ONE_LINE);
    for (const TakenBreak *taken = breaks.items; taken < breaks.items + breaks.count; taken++) {
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "after", taken->after);
        if (taken->location != NONE)
            json_text(json, "location", problem->locations[taken->location].id);
        write_time(json, "start", taken->start);
        write_time(json, "end", taken->end);
        json_number(json, "opens", taken->window.opens);
        json_number(json, "closes", taken->window.closes);
        json_close(json);
    }
    json_close(json);
}

static void write_route(JsonWriter *json, const Scene *scene, int index) {
    const Problem *problem = scene->problem;
    const PlanRoute *route = &scene->plan->routes[index];
    const Vehicle *vehicle = &problem->vehicles[route->vehicle];
    double peak[MOST_LOADS] = {0};
    for (int load = 0; load < problem->load_count; load++)
        peak[load] = report_peak(problem, route, load);
    json_open_object(json, NULL, ONE_LINE);
    json_number(json, "number", index + 1);
    json_text(json, "colour", report_colour(index).text);
    json_text(json, "vehicle", vehicle->id);
    write_figure(json, "distance", route->distance);
    write_time(json, "end", report_route_end(route));
    json_number(json, "capacity", vehicle->battery.capacity);
    json_number(json, "reserve", vehicle->battery.reserve);
    json_bool(json, "underWay", vehicle->under_way);
    write_amounts(json, "peak", problem, peak);
    write_amounts(json, "loadCapacity", problem, vehicle->capacity);
    write_breaks(json, problem, route);
    json_open_list(json, "stops", MANY_LINES);
    for (int s = 0; s < route->stop_count; s++)
        write_stop(json, scene, &route->stops[s]);
    json_close(json);
    json_close(json);
}

static void open_place(JsonWriter *json, const char *kind, const char *name, Spot spot) {
    json_open_object(json, NULL, ONE_LINE);
    json_text(json, "kind", kind);
    json_text(json, "name", name);
    write_spot(json, spot);
}

static void write_left_out(JsonWriter *json, const Scene *scene, const char *kind, int index, const char *reason) {
    const Customer *customer = &scene->problem->customers[index];
    open_place(json, kind, customer->id, scene->sketch.spots[report_home(scene->problem, index)]);
    if (reason)
        json_text(json, "reason", reason);
    json_number_unless(json, "priority", customer->terms->priority, 0);
    json_number_unless(json, "penalty", customer->terms->penalty, 0);
    write_details(json, scene, &index, 1);
    json_close(json);
}

static void write_map(JsonWriter *json, const Scene *scene) {
    const Plan *plan = scene->plan;
    json_number(json, "scale", scene->sketch.schematic ? NAN : scene->sketch.scale);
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
    Facility *facilities = report_facilities(scene->problem, &count);
    json_open_list(json, "places", MANY_LINES);
    for (const Facility *facility = facilities; facility < facilities + count; facility++) {
        open_place(json, facility->kind, facility->id, scene->sketch.spots[facility->location]);
        json_close(json);
    }
    for (int u = 0; u < plan->unassigned_count; u++)
        write_left_out(json, scene, "unassigned", plan->unassigned[u].customer, plan->unassigned[u].reason);
    for (int i = 0; i < plan->skipped.count; i++)
        write_left_out(json, scene, "skipped", plan->skipped.items[i], NULL);
    json_close(json);
    free(facilities);
}

static void write_loads(JsonWriter *json, const Scene *scene) {
    json_bool(json, "showsLoads", scene->topics.loads);
    json_open_list(json, "loads", ONE_LINE);
    for (const LoadKind *load = scene->problem->loads; load < scene->problem->loads + scene->problem->load_count;
         load++) {
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "name", load->id ? load->id : "");
        json_text(json, "unit", load->unit ? load->unit : "");
        json_close(json);
    }
    json_close(json);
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
    json_text(json, "energyUnit", report_energy_unit(problem));
    json_text(json, "currency", problem->currency ? problem->currency : "");
    json_number(json, "hour", problem->time_unit == TIME_NONE ? 0 : problem_hour(problem));
}

static void write_view(const PlanReport *report, bool has_details, Buffer *out) {
    const Problem *problem = report->problem;
    JsonWriter json = {.out = out};
    Scene scene = {problem, report->plan, sketch_new(problem), report_topics(problem), has_details};
    json_open_object(&json, NULL, MANY_LINES);
    report_write_units(problem, &json);
    write_loads(&json, &scene);
    json_bool(&json, "showsDuration", report_shows_duration(problem, scene.topics));
    json_number(&json, "customers", problem->customer_count);
    plan_write_totals(&report->plan->totals, &json);
    write_map(&json, &scene);
    json_open_list(&json, "routes", MANY_LINES);
    for (int r = 0; r < report->plan->route_count; r++)
        write_route(&json, &scene, r);
    json_close(&json);
    write_search(&json, report->search);
    json_close(&json);
    free(scene.sketch.spots);
}

void report_write_view(const PlanReport *report, Buffer *out) { write_view(report, false, out); }

void report_write_html(const PlanReport *report, Buffer *out) {
    Buffer view = {0};
    write_view(report, true, &view);
    markup_page(out, report->problem->name, WORDS(PLAN_SCRIPTS, "report.js"), view.bytes, false);
    buffer_free(&view);
}
