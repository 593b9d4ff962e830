#include "tests/support/problems.h"

#include <stdlib.h>

#include "common/formats/problem_file.h"
#include "common/route/schedule.h"
#include "tests/support/harness.h"

char *requote(const char *text) {
    char *copy = duplicate(text, strlen(text) + 1, 1);
    for (char *at = copy; (at = strchr(at, '\''));)
        *at = '"';
    return copy;
}

Problem *problem_from(const char *text) {
    char *json = requote(text);
    Error error = {0};
    Problem *problem = problem_parse(json, strlen(json), "test", &error);
    free(json);
    if (!problem)
        give_up(error.text, __FILE__, __LINE__);
    return problem;
}

Problem *line_problem(const char *members) {
    Buffer text = {0};
    buffer_printf(&text, "{%s, 'locations': [", members);
    for (int x = -30; x <= 90; x += 10)
        buffer_printf(&text, "{'id': '%d', 'x': %d, 'y': 0}%s", x, x, x < 90 ? ", " : "]");
    buffer_puts(&text, strstr(members, "'travel'") ? "}" : ", 'travel': {'metric': 'euclidean', 'speed': 60}}");
    Problem *problem = problem_from(text.bytes);
    buffer_free(&text);
    return problem;
}

Network *line_network(const char *members) { return network_new(line_problem(members), DISTANCES_IN_TABLE); }

void line_network_free(Network *network) {
    problem_free((Problem *)network->problem);
    network_free(network);
}

static int site_named(const Network *network, char *name) {
    const Problem *problem = network->problem;
    const char *id = strsep(&name, "/");
    int customer = names_find(&problem->customer_ids, id), station = names_find(&problem->station_ids, id);
    if (customer != NONE)
        return problem->customers[customer].first_option + (name ? name[0] - '0' : 0);
    REQUIRE(station != NONE || strcmp(id, "reload") == 0);
    return station != NONE ? network->first_station + station : network->types->reload;
}

Tour tour_of(const Network *network, const char *stops, int *sites) {
    Phrase copy = phrase("%s", stops);
    Tour tour = {sites, 0, network->types->vehicle->shift.opens};
    sites[tour.size++] = network->types->start;
    for (char *rest = copy.text, *name; (name = strsep(&rest, " "));)
        if (*name)
            sites[tour.size++] = site_named(network, name);
    sites[tour.size++] = network->types->end;
    return tour;
}

Tours tours_of(const Network *network, const char *routes) {
    Phrase copy = phrase("%s", routes);
    Tours tours = {0};
    int sites[sizeof copy.text];
    for (char *rest = copy.text; rest && *rest;)
        tours_add(&tours, tour_of(network, strsep(&rest, "|"), sites));
    return tours;
}

bool plan_of(const Network *network, const Tours *tours, Plan *plan) {
    Violations violations = {0};
    *plan = (Plan){0};
    schedule_plan(network, tours, DEPARTURES_TO_SETTLE, plan);
    bool valid = plan_check(network->problem, plan, &violations);
    violations_free(&violations);
    return valid;
}
