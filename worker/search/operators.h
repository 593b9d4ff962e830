/* The operators that proto/operators.c names; docs/strategies.md says which paper each is from. They know nothing
 * of the problem's features beyond what they are about: whether a change is feasible, and what it is worth, they
 * ask the evaluator. `with` holds an operator's parameters. */
#pragma once

#include "proto/operators.h"
#include "worker/search/move_evaluation.h"

/* A start places absent customers in an empty solution, and commits. What it leaves is inserted greedily, from the
 * end of the absent list. */
typedef void Start(SearchState *state, const double *with);
/* A destroy operator removes about `count` customers, and may give them a preferred site. The caller applies the
 * removals. */
typedef void Destroy(SearchState *state, int count, const double *with);
/* A repair operator places the pending customers, or lists them as absent. False if it gave up on the goal. */
typedef bool Repair(SearchState *state, const double *with);
/* A move proposes changes: around the customer at `position`, or to the whole route. */
typedef void Move(MoveEvaluation *evaluation, Route *route, int position, const double *with);

/* Only sorts: far customers go in first, so that near ones can fill up routes that pass them anyway. Higher priorities
 * go before them. */
Start start_far_first;
Start start_nearest_neighbour, start_due_date, start_ant_colony, start_cheapest, start_farthest_seed, start_savings;

/* Strings of consecutive stops from routes near a random customer (Christiaens and Vanden Berghe 2020).
 * Leaves room in several neighbouring routes at once, which is what lets customers change vehicle. */
Destroy destroy_strings;
/* The same, around a given site. */
void destroy_strings_near(SearchState *state, int site, int count);
Destroy destroy_random, destroy_worst, destroy_related, destroy_route;
/* From one route that has such a fault, at most `count` customers. */
Destroy destroy_violation;
/* Exchanges the tails of two routes where they pass each other, and frees the stops around the joints. No
 * series of small removals finds this change on long routes. */
Destroy destroy_tails;
Destroy destroy_station, destroy_station_vicinity, destroy_stretch;
/* Here `count` is of visits. Unless penalties are on, the customers that needed them go too. */
Destroy destroy_station_visits;
/* Strings at a customer's place and at another of its places, which it then prefers. */
Destroy destroy_other_place;
Destroy destroy_close_locker, destroy_open_locker;
/* Gives a route another vehicle type, by exchange with another route if none is left. */
Destroy destroy_other_vehicle;
Destroy destroy_other_departure;
/* These remove customers only where penalties are off and the result is infeasible. */
Destroy shake_switch_places, shake_shift_customers, shake_join_routes;

Repair repair_greedy, repair_thorough, repair_regret, repair_by_rule;
/* Places no customers. It has something to do only under penalties. */
Repair repair_charge;
/* repair_greedy with its usual parameters. */
bool repair_as_usual(SearchState *state);

Move move_relocate, move_exchange, move_reverse, move_three_opt, move_exchange_tails, move_switch_place;
/* These are about the whole route. */
Move move_add_station, move_drop_station, move_place_stations, move_retime;

typedef struct {
    const char *name;
    Start *start;
    Destroy *destroy;
    Repair *repair;
    Move *move;
    bool whole_route;
} Operator;

extern const Operator IMPLEMENTATIONS[];
extern const int IMPLEMENTATION_COUNT;

/* NULL if there is none of that name. */
const Operator *implementation_find(const char *name);
