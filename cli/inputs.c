#include "cli/inputs.h"

#include <stdio.h>
#include <string.h>

#include "common/base/file.h"
#include "common/formats/plan_file.h"
#include "common/formats/problem_file.h"
#include "common/formats/roads.h"
#include "common/json/field.h"
#include "common/model/features.h"
#include "common/model/slips.h"
#include "common/orders/orders.h"
#include "common/route/refit.h"
#include "proto/strategy.h"

const Flag PROBLEM_FLAGS[] = {
    {"--orders", "FILE", "add the customers of an order list (CSV)", false},
    {"--roads", "FILE", "take distances and durations from a table of OSRM or openrouteservice", false},
    {"--objective", "NAME", "vehicles-distance, distance, tardiness or cost", false},
    {"--recharge", "POLICY", "partial or full", false},
    {"--windows", "KIND", "hard or soft", false},
    {"--rounding", "RULE", "of computed distances: none, nearest or truncate1", false},
    {"--vehicles", "N", "the count of every vehicle type that is not under way", false},
    {"--reload", "TIME", "lets every vehicle type reload, in this time (the problem's unit, or HH:MM)", false},
    {0},
};

const Flag SEARCH_FLAGS[] = {
    {"--time", "T", "the time to take: 0.5s, 30s, 10m, 8h (default: 30s, if there is no other limit)", false},
    {"--iterations", "N", "iterations for each island; as the only limit, it makes a run repeatable", false},
    {"--stall", "T", "stop after this long without a better plan", false},
    {"--islands", "N", "default: the usable cores for solve, a fair share of the pool for submit", false},
    {"--seed", "N", "the master seed (default: 1)", false},
    {"--strategy", "A,B,...", "names or .json files, given to the islands in turn (default: a mix that adapts)", false},
    {"--initial", "PLAN", "start from what still fits of this .json or .sol", false},
    {"--cooperation", "KIND", "full (default), migration (no merging) or none", false},
    {0},
};

static bool override_vehicles(const Arguments *arguments, Problem *problem, Error *error) {
    const char *reload_text = flags_value(arguments, "--reload");
    long long count = NONE;
    double reload = 0;
    if (!flags_integer(arguments, "--vehicles", 0, UNLIMITED, &count, error))
        return false;
    if (reload_text && !parse_clock(reload_text, problem_hour(problem), &reload) &&
        (!parse_number(reload_text, &reload) || range_complaint(reload, NOT_NEGATIVE)))
        return FAIL(error, "--reload %s: give a time of 0 or more, in the problem's unit or as HH:MM", reload_text);
    for (Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        vehicle->count = count == NONE || vehicle->under_way ? vehicle->count : (int)count;
        vehicle->reloads = vehicle->reloads || reload_text;
        vehicle->reload = reload_text ? reload : vehicle->reload;
    }
    return true;
}

static bool override(const Arguments *arguments, Problem *problem, Error *error) {
    int objective = (int)problem->objective, recharge = (int)problem->recharge, windows = (int)problem->windows;
    int rounding = (int)problem->travel.rounding;
    if (!flags_choice(arguments, "--objective", OBJECTIVE_NAMES, &objective, error) ||
        !flags_choice(arguments, "--recharge", RECHARGE_NAMES, &recharge, error) ||
        !flags_choice(arguments, "--windows", WINDOWS_NAMES, &windows, error) ||
        !flags_choice(arguments, "--rounding", ROUNDING_NAMES, &rounding, error))
        return false;
    if (rounding != ROUNDING_NONE && problem->travel.metric == METRIC_MATRIX)
        return FAIL(error, "--rounding applies to computed distances, and this problem has a matrix; leave it out");
    if (objective != OBJECTIVE_COST && problem_order_rules(problem) & RULE_OPTIONAL)
        return FAIL(error,
                    "--objective %s: the problem has customers with a penalty, which is a cost; leave the option out",
                    OBJECTIVE_NAMES[objective]);
    problem->objective = objective;
    problem->recharge = recharge;
    problem->windows = windows;
    problem->travel.rounding = rounding;
    return override_vehicles(arguments, problem, error);
}

static bool add_orders_and_roads(const Arguments *arguments, Problem *problem, bool needs_roads, Error *warnings,
                                 Error *error) {
    const char *orders = flags_value(arguments, "--orders"), *roads = flags_value(arguments, "--roads");
    int known = problem->location_count;
    if (orders && !orders_read(orders, problem, warnings, error))
        return false;
    if (roads)
        return roads_read(roads, problem, warnings, error);
    if (!needs_roads || problem->location_count == known || (!problem->travel.distances && !problem->travel.durations))
        return true;
    return FAIL(error,
                "%s: its coordinates are not in the problem's matrix; name the problem's locations in a column "
                "\"location\", or add --roads with a table of all",
                orders);
}

static Problem *read_problem(const Arguments *arguments, const char *path, bool needs_roads, Error *error) {
    Error warnings = {0}, slips = {0};
    Problem *problem = problem_read(path, error);
    if (!problem || !add_orders_and_roads(arguments, problem, needs_roads, &warnings, error) ||
        !override(arguments, problem, error)) {
        problem_free(problem);
        return NULL;
    }
    slips_find(problem, &slips);
    error_print("warning: ", &warnings);
    error_print(phrase("warning: %s: ", printable(path).text).text, &slips);
    return problem;
}

Problem *inputs_problem(const Arguments *arguments, const char *path, Error *error) {
    return read_problem(arguments, path, true, error);
}

Problem *inputs_locations(const Arguments *arguments, const char *path, Error *error) {
    return read_problem(arguments, path, false, error);
}

/* A plan that is valid as it stands is taken at its word. */
static bool read_initial(const char *path, const Problem *problem, Plan *plan, Error *error) {
    Buffer text = {0};
    Claims claims;
    bool ok = file_read_text(path, &text, error);
    if (ok && !plan_parse_valid(text.bytes, path, problem, plan, &(Error){0})) {
        plan_free(plan);
        ok = plan_parse(text.bytes, path, problem, READ_LOOSELY, plan, &claims, error);
    }
    buffer_free(&text);
    return ok;
}

bool inputs_initial(const Arguments *arguments, const Problem *problem, bool tell, Buffer *start, Error *error) {
    const char *path = flags_value(arguments, "--initial");
    Plan plan = {0};
    bool ok = !path || read_initial(path, problem, &plan, error);
    if (ok && path) {
        Network *network = network_new(problem, DISTANCES_ON_DEMAND);
        refit_plan(network, &plan);
        network_free(network);
        plan_write_json(problem, &plan, NULL, start);
        if (tell)
            fprintf(stderr, "%s still serves %d of %s, on %s\n", printable(path).text,
                    problem->customer_count - plan.unassigned_count - plan.skipped.count,
                    format_count(problem->customer_count, "customer").text,
                    format_count(plan.route_count, "route").text);
    }
    plan_free(&plan);
    return ok;
}

/* Replaces a file's path by its content, which is what travels. */
static bool read_strategy(const char **entry, Arena *arena, Error *error) {
    if (!strchr(*entry, '/') && !strchr(*entry, '.'))
        return true;
    Buffer text = {0};
    Strategy strategy;
    bool ok = file_read_text(*entry, &text, error) && strategy_parse(text.bytes, *entry, &strategy, error);
    if (ok)
        *entry = arena_text(arena, text.bytes, text.size);
    buffer_free(&text);
    return ok;
}

static bool read_strategies(const char *list, Texts *strategies, Arena *arena, Error *error) {
    if (!list)
        return true;
    strategies->items = arena_allocate(arena, strlen(list) + 1, sizeof *strategies->items);
    for (char *rest = arena_text(arena, list, strlen(list)); rest; strategies->count++) {
        strategies->items[strategies->count] = strsep(&rest, ",");
        if (!read_strategy(&strategies->items[strategies->count], arena, error))
            return false;
    }
    return true;
}

bool inputs_settings(const Arguments *arguments, Settings *settings, Arena *arena, Error *error) {
    long long iterations = 0, islands = 0, seed = 1, priority = 0;
    Budget budget = {0};
    if (!flags_duration(arguments, "--time", MOST_SECONDS, &budget.seconds, error) ||
        !flags_duration(arguments, "--stall", MOST_SECONDS, &budget.stall, error) ||
        !flags_integer(arguments, "--iterations", 1, MOST_EXACT_INTEGER, &iterations, error) ||
        !flags_integer(arguments, "--islands", 1, MOST_ISLANDS, &islands, error) ||
        !flags_integer(arguments, "--priority", -MOST_PRIORITY, MOST_PRIORITY, &priority, error) ||
        !flags_integer(arguments, "--seed", 0, MOST_EXACT_INTEGER, &seed, error))
        return false;
    budget.iterations = iterations;
    *settings = (Settings){budget_or_default(budget), (int)islands, seed,
                           .cooperation = flags_value(arguments, "--cooperation"), .priority = (int)priority};
    return read_strategies(flags_value(arguments, "--strategy"), &settings->strategies, arena, error) &&
           settings_check(settings, error);
}
