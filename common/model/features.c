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
    return problem_features(problem) == 0;
}

double problem_full_loads(const Problem *problem, const List *customers) {
    double demand = 0, capacity = 0;
    for (int c = 0; c < customers->count; c++)
        demand += problem->customers[customers->items[c]].demand;
    for (const Vehicle *vehicle = problem->vehicles; vehicle < problem->vehicles + problem->vehicle_count; vehicle++)
        if (vehicle->count)
            capacity = max(capacity, vehicle->reloads ? INFINITY : vehicle->capacity);
    return capacity > 0 ? demand / (capacity + TOLERANCE) : 0;
}
