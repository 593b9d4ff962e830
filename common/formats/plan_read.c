#include <string.h>

#include "common/base/file.h"
#include "common/base/text.h"
#include "common/formats/plan_file.h"
#include "common/json/field.h"

static void read_parcels(const Field *entry, const Problem *problem, Stop *stop) {
    Field list = field_member(entry, "customers");
    field_require(entry, "customers", "a list of ids");
    for (int i = 0, count = field_list(&list, MOST_CUSTOMERS); i < count; i++) {
        Field customer = field_item(&list, i);
        *APPEND(stop->customers, stop->customer_count) =
            field_reference(&customer, &problem->customer_ids, "customers");
    }
}

static void read_stop(const Field *entry, const Problem *problem, PlanRoute *route) {
    if (!field_object(entry, WORDS("type", "customer", "option", "locker", "customers", "station", "charged",
                                   "location", "arrival", "start", "departure", "tardiness", "load", "battery")) ||
        !field_require(entry, "type", "\"delivery\", or another type of stop"))
        return;
    Stop *stop = plan_add_stop(route, member_choice(entry, "type", STOP_TYPE_NAMES, STOP_END));
    switch (stop->type) {
    case STOP_START:
        stop->departure =
            member_time(entry, "departure", problem_hour(problem), problem->vehicles[route->vehicle].shift.opens);
        break;
    case STOP_DELIVERY:
        *APPEND(stop->customers, stop->customer_count) =
            member_reference(entry, "customer", &problem->customer_ids, "customers");
        stop->option = member_count(entry, "option", 0);
        break;
    case STOP_LOCKER:
        stop->target = member_reference(entry, "locker", &problem->locker_ids, "lockers");
        read_parcels(entry, problem, stop);
        break;
    case STOP_CHARGE:
        stop->target = member_reference(entry, "station", &problem->station_ids, "stations");
        stop->charged = member_number(entry, "charged", ANY_NUMBER, NAN);
        break;
    case STOP_RELOAD:
    case STOP_END:
        break;
    }
}

static void read_route(const Field *entry, const Problem *problem, Plan *plan) {
    int vehicle =
        field_object(entry, NULL) ? member_reference(entry, "vehicle", &problem->vehicle_ids, "vehicles") : NONE;
    if (vehicle == NONE || !field_require(entry, "stops", "a list of stops"))
        return;
    PlanRoute *route = plan_add_route(plan, vehicle);
    Field stops = field_member(entry, "stops");
    for (int s = 0, count = field_list(&stops, INT_MAX); s < count; s++) {
        Field stop = field_item(&stops, s);
        read_stop(&stop, problem, route);
    }
}

static void read_unassigned(const Field *entry, const Problem *problem, Plan *plan) {
    if (field_object(entry, NULL))
        plan_leave_out(plan, member_reference(entry, "customer", &problem->customer_ids, "customers"),
                       member_choice(entry, "code", REASON_NAMES, REASON_NO_ROOM), member_text(entry, "reason", ""));
}

/* A total may pass the limit that the numbers of a problem have. */
static double read_total(const Field *totals, const char *key) {
    Field total = field_member(totals, key);
    return total.value.kind == JSON_NUMBER ? total.value.number : field_number(&total, ANY_NUMBER, NAN);
}

static void read_claims(const Field *root, Claims *claims) {
    Field totals = field_member(root, "totals");
    field_object(&totals, NULL);
    claims->unassigned = read_total(&totals, "unassigned");
    claims->vehicles = read_total(&totals, "vehicles");
    claims->distance = read_total(&totals, "distance");
    claims->tardiness = read_total(&totals, "tardiness");
    claims->cost = read_total(&totals, "cost");
    claims->complete = member_choice(root, "status", WORDS("partial", "complete"), NONE);
}

static void read_root(const Field *root, const Problem *problem, Plan *plan, Claims *claims) {
    Field format = field_member(root, "format");
    if (strcmp(field_text(&format, PLAN_FORMAT), PLAN_FORMAT) != 0) {
        field_error(&format,
                    "found \"%.80s\", but this version reads plans in \"" PLAN_FORMAT "\"; "
                    "name the problem first and the plan second, or upgrade Ampelago",
                    format.value.text);
        return;
    }
    if (!field_object(root, NULL) || !field_require(root, "routes", "a list of routes"))
        return;
    Field routes = field_member(root, "routes"), unassigned = field_member(root, "unassigned");
    for (int r = 0, count = field_list(&routes, MOST_CUSTOMERS); r < count; r++) {
        Field route = field_item(&routes, r);
        read_route(&route, problem, plan);
    }
    for (int u = 0, count = field_list(&unassigned, MOST_CUSTOMERS); u < count; u++) {
        Field entry = field_item(&unassigned, u);
        read_unassigned(&entry, problem, plan);
    }
    read_claims(root, claims);
}

bool plan_parse_json(const char *text, const char *source, const Problem *problem, Plan *plan, Claims *claims,
                     Error *error) {
    Arena arena = {0};
    Json tree;
    int before = error->count;
    if (json_parse(text, strlen(text), source, &arena, &tree, error)) {
        Field root = field_root(tree, source, error);
        read_root(&root, problem, plan, claims);
    }
    arena_free(&arena);
    return error->count == before;
}

bool plan_read(const char *path, const Problem *problem, Plan *plan, Claims *claims, Error *error) {
    Buffer text = {0};
    if (!file_read_text(path, &text, error))
        return false;
    *claims = (Claims){NAN, NAN, NAN, NAN, NAN, NONE};
    bool ok = json_looks_like(text.bytes) ? plan_parse_json(text.bytes, path, problem, plan, claims, error)
                                          : plan_parse_sol(text.bytes, path, problem, plan, error);
    buffer_free(&text);
    return ok;
}

static void check_claim(const char *key, double claimed, double actual, Violations *violations) {
    if (fabs(claimed - actual) > 1e-4 + 1e-7 * fabs(actual))
        violations_add(violations, "totals.%s says %.12g, but it is %.12g", key, claimed, actual);
}

void plan_check_claims(const Plan *plan, const Claims *claims, Violations *violations) {
    const Score *score = &plan->totals.score;
    if (claims->complete != NONE && claims->complete != (score->unassigned == 0))
        violations_add(violations, "status says otherwise, but the plan is %s", plan_status(plan));
    check_claim("unassigned", claims->unassigned, score->unassigned, violations);
    check_claim("vehicles", claims->vehicles, score->vehicles, violations);
    check_claim("distance", claims->distance, score->distance, violations);
    check_claim("tardiness", claims->tardiness, score->tardiness, violations);
    check_claim("cost", claims->cost, score->cost, violations);
}
