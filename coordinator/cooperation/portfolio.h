/* Which strategies a job's islands follow. */
#pragma once

#include "proto/settings.h"
#include "proto/strategy.h"

typedef struct {
    char name[64];
    const char *definition; /* a built-in name, or a strategy file's content */
    /* Fading sums: what its islands have earned, and with what effort. */
    double credit, effort;
} Contender;

/* A zeroed portfolio is empty. */
typedef struct {
    Contender *contenders;
    int count;
    bool adapts;
    double clear_lead; /* a strategy takes an island from one that earns this many times less for its effort */
    int reviews, switches;
} Portfolio;

/* The user's strategies, which must be valid and outlive it, or else those that suit the problem. */
void portfolio_init(Portfolio *portfolio, Texts chosen, const Problem *problem, bool divided);
void portfolio_free(Portfolio *portfolio);

/* The contender that an island begins with. */
int portfolio_first(const Portfolio *portfolio, int island);

/* The contender with that name; `usual` if that has it, or none does. */
int portfolio_find(const Portfolio *portfolio, const char *name, int usual);

/* One island, as a review sees it. */
typedef struct {
    int contender;
    double credit, effort; /* since the last review */
    bool pinned;           /* it is not to be disturbed */
} Follower;

/* Moves islands of the least productive strategy to the most productive one, if the difference is clear. */
void portfolio_review(Portfolio *portfolio, Follower *followers, int count);
