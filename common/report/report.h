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
/* What the pages draw, as the JSON that pages/types.d.ts describes. It is served to anyone who asks, and so leaves out
 * the customers' details. */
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
    double parking;
    double delivered[MOST_LOADS], picked_up[MOST_LOADS];
} Visit;

/* The stop must lie within its route. */
Visit report_visit(const Problem *problem, const Stop *stop);
/* On arrival. */
static inline double report_load(const Stop *stop, int load) { return stop->loads ? stop->loads[load] : stop->load; }
/* The most that the route has on board at any time. */
double report_peak(const Problem *problem, const PlanRoute *route, int load);
/* Where a customer's first option is. */
int report_home(const Problem *problem, int customer);

typedef struct {
    const char *kind; /* "depot", "charger", "swap" or "locker" */
    const char *id;
    int location;
} Facility;

/* A break in a route's timetable. */
typedef struct {
    double start, end;
    Window window; /* by the clock */
    int after;     /* the last stop that starts no later */
    int location;  /* NONE on the road */
} TakenBreak;

typedef struct {
    TakenBreak items[MOST_BREAKS];
    int count;
} TakenBreaks;

/* In the order of time. */
TakenBreaks report_breaks(const Problem *problem, const PlanRoute *route);
/* A break may outlast the last stop. */
static inline double report_route_end(const PlanRoute *route) { return route->stops->departure + route->duration; }

/* What a report speaks of only if the problem uses it. */
typedef struct {
    bool loads; /* they have names, or do not only fall along a trip */
    bool pickups, optional_customers, working_day;
} Topics;

Topics report_topics(const Problem *problem);
/* In a benchmark without a unit of time, the duration says little. */
static inline bool report_shows_duration(const Problem *problem, Topics topics) {
    return topics.working_day || problem->time_unit != TIME_NONE;
}
/* Empty for a problem without units. */
const char *report_energy_unit(const Problem *problem);

/* Lockers, stations and depots, in the order in which to draw them. To be freed. */
Facility *report_facilities(const Problem *problem, int *count);

/* "08:05", with seconds if they are the unit; a number if there is none. */
Phrase report_clock(const Problem *problem, double time);
/* "#1f77b4". Neighbouring numbers differ most. */
Phrase report_colour(int route);

static inline double thousandths(double number) {
    return fabs(number) < 1e9 ? round(number * 1000) / 1000 + 0.0 : number;
}
