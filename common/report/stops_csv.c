#include "common/formats/csv_out.h"
#include "common/model/travel.h"
#include "common/report/report.h"

static void write_place(Csv *csv, const Problem *problem, int index, bool geographic) {
    const Location *location = &problem->locations[index];
    csv_text(csv, location->id);
    csv_number(csv, geographic ? location->lat : location->x);
    csv_number(csv, geographic ? location->lon : location->y);
}

static void write_parcels(Csv *csv, const Problem *problem, const Stop *stop) {
    Buffer ids = {0};
    buffer_puts(&ids, "");
    for (int i = 0; stop->type == STOP_LOCKER && i < stop->customer_count; i++)
        buffer_printf(&ids, "%s%s", i ? ", " : "", problem->customers[stop->customers[i]].id);
    csv_text(csv, ids.bytes);
    buffer_free(&ids);
}

static void write_route(Csv *csv, const Problem *problem, const PlanRoute *route, int number, bool geographic) {
    const Vehicle *vehicle = &problem->vehicles[route->vehicle];
    double distance = 0;
    for (int s = 0; s < route->stop_count; s++) {
        const Stop *stop = &route->stops[s];
        Visit visit = report_visit(problem, stop);
        distance += s ? travel_distance(problem, stop[-1].location, stop->location) : 0;
        csv_number(csv, number);
        csv_text(csv, vehicle->id);
        csv_number(csv, s);
        csv_word(csv, visit.kind);
        csv_text(csv, visit.name);
        write_place(csv, problem, stop->location, geographic);
        csv_word(csv, report_clock(problem, stop->arrival).text);
        csv_word(csv, report_clock(problem, stop->start).text);
        csv_word(csv, report_clock(problem, stop->departure).text);
        csv_word(csv, visit.window.opens > 0 ? report_clock(problem, visit.window.opens).text : "");
        csv_word(csv, isfinite(visit.window.closes) ? report_clock(problem, visit.window.closes).text : "");
        csv_number(csv, stop->tardiness > 0 ? thousandths(stop->tardiness) : NAN);
        csv_number(csv, thousandths(distance));
        csv_number(csv, stop->customer_count ? thousandths(visit.delivered) : NAN);
        csv_number(csv, thousandths(stop->load));
        csv_number(csv, vehicle->electric ? thousandths(stop->battery) : NAN);
        csv_number(csv, stop->type == STOP_CHARGE ? thousandths(stop->charged) : NAN);
        write_parcels(csv, problem, stop);
        csv_word(csv, "");
        csv_end_row(csv);
    }
}

void report_write_csv(const PlanReport *report, Buffer *out) {
    const Problem *problem = report->problem;
    const Plan *plan = report->plan;
    bool geographic = problem_is_geographic(problem);
    Csv csv = {0};
    buffer_printf(&csv.rows,
                  "route,vehicle,stop,type,id,location,%s,arrival,start,departure,opens,closes,late,distance,"
                  "delivered,load,battery,charged,parcels,reason\n",
                  geographic ? "lat,lon" : "x,y");
    for (int r = 0; r < plan->route_count; r++)
        write_route(&csv, problem, &plan->routes[r], r + 1, geographic);
    for (const Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++) {
        csv_word(&csv, ",,,unassigned");
        csv_text(&csv, problem->customers[entry->customer].id);
        write_place(&csv, problem, report_home(problem, entry->customer), geographic);
        csv_word(&csv, ",,,,,,,,,,,");
        csv_text(&csv, entry->reason);
        csv_end_row(&csv);
    }
    csv_finish(&csv, out);
}
