#include "proto/settings.h"

#include <math.h>

#include "common/base/numeric.h"
#include "common/base/text.h"
#include "proto/strategy.h"

const char *const COOPERATION_NAMES[] = {"full", "migration", "none", NULL};

/* A span's share of the stall. */
#define STALL_SPAN 0.45

double budget_used(const Budget *budget, double seconds, double iterations) {
    return max(budget->seconds > 0 ? seconds / budget->seconds : 0,
               budget->iterations ? iterations / (double)budget->iterations : 0);
}

double budget_span(const Budget *budget) {
    double span = STALL_SPAN * budget->stall;
    if (span == 0)
        return budget->seconds;
    return budget->seconds > 0 ? budget->seconds / ceil(budget->seconds / span) : span;
}

double budget_progress(const Budget *budget, double seconds, double iterations) {
    double span = budget_span(budget);
    if (span == budget->seconds)
        return budget_used(budget, seconds, iterations);
    return max(fmod(seconds, span) / span, budget_used(budget, 0, iterations));
}

CooperationLevel settings_cooperation(const Settings *settings) {
    return settings->cooperation ? find_word(settings->cooperation, COOPERATION_NAMES) : COOPERATION_FULL;
}

Settings settings_copy(const Settings *settings, Arena *arena) {
    Settings copy = *settings;
    copy.cooperation = arena_copy(arena, settings->cooperation);
    copy.strategies.items = arena_allocate(arena, (size_t)settings->strategies.count, sizeof(char *));
    for (int i = 0; i < settings->strategies.count; i++)
        copy.strategies.items[i] = arena_copy(arena, settings->strategies.items[i]);
    return copy;
}

bool settings_check(const Settings *settings, Error *error) {
    Strategy strategy;
    if (settings->cooperation && find_word(settings->cooperation, COOPERATION_NAMES) < 0)
        return FAIL(error, "unknown cooperation \"%.40s\"; %s", settings->cooperation,
                    suggest_word(settings->cooperation, COOPERATION_NAMES).text);
    if (settings->budget.seconds > MOST_SECONDS || settings->budget.stall > MOST_SECONDS)
        return FAIL(error, "a time may be at most %d seconds", MOST_SECONDS);
    if (settings->budget.iterations > MOST_EXACT_INTEGER || settings->seed > MOST_EXACT_INTEGER)
        return FAIL(error, "the iterations and the seed may be at most %lld", MOST_EXACT_INTEGER);
    if (settings->islands > MOST_ISLANDS || settings->strategies.count > MOST_ISLANDS)
        return FAIL(error, "a job may have at most %d islands and strategies", MOST_ISLANDS);
    if (settings->priority < -MOST_PRIORITY || settings->priority > MOST_PRIORITY)
        return FAIL(error, "a priority must be from %d to %d", -MOST_PRIORITY, MOST_PRIORITY);
    for (int i = 0; i < settings->strategies.count; i++)
        if (!strategy_load(settings->strategies.items[i], &strategy, error))
            return false;
    return true;
}
