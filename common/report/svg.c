#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"
#include "common/report/markup.h"
#include "common/report/report.h"
#include "common/report/sketch.h"

enum { MARGIN = 30, HEAD = 70, LEAST_WIDTH = 700, LEGEND_STEP = 120 };

/* Marks shrink as the map fills. */
static double mark_size(const Problem *problem) {
    return clamp(sqrt(300.0 / imax(1, problem->customer_count)), 0.2, 1);
}

static void write_title(Buffer *out, const char *lead, const char *text, const char *element) {
    buffer_printf(out, "<title>%s", lead);
    markup_text(out, text);
    buffer_printf(out, "</title>%s\n", element);
}

static void write_route(Buffer *out, const Problem *problem, const Spot *spots, const PlanRoute *route, int index) {
    Phrase colour = report_colour(index);
    double size = mark_size(problem);
    buffer_printf(out, "<g fill=\"%s\">", colour.text);
    write_title(out, phrase("Route %d: ", index + 1).text, problem->vehicles[route->vehicle].id, "");
    buffer_printf(out,
                  "<polyline fill=\"none\" stroke=\"%s\" stroke-width=\"%.2f\" stroke-linejoin=\"round\" points=\"",
                  colour.text, 2 * size);
    for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++)
        buffer_printf(out, "%.2f,%.2f ", spots[stop->location].x, spots[stop->location].y);
    buffer_puts(out, "\"/>\n");
    for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++) {
        if (stop->type != STOP_DELIVERY)
            continue;
        buffer_printf(out, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"%.2f\">", spots[stop->location].x,
                      spots[stop->location].y, 4 * size);
        write_title(out, "", problem->customers[stop->customers[0]].id, "</circle>");
    }
    buffer_puts(out, "</g>\n");
}

static int write_marker(Buffer *out, const char *kind, Spot spot, double size, const char *title) {
    int m = 0;
    while (strcmp(MARKERS[m].kind, kind) != 0)
        m++;
    buffer_printf(out, "<path transform=\"translate(%.2f %.2f) scale(%.2f)\" d=\"M0 0%s\" fill=\"%s\" stroke=\"#fff\">",
                  spot.x, spot.y, size, MARKERS[m].outline, MARKERS[m].colour);
    write_title(out, "", title, "</path>");
    return m;
}

/* Returns the markers that it has used, as bits. */
static unsigned write_markers(Buffer *out, const PlanReport *report, const Spot *spots) {
    const Problem *problem = report->problem;
    double size = max(0.5, mark_size(problem));
    int count;
    unsigned used = 0;
    Facility *facilities = report_facilities(problem, &count);
    for (const Facility *facility = facilities; facility < facilities + count; facility++)
        used |= 1U << write_marker(out, facility->kind, spots[facility->location],
                                   strcmp(facility->kind, "depot") == 0 ? 1 : size, facility->id);
    for (int u = 0; u < report->plan->unassigned_count; u++) {
        int customer = report->plan->unassigned[u].customer;
        used |= 1U << write_marker(out, "unassigned", spots[report_home(problem, customer)], size,
                                   problem->customers[customer].id);
    }
    for (int i = 0; i < report->plan->skipped.count; i++) {
        int customer = report->plan->skipped.items[i];
        used |= 1U << write_marker(out, "skipped", spots[report_home(problem, customer)], size,
                                   problem->customers[customer].id);
    }
    free(facilities);
    return used;
}

static void write_head(Buffer *out, const PlanReport *report, bool schematic, unsigned markers) {
    const Problem *problem = report->problem;
    const Score *score = &report->plan->totals.score;
    buffer_printf(out, "<text x=\"%d\" y=\"32\" font-size=\"20\">", MARGIN);
    markup_text(out, problem->name);
    buffer_printf(out, ": %s, %.1f %s%s</text>\n", format_count(score->vehicles, "vehicle").text, score->distance,
                  problem->distance_unit == DISTANCE_NONE ? "long" : DISTANCE_UNIT_NAMES[problem->distance_unit],
                  schematic ? " (drawn from distances)" : "");
    for (int m = 0, x = MARGIN + 9; MARKERS[m].kind; m++) {
        if (!(markers >> m & 1))
            continue;
        write_marker(out, MARKERS[m].kind, (Spot){x, 57}, 1, MARKERS[m].label);
        buffer_printf(out, "<text x=\"%d\" y=\"62\" font-size=\"14\">%s</text>\n", x + 15, MARKERS[m].label);
        x += LEGEND_STEP;
    }
}

void report_write_svg(const PlanReport *report, Buffer *out) {
    Sketch sketch = sketch_new(report->problem);
    double width = max(LEAST_WIDTH, sketch.width) + 2 * MARGIN, height = sketch.height + 2 * MARGIN + HEAD;
    buffer_printf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %.0f %.0f\" font-family=\"sans-serif\">\n"
                  "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n<g transform=\"translate(%.0f %d)\">\n",
                  width, height, (width - sketch.width) / 2, HEAD + MARGIN);
    for (int r = 0; r < report->plan->route_count; r++)
        write_route(out, report->problem, sketch.spots, &report->plan->routes[r], r);
    unsigned markers = write_markers(out, report, sketch.spots);
    buffer_puts(out, "</g>\n");
    write_head(out, report, sketch.schematic, markers);
    buffer_puts(out, "</svg>\n");
    free(sketch.spots);
}
