#include "common/formats/csv_out.h"
#include "common/model/travel.h"
#include "common/report/columns.h"

typedef struct {
    Csv csv;
    const Problem *problem;
    bool geographic;
    Columns columns;
} Writer;

static void write_place(Writer *writer, int index) {
    if (index == NONE) {
        csv_word(&writer->csv, ",,");
        return;
    }
    const Location *location = &writer->problem->locations[index];
    csv_text(&writer->csv, location->id);
    csv_number(&writer->csv, writer->geographic ? location->lat : location->x);
    csv_number(&writer->csv, writer->geographic ? location->lon : location->y);
}

static void write_window(Csv *csv, const Problem *problem, Window window) {
    csv_word(csv, window.opens > 0 ? report_clock(problem, window.opens).text : "");
    csv_word(csv, isfinite(window.closes) ? report_clock(problem, window.closes).text : "");
}

static void write_parcels(Csv *csv, const Problem *problem, const Stop *stop) {
    Buffer ids = {0};
    buffer_puts(&ids, "");
    for (int i = 0; stop->type == STOP_LOCKER && i < stop->customer_count; i++)
        buffer_printf(&ids, "%s%s", i ? ", " : "", problem->customers[stop->customers[i]].id);
    csv_text(csv, ids.bytes);
    buffer_free(&ids);
}

static void end_row(Writer *writer, Subject subject) {
    for (int c = 0; c < writer->columns.count; c++) {
        Cell cell = columns_cell(&writer->columns, &writer->columns.items[c], &subject);
        if (cell.text)
            csv_text(&writer->csv, cell.text);
        else
            csv_number(&writer->csv, cell.number);
    }
    csv_end_row(&writer->csv);
}

static void write_break(Writer *writer, const Vehicle *vehicle, int number, const TakenBreak *taken) {
    Csv *csv = &writer->csv;
    csv_number(csv, number);
    csv_text(csv, vehicle->id);
    csv_word(csv, ",break,");
    write_place(writer, taken->location);
    csv_word(csv, "");
    csv_word(csv, report_clock(writer->problem, taken->start).text);
    csv_word(csv, report_clock(writer->problem, taken->end).text);
    write_window(csv, writer->problem, taken->window);
    csv_word(csv, ",,,,,,,");
    end_row(writer, (Subject){0});
}

static void write_route(Writer *writer, const PlanRoute *route, int number) {
    Csv *csv = &writer->csv;
    const Problem *problem = writer->problem;
    const Vehicle *vehicle = &problem->vehicles[route->vehicle];
    TakenBreaks breaks = report_breaks(problem, route);
    double distance = 0;
    for (int s = 0, b = 0; s < route->stop_count; s++) {
        const Stop *stop = &route->stops[s];
        Visit visit = report_visit(problem, stop);
        distance += s ? travel_distance(problem, stop[-1].location, stop->location) : 0;
        csv_number(csv, number);
        csv_text(csv, vehicle->id);
        csv_number(csv, s);
        csv_word(csv, visit.kind);
        csv_text(csv, visit.name);
        write_place(writer, stop->location);
        csv_word(csv, report_clock(problem, stop->arrival).text);
        csv_word(csv, report_clock(problem, stop->start).text);
        csv_word(csv, report_clock(problem, stop->departure).text);
        write_window(csv, problem, visit.window);
        csv_number(csv, stop->tardiness > 0 ? thousandths(stop->tardiness) : NAN);
        csv_number(csv, thousandths(distance));
        csv_number(csv, stop->customer_count ? thousandths(visit.delivered[0]) : NAN);
        csv_number(csv, thousandths(stop->load));
        csv_number(csv, vehicle->electric ? thousandths(stop->battery) : NAN);
        csv_number(csv, stop->type == STOP_CHARGE ? thousandths(stop->charged) : NAN);
        write_parcels(csv, problem, stop);
        csv_word(csv, "");
        end_row(writer, subject_of_stop(route, stop));
        for (; b < breaks.count && breaks.items[b].after == s; b++)
            write_break(writer, vehicle, number, &breaks.items[b]);
    }
}

static void write_left_out(Writer *writer, const char *type, int customer, const char *reason) {
    Csv *csv = &writer->csv;
    csv_word(csv, ",,");
    csv_word(csv, type);
    csv_text(csv, writer->problem->customers[customer].id);
    write_place(writer, report_home(writer->problem, customer));
    csv_word(csv, ",,,,,,,,,,,");
    csv_text(csv, reason);
    end_row(writer, (Subject){.customers = &customer, .customer_count = 1});
}

void report_write_csv(const PlanReport *report, Buffer *out) {
    const Problem *problem = report->problem;
    const Plan *plan = report->plan;
    Writer writer = {.problem = problem, problem_is_geographic(problem), columns_new(problem, true)};
    Csv *csv = &writer.csv;
    csv_word(csv, "route,vehicle,stop,type,id,location");
    csv_word(csv, writer.geographic ? "lat,lon" : "x,y");
    csv_word(csv, "arrival,start,departure,opens,closes,late,distance,delivered,load,battery,charged,parcels,reason");
    for (int c = 0; c < writer.columns.count; c++)
        csv_text(csv, writer.columns.items[c].name);
    csv_end_row(csv);
    for (int r = 0; r < plan->route_count; r++)
        write_route(&writer, &plan->routes[r], r + 1);
    for (const Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++)
        write_left_out(&writer, "unassigned", entry->customer, entry->reason);
    for (int i = 0; i < plan->skipped.count; i++)
        write_left_out(&writer, "skipped", plan->skipped.items[i], "");
    csv_finish(csv, out);
    columns_free(&writer.columns);
}
