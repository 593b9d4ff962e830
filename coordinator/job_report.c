/* A job's plan file, with the account of how the plan was found. */
#include "common/formats/plan_file.h"
#include "coordinator/job.h"

static void write_settings(const Job *job, JsonWriter *json) {
    const Budget *budget = &job->record.settings.budget;
    json_open_object(json, "settings", ONE_LINE);
    json_number_unless(json, "time", budget->seconds, 0);
    json_number_unless(json, "iterations", (double)budget->iterations, 0);
    json_number_unless(json, "stall", budget->stall, 0);
    json_number(json, "islands", job->seat_count);
    json_text(json, "cooperation", COOPERATION_NAMES[settings_cooperation(&job->record.settings)]);
    json_text(json, "objective", OBJECTIVE_NAMES[job->problem->objective]);
    json_text(json, "recharge", RECHARGE_NAMES[job->problem->recharge]);
    json_text(json, "windows", WINDOWS_NAMES[job->problem->windows]);
    json_text(json, "rounding", ROUNDING_NAMES[job->problem->travel.rounding]);
    json_text(json, "evaluator", job->network->constant ? "constant-time" : "general");
    json_close(json);
}

static void write_operators(const Seat *seat, JsonWriter *json) {
    json_open_list(json, "operators", MANY_LINES);
    for (int i = 0; i < OPERATOR_COUNT; i++) {
        if (seat->tallies[i].calls == 0)
            continue;
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "name", OPERATORS[i].name);
        json_number(json, "calls", (double)seat->tallies[i].calls);
        json_number(json, "work", (double)seat->tallies[i].work);
        json_number(json, "gains", (double)seat->tallies[i].gains);
        json_close(json);
    }
    json_close(json);
}

static void write_island(const Job *job, const Seat *seat, JsonWriter *json) {
    json_open_object(json, NULL, MANY_LINES);
    json_text(json, "strategy", job->portfolio.contenders[seat->contender].name);
    json_text(json, "first_strategy", job->portfolio.contenders[seat->first_contender].name);
    json_text(json, "worker", seat->worker_name);
    json_number(json, "iterations", (double)seat->iterations);
    if (seat->has_score) {
        json_open_object(json, "best", ONE_LINE);
        score_write_members(&seat->score, json);
        json_close(json);
    }
    json_number(json, "best_plans", (double)seat->best_plans);
    json_number(json, "rejected_plans", (double)seat->rejected_plans);
    json_number(json, "migrants_received", (double)seat->migrants);
    json_number(json, "migrants_adopted", (double)seat->adoptions);
    json_number(json, "routes_pooled", (double)seat->routes);
    json_number(json, "routes_merged", (double)seat->merged_routes);
    write_operators(seat, json);
    json_close(json);
}

static void write_migrations(const Job *job, JsonWriter *json) {
    double sent = 0, adopted = 0;
    for (int i = 0; i < job->seat_count; i++) {
        sent += (double)job->seats[i].migrants;
        adopted += (double)job->seats[i].adoptions;
    }
    json_open_object(json, "migrations", ONE_LINE);
    json_number(json, "sent", sent);
    json_number(json, "adopted", adopted);
    json_close(json);
}

static double milliseconds(double seconds) { return round(seconds * 1000) / 1000; }

static void write_merges(const Job *job, JsonWriter *json) {
    json_open_object(json, "merges", MANY_LINES);
    json_number(json, "count", job->merge_total);
    json_number(json, "improved", job->merge_improvements);
    json_open_list(json, "runs", MANY_LINES);
    for (int i = 0; i < job->merge_count; i++) {
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "began", milliseconds(job->merges[i].began));
        json_number(json, "ended", milliseconds(job->merges[i].ended));
        json_number(json, "routes", job->merges[i].routes);
        json_bool(json, "improved", job->merges[i].improved);
        json_number(json, "gain", job->merges[i].gain);
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

static void write_history(const Job *job, JsonWriter *json) {
    json_open_list(json, "history", MANY_LINES);
    for (int i = 0; i < job->milestone_count; i++) {
        const Milestone *milestone = &job->milestones[i];
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "seconds", milliseconds(milestone->seconds));
        json_text(json, "source",
                  milestone->origin == FROM_MERGE     ? "merge"
                  : milestone->origin == FROM_NOWHERE ? "none"
                  : milestone->origin == FROM_PARTS   ? "parts"
                  : milestone->origin == FROM_INITIAL ? "initial"
                                                      : "island");
        json_number_unless(json, "parts", (double)milestone->parts, 0);
        if (milestone->origin >= 0)
            json_number(json, "island", milestone->origin);
        score_write_members(&milestone->score, json);
        json_close(json);
    }
    json_close(json);
}

void job_write_plan(const Job *job, Buffer *out) {
    JsonWriter json = {.out = out};
    json_open_object(&json, NULL, MANY_LINES);
    plan_write_members(job->problem, &job->best, &json);
    json_open_object(&json, "search", MANY_LINES);
    json_number(&json, "iterations", (double)job_iterations(job));
    json_number(&json, "seconds", milliseconds(job->record.seconds));
    json_number(&json, "seed", (double)job->record.settings.seed);
    write_settings(job, &json);
    json_open_list(&json, "islands", MANY_LINES);
    for (int i = 0; i < job->seat_count; i++)
        write_island(job, &job->seats[i], &json);
    json_close(&json);
    json_number(&json, "strategy_switches", job->portfolio.switches);
    json_number_unless(&json, "parts", (double)job->parts, 0);
    write_migrations(job, &json);
    write_merges(job, &json);
    write_history(job, &json);
    json_close(&json);
    json_close(&json);
}
