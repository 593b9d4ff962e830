/* A plan for people, maps and spreadsheets (docs/reports.md). */
#pragma once

#include "common/base/buffer.h"
#include "common/base/text.h"
#include "common/json/writer.h"
#include "common/model/plan.h"

typedef struct {
    const Problem *problem;
    const Plan *plan; /* valid and checked */
    Json search;      /* as in a plan file, or null */
} PlanReport;

void report_write_csv(const PlanReport *report, Buffer *out);
void report_write_geojson(const PlanReport *report, Buffer *out);
void report_write_svg(const PlanReport *report, Buffer *out);
void report_write_html(const PlanReport *report, Buffer *out);
/* What the pages draw, as the JSON that pages/types.d.ts describes. */
void report_write_view(const PlanReport *report, Buffer *out);

/* The members of a view that name the problem and its units. */
void report_write_units(const Problem *problem, JsonWriter *json);

/* The files of pages/ that draw a view. */
#define PLAN_SCRIPTS "elements.js", "plot.js", "map.js", "route.js", "search.js", "plan.js"

/* What the writers share. */

/* What a stop is about. */
typedef struct {
    const char *name; /* the customer's, locker's or station's id; else the location's */
    const char *kind; /* its type, but "swap" for a charge that is one */
    Window window;
    double delivered;
} Visit;

Visit report_visit(const Problem *problem, const Stop *stop);
/* Where a customer's first option is. */
int report_home(const Problem *problem, int customer);

typedef struct {
    const char *kind; /* "depot", "charger", "swap" or "locker" */
    const char *id;
    int location;
} Facility;

/* Lockers, stations and depots, in the order in which to draw them. To be freed. */
Facility *report_facilities(const Problem *problem, int *count);

/* "08:05", with seconds if they are the unit; a number if there is none. */
Phrase report_clock(const Problem *problem, double time);
/* "#1f77b4". Neighbouring numbers differ most. */
Phrase report_colour(int route);

static inline double thousandths(double number) {
    return fabs(number) < 1e9 ? round(number * 1000) / 1000 + 0.0 : number;
}
