/* RFC 7946: a line for each route, and a point for each stop, break, facility and customer that is left out. */
#include <stdlib.h>

#include "common/json/writer.h"
#include "common/report/columns.h"

typedef struct {
    JsonWriter json;
    const Problem *problem;
    bool geographic;
    Columns columns;
} Writer;

static bool is_placed(const Writer *writer, int index) {
    if (index == NONE)
        return false;
    const Location *location = &writer->problem->locations[index];
    return !isnan(writer->geographic ? location->lat : location->x);
}

static void write_position(Writer *writer, const char *key, int index) {
    const Location *location = &writer->problem->locations[index];
    json_open_list(&writer->json, key, ONE_LINE);
    json_number(&writer->json, NULL, writer->geographic ? location->lon : location->x);
    json_number(&writer->json, NULL, writer->geographic ? location->lat : location->y);
    json_close(&writer->json);
}

static void open_feature(JsonWriter *json, const char *kind) {
    json_open_object(json, NULL, ONE_LINE);
    json_text(json, "type", "Feature");
    json_open_object(json, "properties", ONE_LINE);
    json_text(json, "kind", kind);
}

static void write_columns(Writer *writer, Subject subject) {
    for (int c = 0; c < writer->columns.count; c++) {
        const Column *column = &writer->columns.items[c];
        Cell cell = columns_cell(&writer->columns, column, &subject);
        if (cell.text)
            json_text(&writer->json, column->name, cell.text);
        else if (!isnan(cell.number))
            json_number(&writer->json, column->name, cell.number);
    }
}

/* Ends the properties. Returns whether a geometry is open for its coordinates. */
static bool open_geometry(JsonWriter *json, const char *type, bool placed) {
    json_close(json);
    if (placed) {
        json_open_object(json, "geometry", ONE_LINE);
        json_text(json, "type", type);
    } else {
        json_verbatim(json, "geometry", "null");
    }
    return placed;
}

static void close_as_point(Writer *writer, int location) {
    if (open_geometry(&writer->json, "Point", is_placed(writer, location))) {
        write_position(writer, "coordinates", location);
        json_close(&writer->json);
    }
    json_close(&writer->json);
}

static void write_line(Writer *writer, const PlanRoute *route, int number) {
    JsonWriter *json = &writer->json;
    int placed = 0;
    for (int s = 0; s < route->stop_count; s++)
        placed += is_placed(writer, route->stops[s].location);
    open_feature(json, "route");
    json_number(json, "route", number);
    json_text(json, "vehicle", writer->problem->vehicles[route->vehicle].id);
    json_number(json, "distance", thousandths(route->distance));
    json_text(json, "stroke", report_colour(number - 1).text);
    write_columns(writer, (Subject){route});
    if (open_geometry(json, "LineString", placed >= 2)) {
        json_open_list(json, "coordinates", ONE_LINE);
        for (int s = 0; s < route->stop_count; s++)
            if (is_placed(writer, route->stops[s].location))
                write_position(writer, NULL, route->stops[s].location);
        json_close(json);
        json_close(json);
    }
    json_close(json);
}

/* The id is a `name`: GDAL takes a property `id` for the feature's own, which must be unique. */
static void write_stop(Writer *writer, const PlanRoute *route, int number, int index) {
    JsonWriter *json = &writer->json;
    const Stop *stop = &route->stops[index];
    Visit visit = report_visit(writer->problem, stop);
    open_feature(json, "stop");
    json_text(json, "name", visit.name);
    json_text(json, "type", visit.kind);
    json_number(json, "route", number);
    json_number(json, "stop", index);
    json_text(json, "arrival", report_clock(writer->problem, stop->arrival).text);
    json_text(json, "departure", report_clock(writer->problem, stop->departure).text);
    json_number(json, "late", thousandths(stop->tardiness));
    json_number(json, "battery", thousandths(stop->battery));
    write_columns(writer, subject_of_stop(route, stop));
    close_as_point(writer, stop->location);
}

static void write_break(Writer *writer, const TakenBreak *taken, int number) {
    JsonWriter *json = &writer->json;
    open_feature(json, "break");
    json_number(json, "route", number);
    json_number(json, "after_stop", taken->after);
    json_text(json, "start", report_clock(writer->problem, taken->start).text);
    json_text(json, "departure", report_clock(writer->problem, taken->end).text);
    close_as_point(writer, taken->location);
}

static void write_timetable(Writer *writer, const PlanRoute *route, int number) {
    TakenBreaks breaks = report_breaks(writer->problem, route);
    for (int s = 0, b = 0; s < route->stop_count; s++) {
        write_stop(writer, route, number, s);
        for (; b < breaks.count && breaks.items[b].after == s; b++)
            write_break(writer, &breaks.items[b], number);
    }
}

static void write_left_out(Writer *writer, const char *kind, int customer, const char *reason) {
    open_feature(&writer->json, kind);
    json_text(&writer->json, "name", writer->problem->customers[customer].id);
    if (reason)
        json_text(&writer->json, "reason", reason);
    write_columns(writer, (Subject){.customers = &customer, .customer_count = 1});
    close_as_point(writer, report_home(writer->problem, customer));
}

void report_write_geojson(const PlanReport *report, Buffer *out) {
    const Plan *plan = report->plan;
    Writer writer = {
        {.out = out}, report->problem, problem_is_geographic(report->problem), columns_new(report->problem, false)};
    JsonWriter *json = &writer.json;
    json_open_object(json, NULL, MANY_LINES);
    json_text(json, "type", "FeatureCollection");
    json_open_list(json, "features", MANY_LINES);
    for (int r = 0; r < plan->route_count; r++)
        write_line(&writer, &plan->routes[r], r + 1);
    for (int r = 0; r < plan->route_count; r++)
        write_timetable(&writer, &plan->routes[r], r + 1);
    for (const Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++)
        write_left_out(&writer, "unassigned", entry->customer, entry->reason);
    for (int i = 0; i < plan->skipped.count; i++)
        write_left_out(&writer, "skipped", plan->skipped.items[i], NULL);
    int count;
    Facility *facilities = report_facilities(report->problem, &count);
    for (int f = 0; f < count; f++) {
        open_feature(json, facilities[f].kind);
        json_text(json, "name", facilities[f].id);
        close_as_point(&writer, facilities[f].location);
    }
    free(facilities);
    columns_free(&writer.columns);
    json_close(json);
    json_close(json);
}
