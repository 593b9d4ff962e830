#include "proto/strategies.h"

#include <string.h>

#include "common/base/memory.h"
#include "common/base/text.h"

/* What every strategy needs in order to decide the parts of a plan that are not the order of customers. */
#define FEATURE_OPERATORS                                                                                         \
    {"other-place", 15}, {"close-locker", 5}, {"open-locker", 5}, {"other-vehicle", 2}, {"other-departure", 4}, { \
        "retime", 0.3                                                                                             \
    }

const Strategy STRATEGIES[] = {
    {
        .name = "strings",
        .summary = "many cheap iterations of string removal; works longest at removing vehicles",
        .operators = {{"strings", 100},
                      {"tails", 6},
                      {"station", 4},
                      {"route", 0.5},
                      {"greedy", 100},
                      {"thorough", 1},
                      {"exchange-tails", 0.1},
                      {"place-stations", 0.1},
                      FEATURE_OPERATORS},
        .removed = 11,
        .heat = 2,
        .chill = 0.04,
        .cycle = 1000,
        .fleet_share = 0.5,
    },
    {
        .name = "crossings",
        .summary = "string removal with frequent tail exchange and station placement; suits long routes",
        .operators = {{"strings", 100},
                      {"tails", 20},
                      {"station", 8},
                      {"related", 5},
                      {"route", 0.5},
                      {"greedy", 100},
                      {"thorough", 2},
                      {"exchange-tails", 0.3},
                      {"place-stations", 0.2},
                      FEATURE_OPERATORS},
        .removed = 13,
        .heat = 2,
        .chill = 0.04,
        .cycle = 600,
        .fleet_share = 0.2,
    },
    {
        .name = "classic",
        .summary = "every removal operator, with greedy and regret insertion (after Ropke and Pisinger 2006)",
        .operators = {{"strings", 40},
                      {"related", 30},
                      {"worst", 10},
                      {"random", 10},
                      {"station", 8},
                      {"tails", 8},
                      {"route", 2},
                      {"greedy", 80},
                      {"regret", 20},
                      {"thorough", 2},
                      {"exchange-tails", 0.2},
                      {"place-stations", 0.2},
                      FEATURE_OPERATORS},
        .removed = 15,
        .heat = 1.5,
        .chill = 0.04,
        .cycle = 600,
        .fleet_share = 0.3,
    },
};

const int STRATEGY_COUNT = COUNT_OF(STRATEGIES);

const Strategy *strategy_find(const char *name, Error *error) {
    const char *names[COUNT_OF(STRATEGIES) + 1] = {NULL};
    for (int i = 0; i < STRATEGY_COUNT; i++)
        names[i] = STRATEGIES[i].name;
    int found = find_word(name, names);
    if (found < 0)
        error_add(error, "unknown strategy \"%.80s\"; %s", name, suggest_word(name, names).text);
    return found < 0 ? NULL : &STRATEGIES[found];
}
