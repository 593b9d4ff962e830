#include "proto/operators.h"

#include <string.h>

#include "common/base/text.h"
#include "proto/settings.h"

const char *const OPERATOR_KIND_NAMES[] = {"start", "destroy", "repair", "move", NULL};

/* clang-format off */
#define CHOICE(name, ...) {name, .words = WORDS(__VA_ARGS__)}
#define STATIONS CHOICE("stations", "with", "later")
#define WITHIN CHOICE("within", "any", "route", "others")

const OperatorInfo OPERATORS[] = {
    {"far-first", OPERATOR_START, 0, "cheapest positions, the customers far from the depot first"},
    {"nearest-neighbour", OPERATOR_START, 0, "route by route, always on to the customer nearest in place and time",
     {{"distance", 0.5, 0, 100}, {"time", 0.4, 0, 100}, {"urgency", 0.1, 0, 100}}},
    {"due-date", OPERATOR_START, 0, "route by route, in the order in which windows close"},
    {"ant-colony", OPERATOR_START, 0, "the best of many random nearest-neighbour plans, led by pheromone",
     {{"ants", 30, 1, 1000}, {"generations", 20, 1, 1000}, {"evaporation", 0.2, 0, 0.99}, {"nearness", 3, 0, 20}}},
    {"cheapest", OPERATOR_START, 0, "always the cheapest insertion of any customer into any route"},
    {"farthest-seed", OPERATOR_START, 0, "route by route: the farthest customer, then cheapest insertions"},
    {"savings", OPERATOR_START, 0, "routes of one customer each, joined end to end where that saves the most distance"},

    {"strings", OPERATOR_DESTROY, 0, "strings of consecutive stops from neighbouring routes"},
    {"random", OPERATOR_DESTROY, 0, "customers at random"},
    {"worst", OPERATOR_DESTROY, 0, "customers with the longest detours, or the longest legs to late windows",
     {CHOICE("by", "detour", "late-opening"), {"bias", 4, 1, 1e9}}},
    {"related", OPERATOR_DESTROY, 0, "customers that are close in place, and alike in what the weights say",
     {{"time", 0.2, 0, 100}, {"opening", 0, 0, 100}, {"demand", 0, 0, 100}, {"route", 0, 0, 100},
      {"method", 0, 0, 100}, {"bias", 6, 1, 1e9}, CHOICE("to", "seed", "any-removed")}},
    {"route", OPERATOR_DESTROY, 0, "a whole route",
     {CHOICE("pick", "shorter", "random", "shortest", "tardiest", "infeasible")}},
    {"violation", OPERATOR_DESTROY, 0, "a route's stops from the first with a flat battery, or a missed window",
     {CHOICE("of", "battery", "window")}},
    {"tails", OPERATOR_DESTROY, 0, "the stops around a crossing of two routes, which then exchange their tails"},
    {"station", OPERATOR_DESTROY, FEATURE_STATIONS, "a charging stop and the stops next to it"},
    {"station-vicinity", OPERATOR_DESTROY, FEATURE_STATIONS, "a station's visits, and the customers nearest to it",
     {CHOICE("from", "all-routes", "its-routes")}},
    {"stretch", OPERATOR_DESTROY, 0, "the customers to one side of a point, up to the next station or the depot"},
    {"station-visits", OPERATOR_DESTROY, FEATURE_STATIONS, "charging stops alone",
     {CHOICE("pick", "random", "detour", "idle")}},
    {"other-place", OPERATOR_DESTROY, FEATURE_OPTIONS, "strings, with one customer sent to another of its places"},
    {"close-locker", OPERATOR_DESTROY, FEATURE_LOCKERS, "a locker visit, whose parcels go elsewhere or to a new visit",
     {CHOICE("pick", "random", "detour"), CHOICE("then", "elsewhere", "locker")}},
    {"open-locker", OPERATOR_DESTROY, FEATURE_LOCKERS, "a locker's customers, who then share one visit to it"},
    {"other-vehicle", OPERATOR_DESTROY, FEATURE_MIXED_FLEET, "what no longer fits once a route changes its type"},
    {"other-departure", OPERATOR_DESTROY, FEATURE_TRAFFIC, "strings, from a route that then leaves at another time"},
    {"switch-places", OPERATOR_DESTROY, FEATURE_OPTIONS, "shakes: in some routes, a customer changes its place",
     {{"routes", 1, 1, 10}}},
    {"shift-customers", OPERATOR_DESTROY, 0, "shakes: a route's first customers go to the end of another",
     {{"customers", 1, 1, 10}}},
    {"join-routes", OPERATOR_DESTROY, 0, "shakes: one route is appended to another"},

    {"greedy", OPERATOR_REPAIR, 0, "each customer at its cheapest position, skipping a few positions at random",
     {STATIONS, CHOICE("order", "mixed", "random", "last-out", "due"), {"skip", 0.01, 0, 0.9}}},
    {"thorough", OPERATOR_REPAIR, FEATURE_STATIONS | FEATURE_TRAFFIC | FEATURE_RELOADS | FEATURE_SOFT_WINDOWS,
     "as greedy, but tries more positions, and places a route's stations anew"},
    {"regret", OPERATOR_REPAIR, 0, "first the customer that loses most if it waits; at depth 1, the cheapest",
     {STATIONS, {"depth", 2, 1, 4}}},
    {"by-rule", OPERATOR_REPAIR, 0, "each customer at a position that a rule picks, whatever it costs",
     {STATIONS, CHOICE("rule", "random", "opening", "first-fit")}},
    {"charge", OPERATOR_REPAIR, FEATURE_STATIONS, "stations into routes that lack energy",
     {CHOICE("rule", "best", "greedy", "random")}},

    {"relocate", OPERATOR_MOVE, 0, "moves a run of stops", {WITHIN, {"length", 1, 1, 5}}},
    {"exchange", OPERATOR_MOVE, 0, "exchanges two runs of stops", {WITHIN, {"length", 1, 1, 5}}},
    {"reverse", OPERATOR_MOVE, 0, "reverses a part of a route (2-opt)"},
    {"three-opt", OPERATOR_MOVE, 0, "exchanges two adjacent parts of a route, of any length"},
    {"exchange-tails", OPERATOR_MOVE, 0, "exchanges the tails of two routes (2-opt*)"},
    {"add-station", OPERATOR_MOVE, FEATURE_STATIONS, "adds a charging stop"},
    {"drop-station", OPERATOR_MOVE, FEATURE_STATIONS, "drops a charging stop"},
    {"switch-place", OPERATOR_MOVE, FEATURE_OPTIONS, "serves a customer at another of its places, in any route"},
    {"place-stations", OPERATOR_MOVE, FEATURE_STATIONS | FEATURE_OPTIONS,
     "the best stations and delivery places for a route's order of customers", {CHOICE("among", "near", "all")}},
    {"retime", OPERATOR_MOVE, FEATURE_TRAFFIC, "a better departure time"},
};
/* clang-format on */

const int OPERATOR_COUNT = COUNT_OF(OPERATORS);
_Static_assert(COUNT_OF(OPERATORS) <= MOST_OPERATORS, "room for every operator's counts");

const OperatorInfo *operator_find(const char *name) {
    for (int i = 0; i < OPERATOR_COUNT; i++)
        if (strcmp(OPERATORS[i].name, name) == 0)
            return &OPERATORS[i];
    return NULL;
}

int operator_counts(const Tally *tallies, OperatorCounts *counts) {
    int count = 0;
    for (int i = 0; i < OPERATOR_COUNT; i++)
        if (tallies[i].calls)
            counts[count++] = (OperatorCounts){OPERATORS[i].name, tallies[i].calls, tallies[i].work, tallies[i].gains};
    return count;
}

int64_t count_sum(int64_t sum, int64_t more) {
    return more < MOST_EXACT_INTEGER - sum ? sum + more : MOST_EXACT_INTEGER;
}

void operator_tallies(OperatorCountList counts, const Tally *earlier, Tally *tallies) {
    for (int i = 0; i < counts.count; i++) {
        const OperatorCounts *more = &counts.items[i];
        const OperatorInfo *info = operator_find(more->name);
        if (!info)
            continue;
        Tally sum = earlier ? earlier[info - OPERATORS] : (Tally){0};
        tallies[info - OPERATORS] = (Tally){count_sum(sum.calls, more->calls), count_sum(sum.work, more->work),
                                            count_sum(sum.gains, more->gains)};
    }
}
