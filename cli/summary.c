#include "cli/summary.h"

#include <string.h>

#include "common/base/numeric.h"
#include "common/formats/plan_file.h"
#include "common/json/field.h"
#include "common/report/report.h"

enum { MOST_LEFT_OUT_SHOWN = 10 };

/* To follow a number. The unit may be NULL. */
static Phrase unit_text(const char *unit) { return printable(unit && *unit ? phrase(" %s", unit).text : ""); }

static Phrase span_text(const Problem *problem, double span) {
    if (problem->time_unit == TIME_NONE)
        return phrase("%.2f", span);
    double minutes = round(span / problem_hour(problem) * 60);
    return minutes < 60 ? phrase("%.0f min", minutes)
                        : phrase("%.0f h %.0f min", floor(minutes / 60), fmod(minutes, 60));
}

static Phrase distance_text(const Problem *problem, double distance) {
    if (!problem || problem->distance_unit == DISTANCE_NONE)
        return phrase("distance %.2f", distance);
    return phrase("%.2f %s", distance, DISTANCE_UNIT_NAMES[problem->distance_unit]);
}

Phrase summary_score(const Problem *problem, const Score *score) {
    Phrase text =
        phrase("%s, %s", format_count(score->vehicles, "vehicle").text, distance_text(problem, score->distance).text);
    bool timed = problem && problem->time_unit != TIME_NONE;
    if (problem ? problem->windows == WINDOWS_SOFT : score->tardiness > 0)
        text = phrase("%s, tardiness %.2f%s%s", text.text, score->tardiness, timed ? " " : "",
                      timed ? TIME_UNIT_NAMES[problem->time_unit] : "");
    if (problem ? problem_has_costs(problem) : score->cost > 0)
        text = phrase("%s, cost %.2f%s", text.text, score->cost, unit_text(problem ? problem->currency : NULL).text);
    return score->unassigned ? phrase("%s, %d unassigned", text.text, score->unassigned) : text;
}

Phrase summary_count(double count) {
    return count < 1e4   ? phrase("%.0f", count)
           : count < 1e6 ? phrase("%.0f k", count / 1e3)
                         : phrase("%.1f M", count / 1e6);
}

/* "weight 80 of 600 kg, volume 2 of 6 m3". `limits` may be NULL. */
static void print_amounts(FILE *out, const Problem *problem, const double *amounts, const double *limits) {
    for (int load = 0; load < problem->load_count; load++) {
        const LoadKind *kind = &problem->loads[load];
        fprintf(out, "%s%s %s", load ? "," : "", unit_text(kind->id).text,
                format_number(thousandths(amounts[load])).text);
        if (limits && isfinite(limits[load]))
            fprintf(out, " of %s", format_number(limits[load]).text);
        fputs(unit_text(kind->unit).text, out);
    }
}

/* A line on these routes together. */
static void print_loads(FILE *out, const Problem *problem, Topics topics, const PlanRoute *routes, int count) {
    if (!topics.loads || !count)
        return;
    double peak[MOST_LOADS] = {0}, picked_up[MOST_LOADS] = {0};
    for (const PlanRoute *route = routes; route < routes + count; route++) {
        for (int load = 0; load < problem->load_count; load++) {
            peak[load] = max(peak[load], report_peak(problem, route, load));
            for (int s = 0; s < route->stop_count; s++)
                picked_up[load] += report_visit(problem, &route->stops[s]).picked_up[load];
        }
    }
    fputs("  peak on board:", out);
    print_amounts(out, problem, peak, count == 1 ? problem->vehicles[routes->vehicle].capacity : NULL);
    if (topics.pickups) {
        fputs("; picked up:", out);
        print_amounts(out, problem, picked_up, NULL);
    }
    fputc('\n', out);
}

static void print_totals(FILE *out, const Problem *problem, Topics topics, const Totals *totals) {
    fprintf(out, "  %d of %s served", problem->customer_count - totals->score.unassigned - totals->skipped,
            format_count(problem->customer_count, "customer").text);
    if (totals->skipped)
        fprintf(out, ", %d skipped", totals->skipped);
    if (totals->late)
        fprintf(out, ", %d late", totals->late);
    if (totals->energy > 0)
        fprintf(out, "; energy %.1f%s, with %s", totals->energy, unit_text(report_energy_unit(problem)).text,
                format_count(totals->charges, "station visit").text);
    if (totals->utilisation > 0)
        fprintf(out, "; %.0f%% of the load capacity used", 100 * totals->utilisation);
    if (totals->score.vehicles && report_shows_duration(problem, topics))
        fprintf(out, "\n  duration: %s, with %s of waiting", span_text(problem, totals->score.duration).text,
                span_text(problem, totals->waiting).text);
    for (int kind = 0, shown = 0; kind < COST_KINDS; kind++)
        if (totals->costs[kind] > 0)
            fprintf(out, "%s%s %.2f", shown++ ? ", " : "\n  cost: ", COST_KIND_NAMES[kind], totals->costs[kind]);
    fputc('\n', out);
}

static void print_rest(FILE *out, int count) {
    if (count > MOST_LEFT_OUT_SHOWN)
        fprintf(out, "  and %d more; a .json plan lists them all\n", count - MOST_LEFT_OUT_SHOWN);
}

void summary_print(FILE *out, const Problem *problem, const Plan *plan) {
    Topics topics = report_topics(problem);
    fprintf(out, "%s: %s plan, %s\n", printable(problem->name).text, plan_status(plan),
            summary_score(problem, &plan->totals.score).text);
    print_totals(out, problem, topics, &plan->totals);
    print_loads(out, problem, topics, plan->routes, plan->route_count);
    for (int u = 0; u < plan->unassigned_count && u < MOST_LEFT_OUT_SHOWN; u++) {
        const Unassigned *entry = &plan->unassigned[u];
        fprintf(out, "  unassigned: %s (%s) %s\n", printable(problem->customers[entry->customer].id).text,
                REASON_NAMES[entry->code], printable(entry->reason).text);
    }
    print_rest(out, plan->unassigned_count);
    for (int i = 0; i < plan->skipped.count && i < MOST_LEFT_OUT_SHOWN; i++) {
        const Customer *customer = &problem->customers[plan->skipped.items[i]];
        fprintf(out, "  skipped: %s, for a penalty of %.2f%s\n", printable(customer->id).text, customer->terms->penalty,
                unit_text(problem->currency).text);
    }
    print_rest(out, plan->skipped.count);
}

static void print_gain(FILE *out, const Field *gains, const char *name) {
    Field entry = field_member(gains, name);
    fprintf(out, "%s %.2f in %s", name, member_number(&entry, "gain", ANY_NUMBER, 0),
            format_count(member_count(&entry, "count", 0), "step").text);
}

static void print_cooperation(FILE *out, const Field *search) {
    Field gains = field_member(search, "gains");
    if (!field_given(&gains))
        return;
    fprintf(out, "  islands %.0f%% busy on %s; gained by ", 100 * member_number(search, "busy", ANY_NUMBER, 0),
            format_count(member_count(search, "population", 0), "plan").text);
    for (const char *const *name = GAIN_NAMES; *name; name++) {
        print_gain(out, &gains, *name);
        fputs(name[1] ? ", " : "\n", out);
    }
}

void summary_print_search(FILE *out, Json tree) {
    Error ignored = {0};
    Field search = field_root(tree, "", &ignored), islands = field_member(&search, "islands");
    if (!field_given(&search))
        return;
    double subproblems = member_number(&search, "parts", ANY_NUMBER, 0);
    fprintf(out, "  search: %s iterations on %s in %s%s\n",
            summary_count(member_number(&search, "iterations", ANY_NUMBER, 0)).text,
            format_count(field_list(&islands, INT_MAX), "island").text,
            format_duration(member_number(&search, "seconds", ANY_NUMBER, 0)).text,
            subproblems > 0 ? phrase("; %s parts of the plan worked on", summary_count(subproblems).text).text : "");
    print_cooperation(out, &search);
}

static void print_stop(FILE *out, const Problem *problem, const Stop *stop) {
    if (stop->type == STOP_DELIVERY) {
        fputs(printable(problem->customers[stop->customers[0]].id).text, out);
    } else if (stop->type == STOP_LOCKER) {
        fprintf(out, "[%s:", printable(problem->lockers[stop->target].id).text);
        for (int i = 0; i < stop->customer_count; i++)
            fprintf(out, " %s", printable(problem->customers[stop->customers[i]].id).text);
        fputc(']', out);
    } else if (stop->type == STOP_CHARGE) {
        fprintf(out, "(%s +%.1f)", printable(problem->stations[stop->target].id).text, stop->charged);
    } else {
        fputs(stop->type == STOP_RELOAD ? "(reload)" : printable(problem->locations[stop->location].id).text, out);
    }
}

static void print_timetable(FILE *out, const Problem *problem, const PlanRoute *route) {
    TakenBreaks breaks = report_breaks(problem, route);
    for (int s = 0, b = 0; s < route->stop_count; s++) {
        fputs(s ? " > " : "  ", out);
        print_stop(out, problem, &route->stops[s]);
        for (; b < breaks.count && breaks.items[b].after == s; b++)
            fprintf(out, " > (break %s to %s)", report_clock(problem, breaks.items[b].start).text,
                    report_clock(problem, breaks.items[b].end).text);
    }
    fputc('\n', out);
}

static void print_details(FILE *out, const Customer *customer) {
    const OrderTerms *terms = customer->terms;
    if (!terms->detail_count)
        return;
    Buffer line = {0};
    buffer_puts(&line, customer->id);
    for (int d = 0; d < terms->detail_count; d++)
        buffer_printf(&line, "%s%s: %s", d ? "; " : " (", terms->details[d].key, terms->details[d].text);
    text_make_printable(line.bytes);
    fprintf(out, "  %s)\n", line.bytes);
    buffer_free(&line);
}

void summary_print_routes(FILE *out, const Problem *problem, const Plan *plan) {
    Topics topics = report_topics(problem);
    for (int r = 0; r < plan->route_count; r++) {
        const PlanRoute *route = &plan->routes[r];
        fprintf(out, "\nRoute %d: %s, %s to %s, %s\n", r + 1, printable(problem->vehicles[route->vehicle].id).text,
                report_clock(problem, route->stops[0].departure).text,
                report_clock(problem, report_route_end(route)).text, distance_text(problem, route->distance).text);
        print_timetable(out, problem, route);
        print_loads(out, problem, topics, route, 1);
        for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++)
            for (int i = 0; i < stop->customer_count; i++)
                print_details(out, &problem->customers[stop->customers[i]]);
    }
}
