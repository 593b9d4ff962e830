#include "tests/support/one_operator.h"

#include <stdlib.h>

#include "tests/support/harness.h"
#include "tests/support/problems.h"

SearchState *state_with(const char *members, const char *routes, bool penalised) {
    Network *network = line_network(members);
    SearchState *state = state_new(network, NULL, 1);
    Tours tours = tours_of(network, routes);
    state->workspace->penalties = (Penalties){penalised, {10, 10, 10}};
    solution_load(&state->solution, &tours);
    tours_free(&tours);
    return state;
}

void state_done(SearchState *state) {
    Network *network = (Network *)state->network;
    state_free(state);
    line_network_free(network);
}

OperatorUse use_of(OperatorKind kind, const char *entry) {
    static const char *const FRAMES[][2] = {
        {"'start': ", ", 'stages': [{'destroy': ['random']}]"},
        {"'stages': [{'destroy': [", "]}]"},
        {"'stages': [{'destroy': ['random'], 'repair': [", "]}]"},
        {"'stages': [{'destroy': ['random'], 'moves': [", "]}]"},
    };
    char *text = requote(phrase("{'name': 'test', %s%s%s}", FRAMES[kind][0], entry, FRAMES[kind][1]).text);
    Strategy strategy;
    Error error = {0};
    if (!strategy_load(text, &strategy, &error))
        give_up(error.text, __FILE__, __LINE__);
    free(text);
    return kind == OPERATOR_START ? strategy.start : strategy.stages[0].uses[kind].items[0];
}

static Phrase stop_text(const Network *network, int index) {
    const Site *site = &network->sites[index];
    if (site->customer == NONE)
        return phrase("%s", site_is_station(site) ? network->problem->stations[site->facility].id : "reload");
    const Customer *customer = &network->problem->customers[site->customer];
    return index == customer->first_option ? phrase("%s", customer->id)
                                           : phrase("%s/%d", customer->id, index - customer->first_option);
}

static int compare_phrases(const void *a, const void *b) {
    return strcmp(((const Phrase *)a)->text, ((const Phrase *)b)->text);
}

Phrase routes_text(const SearchState *state) {
    Phrase routes[16] = {{""}}, all = {""};
    int count = 0;
    for (int r = 0; r < state->solution.route_count; r++) {
        const Route *route = &state->solution.routes[r];
        for (int i = 1; i < route->size - 1; i++)
            routes[count] = phrase("%s%s%s", routes[count].text, i > 1 ? " " : "",
                                   stop_text(state->network, route->visits[i].site).text);
        count += route->customers > 0;
    }
    qsort(routes, (size_t)count, sizeof *routes, compare_phrases);
    for (int r = 0; r < count; r++)
        all = phrase("%s%s%s", all.text, r ? "|" : "", routes[r].text);
    return all;
}
