#include "coordinator/cooperation/account.h"

#include "common/formats/plan_file.h"

static void write_settings(const Cooperation *cooperation, JsonWriter *json) {
    const Budget *budget = &cooperation->record->settings.budget;
    json_open_object(json, "settings", ONE_LINE);
    json_number_unless(json, "time", budget->seconds, 0);
    json_number_unless(json, "iterations", (double)budget->iterations, 0);
    json_number_unless(json, "stall", budget->stall, 0);
    json_number(json, "islands", cooperation->island_count);
    json_text(json, "cooperation", COOPERATION_NAMES[cooperation_level(cooperation)]);
    json_text(json, "objective", OBJECTIVE_NAMES[cooperation->network->problem->objective]);
    json_text(json, "recharge", RECHARGE_NAMES[cooperation->network->problem->recharge]);
    json_text(json, "windows", WINDOWS_NAMES[cooperation->network->problem->windows]);
    json_text(json, "rounding", ROUNDING_NAMES[cooperation->network->problem->travel.rounding]);
    json_text(json, "evaluator", network_is_constant_time(cooperation->network) ? "constant-time" : "general");
    json_close(json);
}

static void write_operators(const IslandState *island, JsonWriter *json) {
    json_open_list(json, "operators", MANY_LINES);
    for (int i = 0; i < OPERATOR_COUNT; i++) {
        if (island->counts.tallies[i].calls == 0)
            continue;
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "name", OPERATORS[i].name);
        json_number(json, "calls", (double)island->counts.tallies[i].calls);
        json_number(json, "work", (double)island->counts.tallies[i].work);
        json_number(json, "gains", (double)island->counts.tallies[i].gains);
        json_close(json);
    }
    json_close(json);
}

static void write_island(const Cooperation *cooperation, const IslandState *island, JsonWriter *json) {
    json_open_object(json, NULL, MANY_LINES);
    json_text(json, "strategy", cooperation->portfolio.contenders[island->strategy].name);
    json_text(json, "first_strategy", cooperation->portfolio.contenders[island->first_strategy].name);
    json_text(json, "worker", island->worker);
    json_number(json, "iterations", (double)island->counts.iterations);
    if (island->has_score) {
        json_open_object(json, "best", ONE_LINE);
        score_write_members(&island->score, json);
        json_close(json);
    }
    json_number(json, "best_plans", (double)island->best_plans);
    json_number(json, "rejected_plans", (double)island->rejected_plans);
    json_number(json, "migrants_received", (double)island->migrants);
    json_number(json, "migrants_adopted", (double)island->counts.adoptions);
    json_number(json, "routes_pooled", (double)island->collected_routes);
    json_number(json, "routes_merged", (double)island->merged_routes);
    write_operators(island, json);
    json_close(json);
}

static void write_migrations(const Cooperation *cooperation, JsonWriter *json) {
    double sent = 0, adopted = 0;
    for (int i = 0; i < cooperation->island_count; i++) {
        sent += (double)cooperation->islands[i].migrants;
        adopted += (double)cooperation->islands[i].counts.adoptions;
    }
    json_open_object(json, "migrations", ONE_LINE);
    json_number(json, "sent", sent);
    json_number(json, "adopted", adopted);
    json_close(json);
}

static double thousandths(double number) { return round(number * 1000) / 1000; }

static void write_merges(const Cooperation *cooperation, JsonWriter *json) {
    json_open_object(json, "merges", MANY_LINES);
    json_number(json, "count", cooperation->merging.total);
    json_number(json, "improved", cooperation->merging.improvements);
    json_number(json, "seconds", thousandths(cooperation->merging.seconds));
    json_open_list(json, "runs", MANY_LINES);
    for (int i = 0; i < cooperation->merging.record_count; i++) {
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "began", thousandths(cooperation->merging.records[i].began));
        json_number(json, "ended", thousandths(cooperation->merging.records[i].ended));
        json_number(json, "routes", cooperation->merging.records[i].routes);
        json_bool(json, "improved", cooperation->merging.records[i].improved);
        json_number(json, "gain", cooperation->merging.records[i].gain);
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

/* In lockstep, time is counted in iterations. */
static double busy_share(const Cooperation *cooperation) {
    double had = 0, used = 0;
    for (int i = 0; i < cooperation->island_count; i++) {
        had += cooperation->islands[i].counts.seconds;
        used += cooperation->islands[i].counts.seconds - cooperation->islands[i].counts.waited;
    }
    if (cooperation_is_lockstep(cooperation)) {
        had = (double)cooperation->lockstep_iterations * cooperation->island_count;
        used = (double)cooperation_iterations(cooperation);
    }
    return had > 0 ? min(1, used / had) : 1;
}

typedef struct {
    double count, gain;
} Gain;

static void write_cooperation(const Cooperation *cooperation, JsonWriter *json) {
    Gain selection = {(double)cooperation->selections, cooperation->selection_gain}, crossover = {0};
    for (int i = 0; i < cooperation->island_count; i++) {
        const IslandCounts *counts = &cooperation->islands[i].counts;
        selection = (Gain){selection.count + (double)counts->adoptions, selection.gain + counts->adoption_gain};
        crossover = (Gain){crossover.count + (double)counts->crossovers, crossover.gain + counts->crossover_gain};
    }
    const Gain gains[] = {selection, crossover, {cooperation->merging.improvements, cooperation->merging.gain}};
    json_number(json, "busy", thousandths(busy_share(cooperation)));
    json_number_unless(json, "elapsed_iterations", (double)cooperation->lockstep_iterations, 0);
    json_number(json, "population", population_size(&cooperation->population));
    json_open_object(json, "gains", MANY_LINES);
    for (int i = 0; i < COUNT_OF(gains); i++) {
        json_open_object(json, GAIN_NAMES[i], ONE_LINE);
        json_number(json, "count", gains[i].count);
        json_number(json, "gain", thousandths(gains[i].gain));
        json_close(json);
    }
    json_close(json);
}

static void write_history(const Cooperation *cooperation, JsonWriter *json) {
    json_open_list(json, "history", MANY_LINES);
    for (int i = 0; i < cooperation->best.milestone_count; i++) {
        const Milestone *milestone = &cooperation->best.milestones[i];
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "seconds", thousandths(milestone->seconds));
        json_text(json, "source",
                  milestone->origin == FROM_MERGE         ? "merge"
                  : milestone->origin == FROM_NOWHERE     ? "none"
                  : milestone->origin == FROM_SUBPROBLEMS ? "parts"
                  : milestone->origin == FROM_INITIAL     ? "initial"
                                                          : "island");
        json_number_unless(json, "parts", (double)milestone->subproblems, 0);
        if (milestone->origin >= 0)
            json_number(json, "island", milestone->origin);
        score_write_members(&milestone->score, json);
        json_close(json);
    }
    json_close(json);
}

void account_write_plan(const Cooperation *cooperation, Buffer *out) {
    JsonWriter json = {.out = out};
    json_open_object(&json, NULL, MANY_LINES);
    plan_write_members(cooperation->network->problem, &cooperation->best.plan, &json);
    json_open_object(&json, "search", MANY_LINES);
    json_number(&json, "iterations", (double)cooperation_iterations(cooperation));
    json_number(&json, "seconds", thousandths(cooperation->record->seconds));
    json_number(&json, "seed", (double)cooperation->record->settings.seed);
    write_settings(cooperation, &json);
    json_open_list(&json, "islands", MANY_LINES);
    for (int i = 0; i < cooperation->island_count; i++)
        write_island(cooperation, &cooperation->islands[i], &json);
    json_close(&json);
    json_number(&json, "strategy_switches", cooperation->portfolio.switches);
    json_number_unless(&json, "parts", (double)cooperation->subproblems, 0);
    write_cooperation(cooperation, &json);
    write_migrations(cooperation, &json);
    write_merges(cooperation, &json);
    write_history(cooperation, &json);
    json_close(&json);
    json_close(&json);
}
