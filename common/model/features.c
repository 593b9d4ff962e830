#include "common/model/features.h"

#include "common/base/numeric.h"

const char *const FEATURE_NAMES[] = {"stations",    "lockers",      "options", "traffic",
                                     "mixed fleet", "soft windows", "reloads", NULL};

unsigned problem_features(const Problem *problem) {
    unsigned features = 0;
    int types = 0;
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++) {
        if (vehicle->count == 0)
            continue;
        types++;
        features |= vehicle->electric && problem->station_count ? FEATURE_STATIONS : 0;
        features |= vehicle->reloads ? FEATURE_RELOADS : 0;
    }
    features |= problem->locker_count ? FEATURE_LOCKERS : 0;
    features |= problem->option_count > problem->customer_count ? FEATURE_OPTIONS : 0;
    features |= problem->travel.step_count > 1 ? FEATURE_TRAFFIC : 0;
    features |= types > 1 ? FEATURE_MIXED_FLEET : 0;
    features |= problem->windows == WINDOWS_SOFT ? FEATURE_SOFT_WINDOWS : 0;
    return features;
}

bool problem_is_about_load_alone(const Problem *problem) {
    for (const Option *option = problem->options; option < problem->options + problem->option_count; option++)
        if (option->window.opens > 0 || option->window.closes < INFINITY)
            return false;
    return problem_features(problem) == 0 && !(problem_order_rules(problem) & (RULE_PRIORITIES | RULE_OPTIONAL));
}

unsigned problem_order_rules(const Problem *problem) {
    unsigned rules = problem->load_count > 1 ? RULE_SEVERAL_LOADS : 0;
    for (const Customer *customer = problem->customers; customer < problem->customers + problem->customer_count;
         customer++) {
        const OrderTerms *terms = customer->terms;
        for (int load = 0; load < problem->load_count; load++)
            rules |= terms->pickup[load] > 0 ? RULE_PICKUPS : 0;
        rules |= terms->needs.count || terms->carrier != NONE ? RULE_RESTRICTIONS : 0;
        rules |= terms->priority ? RULE_PRIORITIES : 0;
        rules |= terms->optional ? RULE_OPTIONAL : 0;
    }
    for (int v = 0; v < problem->vehicle_count; v++)
        rules |= problem->vehicles[v].count && problem->vehicles[v].under_way ? RULE_RESTRICTIONS : 0;
    return rules;
}

static double full_loads_of(const Problem *problem, const List *customers, int load) {
    double demand = 0, pickup = 0, capacity = 0;
    for (int c = 0; c < customers->count; c++) {
        const Customer *customer = &problem->customers[customers->items[c]];
        demand += customer->terms->optional ? 0 : customer->demand[load];
        pickup += customer->terms->optional ? 0 : customer->terms->pickup[load];
    }
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++)
        if (vehicle->count)
            capacity = max(capacity, vehicle->reloads ? INFINITY : vehicle->capacity[load]);
    return capacity > 0 ? max(demand, pickup) / (capacity + TOLERANCE) : 0;
}

double problem_full_loads(const Problem *problem, const List *customers) {
    double most = 0;
    for (int load = 0; load < problem->load_count; load++)
        most = max(most, full_loads_of(problem, customers, load));
    return most;
}
