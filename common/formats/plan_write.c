#include "common/formats/plan_file.h"

void score_write_members(const Score *score, JsonWriter *json) {
    json_number(json, "unassigned", score->unassigned);
    json_number(json, "vehicles", score->vehicles);
    json_number(json, "distance", score->distance);
    json_number(json, "tardiness", score->tardiness);
    json_number(json, "cost", score->cost);
}

void plan_write_totals(const Totals *totals, JsonWriter *json) {
    json_open_object(json, "totals", MANY_LINES);
    score_write_members(&totals->score, json);
    json_number(json, "duration", totals->score.duration);
    json_number(json, "waiting", totals->waiting);
    json_number_unless(json, "skipped", totals->skipped, 0);
    json_number(json, "energy", totals->energy);
    json_number(json, "charges", totals->charges);
    json_number(json, "swaps", totals->swaps);
    json_number(json, "late", totals->late);
    json_number(json, "utilisation", totals->utilisation);
    json_open_object(json, "costs", ONE_LINE);
    for (int kind = 0; kind < COST_KINDS; kind++)
        json_number(json, COST_KIND_NAMES[kind], totals->costs[kind]);
    json_close(json);
    json_close(json);
}

const char *const GAIN_NAMES[] = {"selection", "crossover", "merging", NULL};

static void write_decisions(const Problem *problem, const Stop *stop, JsonWriter *json) {
    if (stop->type == STOP_DELIVERY) {
        json_text(json, "customer", problem->customers[stop->customers[0]].id);
        json_number(json, "option", stop->option);
    } else if (stop->type == STOP_LOCKER) {
        json_text(json, "locker", problem->lockers[stop->target].id);
        json_open_list(json, "customers", ONE_LINE);
        for (int i = 0; i < stop->customer_count; i++)
            json_text(json, NULL, problem->customers[stop->customers[i]].id);
        json_close(json);
    } else if (stop->type == STOP_CHARGE) {
        json_text(json, "station", problem->stations[stop->target].id);
        json_number(json, "charged", stop->charged);
    }
}

static void write_breaks(const PlanRoute *route, const Vehicle *vehicle, JsonWriter *json) {
    if (!vehicle->break_count)
        return;
    json_open_list(json, "breaks", ONE_LINE);
    for (int b = 0; b < vehicle->break_count; b++) {
        if (!route->takes_break[b])
            continue;
        json_open_object(json, NULL, ONE_LINE);
        json_number(json, "index", b);
        json_number(json, "start", route->break_starts[b]);
        json_close(json);
    }
    json_close(json);
}

static void write_load(const Problem *problem, const Stop *stop, JsonWriter *json) {
    if (!stop->loads) {
        json_number(json, "load", stop->load);
        return;
    }
    json_open_list(json, "load", ONE_LINE);
    for (int load = 0; load < problem->load_count; load++)
        json_number(json, NULL, stop->loads[load]);
    json_close(json);
}

static void write_route(const Problem *problem, const PlanRoute *route, JsonWriter *json) {
    const Vehicle *vehicle = &problem->vehicles[route->vehicle];
    json_open_object(json, NULL, MANY_LINES);
    json_text(json, "vehicle", vehicle->id);
    json_number(json, "distance", route->distance);
    json_number(json, "duration", route->duration);
    write_breaks(route, vehicle, json);
    json_open_list(json, "stops", MANY_LINES);
    for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++) {
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "type", STOP_TYPE_NAMES[stop->type]);
        write_decisions(problem, stop, json);
        json_text(json, "location", problem->locations[stop->location].id);
        json_number(json, "arrival", stop->arrival);
        json_number(json, "start", stop->start);
        json_number(json, "departure", stop->departure);
        json_number_unless(json, "tardiness", stop->tardiness, 0);
        write_load(problem, stop, json);
        if (vehicle->electric)
            json_number(json, "battery", stop->battery);
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

void plan_write_members(const Problem *problem, const Plan *plan, JsonWriter *json) {
    json_text(json, "format", PLAN_FORMAT);
    json_text(json, "problem", problem->name);
    json_text(json, "status", plan_status(plan));
    plan_write_totals(&plan->totals, json);
    json_open_list(json, "routes", MANY_LINES);
    for (int r = 0; r < plan->route_count; r++)
        write_route(problem, &plan->routes[r], json);
    json_close(json);
    json_open_list(json, "unassigned", MANY_LINES);
    for (const Unassigned *entry = plan->unassigned; entry < plan->unassigned + plan->unassigned_count; entry++) {
        json_open_object(json, NULL, ONE_LINE);
        json_text(json, "customer", problem->customers[entry->customer].id);
        json_text(json, "code", REASON_NAMES[entry->code]);
        json_text(json, "reason", entry->reason);
        json_close(json);
    }
    json_close(json);
    if (!plan->skipped.count)
        return;
    json_open_list(json, "skipped", ONE_LINE);
    for (int i = 0; i < plan->skipped.count; i++)
        json_text(json, NULL, problem->customers[plan->skipped.items[i]].id);
    json_close(json);
}

void plan_write_json(const Problem *problem, const Plan *plan, const Json *search, Buffer *out) {
    JsonWriter json = {.out = out};
    json_open_object(&json, NULL, MANY_LINES);
    plan_write_members(problem, plan, &json);
    if (search && search->kind == JSON_OBJECT)
        json_copy(&json, "search", search);
    json_close(&json);
}
