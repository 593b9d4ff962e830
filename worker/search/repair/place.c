#include "worker/search/repair/place.h"

bool site_is_available(const SearchState *state, int site) {
    return !(state->impossible && state->impossible[site]) && limits_room_at(&state->solution.limits, site) > 0;
}

static bool is_wanted(const SearchState *state, int site, SitePreference preference) {
    return site_is_available(state, site) && (preference.site == NONE || (site == preference.site) != preference.avoid);
}

/* False if it has passed over routes that are far away. */
static bool try_routes(SearchState *state, SiteRange sites, SitePreference preference, PositionRule *rule, bool all) {
    bool tried_all = true;
    for (int site = sites.first; site < sites.end; site++) {
        if (!is_wanted(state, site, preference))
            continue;
        tried_all = state_list_routes_for(state, site, all) && tried_all;
        insertion_scan_all(state->inserter, state->solution.routes, &state->nearby, site);
    }
    if (rule)
        insertion_resolve_by(state->inserter, rule);
    else
        insertion_resolve(state->inserter);
    return tried_all;
}

static void try_alone(SearchState *state, SiteRange sites, SitePreference preference, const VehicleType *type) {
    Solution *solution = &state->solution;
    if (!state_may_open(state, type))
        return;
    for (int site = sites.first; site < sites.end; site++)
        if (is_wanted(state, site, preference))
            insertion_try_alone(state->inserter, &solution->empty_routes[type->index], site);
}

/* What the plan's value may still rise by. An emptied route would be worth more than any value. */
static double headroom(const SearchState *state) {
    const Solution *solution = &state->solution;
    bool unlimited =
        state->goal.ceiling == INFINITY || (state->counts_fleet && solution->vehicles < solution->committed.vehicles);
    return unlimited ? INFINITY : state->goal.ceiling - solution_standing(solution).value;
}

static bool find_insertion(SearchState *state, SiteRange sites, SitePreference preference, PositionRule *rule,
                           double limit) {
    const Insertion *insertion = &state->inserter->best;
    insertion_begin(state->inserter, limit);
    if (!try_routes(state, sites, preference, rule, false) && !insertion->route && limit == INFINITY)
        try_routes(state, sites, preference, rule, true);
    if (!insertion->route || (!rule && (!state->counts_fleet || state->workspace->penalties.on))) {
        /* Among equally cheap types none is preferred. */
        int types = state->network->usable_count, first = types > 1 ? random_below(&state->random, types) : 0;
        for (int t = 0; t < types; t++)
            try_alone(state, sites, preference, state->network->ranked_types[(first + t) % types]);
    }
    return insertion->route != NULL;
}

static bool may_stay_out(const SearchState *state) {
    const List *absent = &state->solution.absent;
    if (absent->count <= state->goal.most_absent)
        return true;
    long absences = 0;
    for (int a = 0; a < absent->count && absences < state->goal.absence_limit; a++)
        absences += state->absences[absent->items[a]];
    return absences < state->goal.absence_limit;
}

bool place_customer(SearchState *state, int customer, PositionRule *rule) {
    SiteRange sites = network_sites_of(state->network, customer);
    SitePreference preference = state->preferences[customer];
    const OrderTerms *terms =
        state->network->order_rules & RULE_OPTIONAL ? network_terms(state->network, customer) : NULL;
    bool optional = terms && terms->optional;
    double room = headroom(state), limit = optional && !state->serves_all ? min(room, terms->penalty) : room;
    if (find_insertion(state, sites, preference, rule, limit) ||
        (preference.site != NONE && find_insertion(state, sites, (SitePreference){.site = NONE}, rule, limit))) {
        solution_insert(&state->solution, &state->inserter->best);
        return true;
    }
    if (optional) {
        solution_skip(&state->solution, customer);
        return terms->penalty <= room;
    }
    list_push(&state->solution.absent, customer);
    return may_stay_out(state);
}

bool place_customer_alone(SearchState *state, int customer) {
    const Network *network = state->network;
    insertion_begin(state->inserter, INFINITY);
    try_alone(state, network_sites_of(state->network, customer), state->preferences[customer],
              network->ranked_types[random_below(&state->random, imax(1, network->usable_count))]);
    if (state->inserter->best.route)
        solution_insert(&state->solution, &state->inserter->best);
    return state->inserter->best.route != NULL;
}
