#include "proto/settings.h"

#include "proto/strategies.h"

bool settings_check(const Settings *settings, Error *error) {
    if (settings->budget.seconds > MOST_SECONDS || settings->budget.stall > MOST_SECONDS)
        return FAIL(error, "a time may be at most %d seconds", MOST_SECONDS);
    if (settings->budget.iterations > MOST_EXACT_INTEGER || settings->seed > MOST_EXACT_INTEGER)
        return FAIL(error, "the iterations and the seed may be at most %lld", MOST_EXACT_INTEGER);
    if (settings->islands > MOST_ISLANDS || settings->strategies.count > MOST_ISLANDS)
        return FAIL(error, "a job may have at most %d islands and strategies", MOST_ISLANDS);
    for (int i = 0; i < settings->strategies.count; i++)
        if (!strategy_find(settings->strategies.items[i], error))
            return false;
    return true;
}
