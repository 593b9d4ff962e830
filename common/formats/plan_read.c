#include <string.h>

#include "common/base/file.h"
#include "common/base/numeric.h"
#include "common/base/text.h"
#include "common/formats/plan_file.h"
#include "common/json/field.h"
#include "common/model/vehicle_order.h"

typedef struct {
    const Problem *problem;
    Reading reading;
    Plan *plan;
} Reader;

static int read_id(const Reader *reader, const Field *field, const Names *ids, const char *list) {
    if (reader->reading == READ_STRICTLY)
        return field_reference(field, ids, list);
    const char *id = field_text(field, NULL);
    return id ? names_find(ids, id) : NONE;
}

static int read_member_id(const Reader *reader, const Field *object, const char *key, const Names *ids,
                          const char *list) {
    Field member = field_member(object, key);
    return field_require(object, key, phrase("an id from \"%s\"", list).text) ? read_id(reader, &member, ids, list)
                                                                              : NONE;
}

/* The stated option, unless another has more in common with the stop. */
static int recognise_option(const Field *entry, const Problem *problem, const Customer *customer, int stated) {
    const Json *location = json_member(&entry->value, "location"), *start = json_member(&entry->value, "start");
    int chosen = 0, most = -1;
    for (int o = 0; o < customer->option_count; o++) {
        const Option *option = &problem->options[customer->first_option + o];
        bool there = option->locker == NONE && location && location->kind == JSON_TEXT &&
                     strcmp(location->text, problem->locations[option->location].id) == 0;
        bool then = there && start && start->kind == JSON_NUMBER && start->number >= option->window.opens &&
                    (start->number <= option->window.closes + TOLERANCE || problem->windows == WINDOWS_SOFT);
        int likeness = 4 * there + 2 * then + (o == stated);
        chosen = likeness > most ? o : chosen;
        most = imax(most, likeness);
    }
    return chosen;
}

static void add_delivery(const Reader *reader, PlanRoute *route, int customer, int option) {
    if (customer == NONE && reader->reading == READ_LOOSELY)
        return;
    Stop *stop = plan_add_stop(route, STOP_DELIVERY);
    *APPEND(stop->customers, stop->customer_count) = customer;
    stop->option = option;
}

static void read_delivery(const Reader *reader, const Field *entry, PlanRoute *route) {
    const Problem *problem = reader->problem;
    int customer = read_member_id(reader, entry, "customer", &problem->customer_ids, "customers");
    int option = member_count(entry, "option", 0);
    if (customer != NONE && reader->reading == READ_LOOSELY)
        option = recognise_option(entry, problem, &problem->customers[customer], option);
    add_delivery(reader, route, customer, option);
}

/* The parcels of a locker that is gone become deliveries. */
static void read_locker_visit(const Reader *reader, const Field *entry, PlanRoute *route) {
    int locker = read_member_id(reader, entry, "locker", &reader->problem->locker_ids, "lockers");
    Field list = field_member(entry, "customers");
    Stop *stop = locker == NONE ? NULL : plan_add_stop(route, STOP_LOCKER);
    field_require(entry, "customers", "a list of ids");
    for (int i = 0, count = field_list(&list, MOST_CUSTOMERS); i < count; i++) {
        Field item = field_item(&list, i);
        int customer = read_id(reader, &item, &reader->problem->customer_ids, "customers");
        if (!stop)
            add_delivery(reader, route, customer, 0);
        else if (customer != NONE)
            *APPEND(stop->customers, stop->customer_count) = customer;
    }
    if (stop)
        stop->target = locker;
}

static void read_charge(const Reader *reader, const Field *entry, PlanRoute *route) {
    int station = read_member_id(reader, entry, "station", &reader->problem->station_ids, "stations");
    double charged = member_number(entry, "charged", ANY_NUMBER, NAN);
    if (station == NONE)
        return;
    Stop *stop = plan_add_stop(route, STOP_CHARGE);
    stop->target = station;
    stop->charged = charged;
}

static void read_stop(const Reader *reader, const Field *entry, PlanRoute *route) {
    const Problem *problem = reader->problem;
    if (!field_object(entry, WORDS("type", "customer", "option", "locker", "customers", "station", "charged",
                                   "location", "arrival", "start", "departure", "tardiness", "load", "battery")) ||
        !field_require(entry, "type", "\"delivery\", or another type of stop"))
        return;
    StopType type = member_choice(entry, "type", STOP_TYPE_NAMES, STOP_END);
    if (type == STOP_START)
        plan_add_stop(route, type)->departure =
            member_time(entry, "departure", problem_hour(problem), problem->vehicles[route->vehicle].shift.opens);
    else if (type == STOP_DELIVERY)
        read_delivery(reader, entry, route);
    else if (type == STOP_LOCKER)
        read_locker_visit(reader, entry, route);
    else if (type == STOP_CHARGE)
        read_charge(reader, entry, route);
    else
        plan_add_stop(route, type);
}

static void read_break(const Reader *reader, const Field *entry, PlanRoute *route) {
    if (!field_object(entry, NULL) ||
        !field_require(entry, "index", "the break's place in its vehicle's list, from 0") ||
        !field_require(entry, "start", "a time"))
        return;
    int index = member_count(entry, "index", 0);
    if (index >= MOST_BREAKS || route->takes_break[index]) {
        field_error(entry, "break %d %s; list each of the vehicle's breaks at most once", index,
                    index >= MOST_BREAKS ? "does not exist" : "is taken twice");
        return;
    }
    route->takes_break[index] = true;
    route->break_starts[index] = member_time(entry, "start", problem_hour(reader->problem), 0);
}

static int largest_type(const Problem *problem) {
    int largest = 0;
    for (int v = 1; v < problem->vehicle_count; v++)
        largest = vehicle_compare(&problem->vehicles[v], &problem->vehicles[largest]) < 0 ? v : largest;
    return largest;
}

static void read_route(const Reader *reader, const Field *entry) {
    if (!field_object(entry, NULL))
        return;
    int vehicle = read_member_id(reader, entry, "vehicle", &reader->problem->vehicle_ids, "vehicles");
    if ((vehicle == NONE && reader->reading == READ_STRICTLY) || !field_require(entry, "stops", "a list of stops"))
        return;
    PlanRoute *route = plan_add_route(reader->plan, vehicle == NONE ? largest_type(reader->problem) : vehicle);
    Field stops = field_member(entry, "stops");
    for (int s = 0, count = field_list(&stops, INT_MAX); s < count; s++) {
        Field stop = field_item(&stops, s);
        read_stop(reader, &stop, route);
    }
    Field breaks = field_member(entry, "breaks");
    for (int b = 0, count = field_list(&breaks, MOST_BREAKS); b < count; b++) {
        Field item = field_item(&breaks, b);
        read_break(reader, &item, route);
    }
}

static void read_unassigned(const Reader *reader, const Field *entry) {
    int customer = field_object(entry, NULL)
                       ? read_member_id(reader, entry, "customer", &reader->problem->customer_ids, "customers")
                       : NONE;
    if (customer != NONE)
        plan_leave_out(reader->plan, customer, member_choice(entry, "code", REASON_NAMES, REASON_NO_ROOM),
                       member_text(entry, "reason", ""));
}

static void read_skipped(const Reader *reader, const Field *root) {
    Field list = field_member(root, "skipped");
    for (int i = 0, count = field_list(&list, MOST_CUSTOMERS); i < count; i++) {
        Field item = field_item(&list, i);
        int customer = read_id(reader, &item, &reader->problem->customer_ids, "customers");
        if (customer != NONE)
            list_append(&reader->plan->skipped, customer);
    }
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
    claims->duration = read_total(&totals, "duration");
    claims->complete = member_choice(root, "status", WORDS("partial", "complete"), NONE);
}

static void read_root(const Reader *reader, const Field *root, Claims *claims) {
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
        read_route(reader, &route);
    }
    for (int u = 0, count = field_list(&unassigned, MOST_CUSTOMERS); u < count; u++) {
        Field entry = field_item(&unassigned, u);
        read_unassigned(reader, &entry);
    }
    read_skipped(reader, root);
    read_claims(root, claims);
}

static bool parse_json(const char *text, const char *source, const Reader *reader, Claims *claims, Error *error) {
    Arena arena = {0};
    Json tree;
    int before = error->count;
    if (json_parse(text, strlen(text), source, &arena, &tree, error)) {
        Field root = field_root(tree, source, error);
        read_root(reader, &root, claims);
    }
    arena_free(&arena);
    return error->count == before;
}

bool plan_parse_json(const char *text, const char *source, const Problem *problem, Reading reading, Plan *plan,
                     Error *error) {
    Claims ignored;
    return parse_json(text, source, &(Reader){problem, reading, plan}, &ignored, error);
}

bool plan_parse(char *text, const char *source, const Problem *problem, Reading reading, Plan *plan, Claims *claims,
                Error *error) {
    *claims = (Claims){NAN, NAN, NAN, NAN, NAN, NAN, NONE};
    return json_looks_like(text) ? parse_json(text, source, &(Reader){problem, reading, plan}, claims, error)
                                 : plan_parse_sol(text, source, problem, reading, plan, error);
}

bool plan_read(const char *path, const Problem *problem, Plan *plan, Claims *claims, Error *error) {
    Buffer text = {0};
    bool ok =
        file_read_text(path, &text, error) && plan_parse(text.bytes, path, problem, READ_STRICTLY, plan, claims, error);
    buffer_free(&text);
    return ok;
}

bool plan_parse_valid(const char *text, const char *source, const Problem *problem, Plan *plan, Error *error) {
    Violations violations = {0};
    bool valid = plan_parse_json(text, source, problem, READ_STRICTLY, plan, error) &&
                 (plan_check(problem, plan, &violations) ||
                  FAIL(error, "%s is not valid for this problem: %s", source, violations.messages[0]));
    violations_free(&violations);
    return valid;
}

/* A coordinator writes this member last, so that a large plan's routes need not be read again. */
Json plan_parse_search(const char *text, Arena *arena) {
    const char *member = strstr(text, "\n  \"search\":");
    Buffer tail = {0};
    Json tree = {0};
    buffer_printf(&tail, "%s%s", member ? "{" : "", member ? member : text);
    json_parse(tail.bytes, tail.size, "", arena, &tree, &(Error){0});
    buffer_free(&tail);
    const Json *search = json_member(&tree, "search");
    return search ? *search : (Json){0};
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
    check_claim("duration", claims->duration, score->duration, violations);
}
