#include "coordinator/cooperation/portfolio.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/numeric.h"

/* This file's constants were set by judgement, not tuned. */

/* Two strategies that do well on nearly everything take three islands in four. The others bring different routes. */
enum { GENERALISTS = 2 };

enum { ISLANDS_A_SPECIALIST = 4, ISLANDS_A_SWITCH = 8 };

/* In a pool of so many, every strategy keeps an island, and so can show that it pays later in the search. */
enum { ISLANDS_TO_KEEP_A_MIX = 8 };

/* How much of its credit and effort a strategy keeps from one review to the next. */
#define MEMORY 0.6
/* Best plans are few, so only a wide lead in them is clear. The improvements within subproblems are many. */
#define CLEAR_LEAD 3.0
#define CLEAR_LEAD_IF_DIVIDED 1.25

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

/* Its iterations are a whole search each. A subproblem has no time for them, and in lockstep all would wait for it. */
static bool has_tabu_search(const Strategy *strategy) {
    for (int s = 0; s < strategy->stage_count; s++)
        if (strategy->stages[s].method == METHOD_TABU)
            return true;
    return false;
}

void portfolio_init(Portfolio *portfolio, Texts chosen, const Problem *problem, bool divided) {
    *portfolio = (Portfolio){.adapts = chosen.count == 0, .clear_lead = divided ? CLEAR_LEAD_IF_DIVIDED : CLEAR_LEAD};
    for (int i = 0; i < chosen.count; i++)
        add(portfolio, chosen.items[i]);
    if (chosen.count)
        return;
    add(portfolio, "strings");
    /* On the smallest fleet that can serve everyone, feasible plans lie far apart. The way from one to the next takes
     * longer than a subproblem lasts. */
    add(portfolio, !divided && problem->objective == OBJECTIVE_VEHICLES_DISTANCE ? "overdraft" : "crossings");
    for (const char *const *name = BUILT_IN_NAMES; *name; name++) {
        Strategy strategy = load(*name);
        if ((strategy.suits & problem_features(problem)) && !(divided && has_tabu_search(&strategy)))
            add(portfolio, *name);
    }
    add(portfolio, "classic");
}

void portfolio_free(Portfolio *portfolio) { free(portfolio->contenders); }

int portfolio_first(const Portfolio *portfolio, int island) {
    int generalists = GENERALISTS, specialists = (island + 1) / ISLANDS_A_SPECIALIST;
    if (!portfolio->adapts)
        return island % portfolio->count;
    if ((island + 2) % ISLANDS_A_SPECIALIST == 0)
        return generalists + specialists % (portfolio->count - generalists);
    return (island - (island + 2) / ISLANDS_A_SPECIALIST) % generalists;
}

int portfolio_find(const Portfolio *portfolio, const char *name, int usual) {
    for (int step = 0; step < portfolio->count; step++)
        if (strcmp(portfolio->contenders[(usual + step) % portfolio->count].name, name) == 0)
            return (usual + step) % portfolio->count;
    return usual;
}

/* A little credit for nothing keeps chance from counting as a lead. */
#define PRIOR_CREDIT 1.5

static double merit(const Contender *contender) {
    return (contender->credit + PRIOR_CREDIT) / max(1e-9, contender->effort);
}

/* Counts no further than 2. */
static int followers_of(const Follower *followers, int count, int contender) {
    int found = 0;
    for (int i = 0; i < count && found < 2; i++)
        found += followers[i].contender == contender;
    return found;
}

void portfolio_review(Portfolio *portfolio, Follower *followers, int count) {
    /* At first any strategy improves the plan all the time. */
    if (!portfolio->adapts || portfolio->reviews++ == 0)
        return;
    for (int c = 0; c < portfolio->count; c++) {
        portfolio->contenders[c].credit *= MEMORY;
        portfolio->contenders[c].effort *= MEMORY;
    }
    for (int i = 0; i < count; i++) {
        portfolio->contenders[followers[i].contender].credit += followers[i].credit;
        portfolio->contenders[followers[i].contender].effort += followers[i].effort;
    }
    int leader = followers[0].contender;
    for (int i = 0; i < count; i++)
        if (followers[i].effort > 0 &&
            merit(&portfolio->contenders[followers[i].contender]) > merit(&portfolio->contenders[leader]))
            leader = followers[i].contender;
    for (int left = imax(1, count / ISLANDS_A_SWITCH); left > 0; left--) {
        Follower *worst = NULL;
        double lowest = merit(&portfolio->contenders[leader]) / portfolio->clear_lead;
        for (Follower *follower = followers; follower < followers + count; follower++) {
            bool last = count >= ISLANDS_TO_KEEP_A_MIX && followers_of(followers, count, follower->contender) == 1;
            if (!follower->pinned && !last && merit(&portfolio->contenders[follower->contender]) < lowest) {
                lowest = merit(&portfolio->contenders[follower->contender]);
                worst = follower;
            }
        }
        if (!worst)
            return;
        worst->contender = leader;
        portfolio->switches++;
    }
}
