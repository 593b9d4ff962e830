#include "proto/operators.h"

#include <string.h>

const char *const OPERATOR_KIND_NAMES[] = {"destroy", "repair", "move", NULL};

const OperatorInfo OPERATORS[] = {
    {"strings", OPERATOR_DESTROY, 0, "strings of consecutive stops from neighbouring routes"},
    {"random", OPERATOR_DESTROY, 0, "customers at random"},
    {"worst", OPERATOR_DESTROY, 0, "customers that cause the longest detours"},
    {"related", OPERATOR_DESTROY, 0, "customers that are close in place and time"},
    {"route", OPERATOR_DESTROY, 0, "a whole route, more often a short one"},
    {"tails", OPERATOR_DESTROY, 0, "the stops around a crossing of two routes, which then exchange their tails"},
    {"station", OPERATOR_DESTROY, FEATURE_STATIONS, "a charging stop and the customers around it"},
    {"other-place", OPERATOR_DESTROY, FEATURE_OPTIONS, "strings, with one customer sent to another of its places"},
    {"close-locker", OPERATOR_DESTROY, FEATURE_LOCKERS, "a locker visit, whose parcels then go elsewhere if they can"},
    {"open-locker", OPERATOR_DESTROY, FEATURE_LOCKERS, "a locker's customers, who then share one visit to it"},
    {"other-vehicle", OPERATOR_DESTROY, FEATURE_MIXED_FLEET,
     "what no longer fits once a route changes its vehicle type"},
    {"other-departure", OPERATOR_DESTROY, FEATURE_TRAFFIC, "strings, from a route that then leaves at another time"},

    {"greedy", OPERATOR_REPAIR, 0, "each customer at its cheapest position, skipping a few positions at random"},
    {"thorough", OPERATOR_REPAIR, FEATURE_STATIONS | FEATURE_TRAFFIC | FEATURE_RELOADS | FEATURE_SOFT_WINDOWS,
     "as greedy, but tries more positions and places a route's stations anew"},
    {"regret", OPERATOR_REPAIR, 0, "first the customer that loses most if it misses its best route"},

    {"exchange-tails", OPERATOR_MOVE, 0, "exchanges the tails of two neighbouring routes"},
    {"place-stations", OPERATOR_MOVE, FEATURE_STATIONS | FEATURE_OPTIONS,
     "the best stations and delivery places for a route's order of customers"},
    {"retime", OPERATOR_MOVE, FEATURE_TRAFFIC, "a better departure time"},
};

const int OPERATOR_COUNT = COUNT_OF(OPERATORS);

const OperatorInfo *operator_find(const char *name) {
    for (int i = 0; i < OPERATOR_COUNT; i++)
        if (strcmp(OPERATORS[i].name, name) == 0)
            return &OPERATORS[i];
    return NULL;
}
