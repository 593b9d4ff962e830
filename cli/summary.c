#include "cli/summary.h"

#include <string.h>

#include "common/formats/plan_file.h"
#include "common/json/field.h"
#include "common/report/report.h"

enum { MOST_UNASSIGNED_SHOWN = 10 };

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
        text = phrase("%s, cost %.2f", text.text, score->cost);
    return score->unassigned ? phrase("%s, %d unassigned", text.text, score->unassigned) : text;
}

Phrase summary_count(double count) {
    return count < 1e4   ? phrase("%.0f", count)
           : count < 1e6 ? phrase("%.0f k", count / 1e3)
                         : phrase("%.1f M", count / 1e6);
}

static void print_details(FILE *out, const Problem *problem, const Totals *totals) {
    fprintf(out, "  %d of %s served", problem->customer_count - totals->score.unassigned - totals->skipped,
            format_count(problem->customer_count, "customer").text);
    if (totals->late)
        fprintf(out, ", %d late", totals->late);
    if (totals->energy > 0)
        fprintf(out, "; energy %.1f, with %s", totals->energy, format_count(totals->charges, "station visit").text);
    if (totals->utilisation > 0)
        fprintf(out, "; %.0f%% of the load capacity used", 100 * totals->utilisation);
    for (int kind = 0, shown = 0; kind < COST_KINDS; kind++)
        if (totals->costs[kind] > 0)
            fprintf(out, "%s%s %.2f", shown++ ? ", " : "\n  cost: ", COST_KIND_NAMES[kind], totals->costs[kind]);
    fputc('\n', out);
}

void summary_print(FILE *out, const Problem *problem, const Plan *plan) {
    fprintf(out, "%s: %s plan, %s\n", printable(problem->name).text, plan_status(plan),
            summary_score(problem, &plan->totals.score).text);
    print_details(out, problem, &plan->totals);
    for (int u = 0; u < plan->unassigned_count && u < MOST_UNASSIGNED_SHOWN; u++) {
        const Unassigned *entry = &plan->unassigned[u];
        fprintf(out, "  unassigned: %s (%s) %s\n", printable(problem->customers[entry->customer].id).text,
                REASON_NAMES[entry->code], printable(entry->reason).text);
    }
    if (plan->unassigned_count > MOST_UNASSIGNED_SHOWN)
        fprintf(out, "  and %d more; a .json plan lists them all\n", plan->unassigned_count - MOST_UNASSIGNED_SHOWN);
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

void summary_print_routes(FILE *out, const Problem *problem, const Plan *plan) {
    for (int r = 0; r < plan->route_count; r++) {
        const PlanRoute *route = &plan->routes[r];
        fprintf(out, "\nRoute %d: %s, %s to %s, %s\n  ", r + 1, printable(problem->vehicles[route->vehicle].id).text,
                report_clock(problem, route->stops[0].departure).text,
                report_clock(problem, route->stops[route->stop_count - 1].departure).text,
                distance_text(problem, route->distance).text);
        for (int s = 0; s < route->stop_count; s++) {
            fputs(s ? " > " : "", out);
            print_stop(out, problem, &route->stops[s]);
        }
        fputc('\n', out);
    }
}
