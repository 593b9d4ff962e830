#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"
#include "common/base/text.h"
#include "common/formats/lines.h"
#include "common/formats/plan_file.h"
#include "common/formats/vrplib_fleet.h"
#include "common/model/features.h"
#include "common/route/rebuild.h"
#include "common/route/schedule.h"

/* PyVRP counts lines, so an idle vehicle gets an empty route. The cap keeps a huge --vehicles from filling the disk. */
enum { LAST_EMPTY_ROUTE = 100000 };

/* Whether "Route #k" is vehicle k. */
static bool numbers_vehicles(const Problem *problem) {
    return problem->vehicle_count > 1 && vrplib_is_dialect(problem);
}

/* The dialect numbers its nodes from 0, and the depots come first. */
static int first_customer_number(const Problem *problem) {
    if (!vrplib_is_dialect(problem))
        return 1;
    int first = problem->location_count;
    for (int o = 0; o < problem->option_count; o++)
        first = imin(first, problem->options[o].location);
    return imax(first, 1);
}

static void write_route(const PlanRoute *route, long long number, int first_customer, Buffer *out) {
    buffer_printf(out, "Route #%lld:", number);
    for (const Stop *stop = route->stops; stop < route->stops + route->stop_count; stop++)
        for (int i = 0; i < stop->customer_count; i++)
            buffer_printf(out, " %d", stop->customers[i] + first_customer);
    buffer_puts(out, "\n");
}

static void write_routes_by_vehicle(const Problem *problem, const Plan *plan, int first_customer, Buffer *out) {
    long long first_of_type = 1, next = 1;
    for (int v = 0; v < problem->vehicle_count; first_of_type += problem->vehicles[v++].count) {
        for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++) {
            if (route->vehicle != v)
                continue;
            for (; next < first_of_type && next <= LAST_EMPTY_ROUTE; next++)
                buffer_printf(out, "Route #%lld:\n", next);
            next = next < first_of_type ? first_of_type : next;
            write_route(route, next++, first_customer, out);
        }
    }
}

void plan_write_sol(const Problem *problem, const Plan *plan, Buffer *out) {
    int first_customer = first_customer_number(problem);
    if (numbers_vehicles(problem))
        write_routes_by_vehicle(problem, plan, first_customer, out);
    else
        for (int r = 0; r < plan->route_count; r++)
            write_route(&plan->routes[r], r + 1, first_customer, out);
    const Score *score = &plan->totals.score;
    buffer_printf(out, "Cost %.12g\n", problem->objective == OBJECTIVE_COST ? score->cost : score->distance);
}

const char *plan_sol_loses(const Problem *problem, const Plan *plan) {
    if (plan->route_count && problem_features(problem) & FEATURE_MIXED_FLEET && !numbers_vehicles(problem))
        return "vehicle types";
    if (problem->option_count > problem->customer_count)
        return "the choice of delivery places";
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
        for (int s = 0; s < route->stop_count; s++)
            if (route->stops[s].type == STOP_CHARGE || route->stops[s].type == STOP_RELOAD)
                return route->stops[s].type == STOP_CHARGE ? "charging stops" : "reloads";
    for (const PlanRoute *route = plan->routes; route < plan->routes + plan->route_count; route++)
        for (int b = 0; b < MOST_BREAKS; b++)
            if (route->takes_break[b])
                return "breaks";
    return plan->route_count && problem->travel.step_count > 1 ? "departure times" : NULL;
}

typedef struct {
    const Problem *problem;
    Reading reading;
    int first_customer;
    bool numbers_vehicles;
    Tours orders;
    List types;     /* of each order, or NONE if it is to be chosen */
    Names vehicles; /* the numbers of those that have a route */
    Arena texts;
} Reader;

/* The type of the vehicle that "Route #7" names, or NONE. */
static int take_vehicle(Reader *reader, const Lines *lines, const char *label) {
    const Problem *problem = reader->problem;
    long long number = strtoll(label + strcspn(label, "-0123456789"), NULL, 10), fleet = 0;
    int type = NONE;
    for (int v = 0; v < problem->vehicle_count; fleet += problem->vehicles[v++].count)
        if (number > fleet && number <= fleet + problem->vehicles[v].count)
            type = v;
    if (type != NONE && names_add(&reader->vehicles, arena_copy(&reader->texts, phrase("%lld", number).text)))
        return type;
    if (reader->reading == READ_STRICTLY && type == NONE)
        lines_fail(lines, "\"%.40s\" names no vehicle; give the route its vehicle's number, from 1 to %lld", label,
                   fleet);
    else if (reader->reading == READ_STRICTLY)
        lines_fail(lines, "vehicle %lld has a route already; give this one the number of another vehicle", number);
    return NONE;
}

/* "Route #1: 12 7 3". Adds the customers as a Tour of their indices. */
static bool read_route(Reader *reader, Lines *lines) {
    char *label = lines->line, *colon = strchr(label, ':');
    if (!colon)
        return lines_fail(lines, "write a route as \"Route #1: 12 7 3\"");
    *colon = '\0';
    lines->line = colon + 1 + strspn(colon + 1, " \t");
    int *customers = NULL, count = 0, number = 0;
    int all = reader->problem->customer_count, first = reader->first_customer, last = first + all - 1;
    bool ok = true;
    while (ok && *lines->line && (ok = lines_count(lines, "customer", &number))) {
        bool fits = number >= first && number <= last && count < all;
        if (!fits && reader->reading == READ_STRICTLY)
            ok = lines_fail(lines, "customer %d does not fit; the problem's are numbered from %d to %d", number, first,
                            last);
        else if (fits)
            *APPEND(customers, count) = number - first;
    }
    if (ok && count) {
        int type = reader->numbers_vehicles ? take_vehicle(reader, lines, label) : NONE;
        ok = type != NONE || !reader->numbers_vehicles || reader->reading == READ_LOOSELY;
        tours_add(&reader->orders, (Tour){.sites = customers, .size = count});
        list_append(&reader->types, type);
    }
    free(customers);
    return ok;
}

static void rebuild_plan(const Reader *reader, Plan *plan) {
    Network *network = network_new(reader->problem, DISTANCES_ON_DEMAND);
    Tours rebuilt = rebuild_tours(network, &reader->orders), tours = {0};
    int *sites = allocate((size_t)network->most_stops, sizeof *sites);
    for (int t = 0; t < reader->types.count; t++) {
        const Tour *tour = &rebuilt.items[t];
        int type = reader->types.items[t];
        tours_add(&tours, type == NONE ? *tour : tour_for_type(network, tour, &network->types[type], sites));
    }
    schedule_plan(network, &tours, DEPARTURES_TO_SETTLE, plan);
    free(sites);
    tours_free(&tours);
    tours_free(&rebuilt);
    network_free(network);
}

bool plan_parse_sol(char *text, const char *source, const Problem *problem, Reading reading, Plan *plan, Error *error) {
    Lines lines = lines_open(text, source, error);
    Reader reader = {problem, reading, first_customer_number(problem), .numbers_vehicles = numbers_vehicles(problem)};
    bool ok = true, recognised = false;
    while (ok && lines_next(&lines)) {
        bool route = strncasecmp(lines.line, "Route", 5) == 0;
        recognised = recognised || route || strncasecmp(lines.line, "Cost", 4) == 0;
        /* Other lines that start with a word are remarks, such as the cost or the running time. */
        if (route || isdigit((unsigned char)lines.line[0]))
            ok = read_route(&reader, &lines);
    }
    ok = ok && (recognised || FAIL(error, "%s:1: this is no plan; give a plan file (JSON) or a .sol", source));
    if (ok)
        rebuild_plan(&reader, plan);
    tours_free(&reader.orders);
    free(reader.types.items);
    names_free(&reader.vehicles);
    arena_free(&reader.texts);
    return ok;
}
