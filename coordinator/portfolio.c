#include "coordinator/portfolio.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"

/* Two strategies that do well on nearly everything take three islands in four. The others bring different routes. */
enum { WORKHORSES = 2 };

enum { ISLANDS_A_SPECIALIST = 4, ISLANDS_A_SWITCH = 8 };

#define MEMORY 0.6
/* A strategy takes an island from one that contributes this many times less. */
#define CLEAR_LEAD 3.0

static Strategy load(const char *definition) {
    Strategy strategy;
    strategy_load(definition, &strategy, &(Error){0});
    return strategy;
}

static void add(Portfolio *portfolio, const char *definition) {
    Contender *contender = APPEND(portfolio->contenders, portfolio->count);
    Strategy strategy = load(definition);
    contender->definition = definition;
    memcpy(contender->name, strategy.name, sizeof contender->name);
}

void portfolio_init(Portfolio *portfolio, Texts chosen, const Problem *problem, bool divided) {
    *portfolio = (Portfolio){.adapts = chosen.count == 0 && !divided};
    for (int i = 0; i < chosen.count; i++)
        add(portfolio, chosen.items[i]);
    if (chosen.count)
        return;
    add(portfolio, "strings");
    if (divided)
        return;
    /* On the smallest fleet that can serve everyone, feasible plans lie far apart. */
    add(portfolio, problem->objective == OBJECTIVE_VEHICLES_DISTANCE ? "overdraft" : "crossings");
    for (const char *const *name = BUILT_IN_NAMES; *name; name++)
        if (load(*name).suits & problem_features(problem))
            add(portfolio, *name);
    add(portfolio, "classic");
}

void portfolio_free(Portfolio *portfolio) { free(portfolio->contenders); }

int portfolio_first(const Portfolio *portfolio, int island) {
    int workhorses = WORKHORSES, specialists = (island + 1) / ISLANDS_A_SPECIALIST;
    if (!portfolio->adapts)
        return island % portfolio->count;
    if ((island + 2) % ISLANDS_A_SPECIALIST == 0)
        return workhorses + specialists % (portfolio->count - workhorses);
    return (island - (island + 2) / ISLANDS_A_SPECIALIST) % workhorses;
}

int portfolio_find(const Portfolio *portfolio, const char *name, int usual) {
    for (int step = 0; step < portfolio->count; step++)
        if (strcmp(portfolio->contenders[(usual + step) % portfolio->count].name, name) == 0)
            return (usual + step) % portfolio->count;
    return usual;
}

/* A little credit for nothing keeps chance from counting as a lead. */
static double merit(const Contender *contender) { return (contender->credit + 1.5) / contender->service; }

void portfolio_review(Portfolio *portfolio, Follower *followers, int count) {
    /* At first any strategy improves the plan all the time. */
    if (!portfolio->adapts || portfolio->reviews++ == 0)
        return;
    for (int c = 0; c < portfolio->count; c++) {
        portfolio->contenders[c].credit *= MEMORY;
        portfolio->contenders[c].service *= MEMORY;
    }
    for (int i = 0; i < count; i++) {
        portfolio->contenders[followers[i].contender].credit += followers[i].contribution;
        portfolio->contenders[followers[i].contender].service++;
    }
    int leader = followers[0].contender;
    for (int i = 0; i < count; i++)
        if (merit(&portfolio->contenders[followers[i].contender]) > merit(&portfolio->contenders[leader]))
            leader = followers[i].contender;
    for (int left = imax(1, count / ISLANDS_A_SWITCH); left > 0; left--) {
        Follower *laggard = NULL;
        double lowest = merit(&portfolio->contenders[leader]) / CLEAR_LEAD;
        for (Follower *follower = followers; follower < followers + count; follower++) {
            if (!follower->pinned && merit(&portfolio->contenders[follower->contender]) < lowest) {
                lowest = merit(&portfolio->contenders[follower->contender]);
                laggard = follower;
            }
        }
        if (!laggard)
            return;
        laggard->contender = leader;
        portfolio->switches++;
    }
}
