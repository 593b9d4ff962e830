/* The operators that proto/operators.c names. They know nothing of the problem's features beyond what they
 * are about: whether a change is feasible, and what it is worth, they ask the evaluator. */
#pragma once

#include "worker/search/workshop.h"

/* A destroy operator strikes about `count` customers, and may steer them. The caller settles the solution. */
typedef void Destroy(Workshop *workshop, int count);
/* A repair operator places the pending customers, or lists them as absent. False if it gave up on the goal. */
typedef bool Repair(Workshop *workshop);
/* A move improves the touched routes, or leaves them as they are. */
typedef void Move(Workshop *workshop);

/* Strings of consecutive stops from routes near a random customer (Christiaens and Vanden Berghe 2020).
 * Leaves room in several neighbouring routes at once, which is what lets customers change vehicle. */
Destroy destroy_strings;
/* The same, around a given site. */
void destroy_strings_near(Workshop *workshop, int site, int count);
Destroy destroy_random;
/* Customers whose detour is longest, with a bias rather than strictly (Ropke and Pisinger 2006). */
Destroy destroy_worst;
/* Customers near a random one in both place and time of service (Shaw 1998). */
Destroy destroy_related;
/* The shorter of two random routes. */
Destroy destroy_route;
/* Exchanges the tails of two routes where they pass each other, and frees the stops around the joints. No
 * series of small removals finds this change on long routes. */
Destroy destroy_tails;
/* A station visit with the customers next to it, so that the repair may charge elsewhere. */
Destroy destroy_station;
/* Strings at a customer's place and at another of its places, to which it is steered. */
Destroy destroy_other_place;
/* Every parcel of one locker visit, steered away from that locker. */
Destroy destroy_close_locker;
/* Customers that may use one locker, as many as it holds, steered to it. */
Destroy destroy_open_locker;
/* Gives a route another vehicle type, by exchange with another route if none is left. */
Destroy destroy_other_vehicle;
/* Moves a route's departure, and removes strings there. */
Destroy destroy_other_departure;

/* In one of several orders, each at its cheapest position; 1% of positions are skipped (Christiaens and
 * Vanden Berghe 2020). */
Repair repair_greedy;
/* As repair_greedy, with the inserter's thorough effort. */
Repair repair_thorough;
/* Always the customer with the widest gap between its best route and its second best. */
Repair repair_regret;

Move move_exchange_tails;
Move move_place_stations;
Move move_retime;

typedef struct {
    const char *name;
    Destroy *destroy;
    Repair *repair;
    Move *move;
} Operator;

extern const Operator IMPLEMENTATIONS[];
extern const int IMPLEMENTATION_COUNT;

/* NULL if there is none of that name. */
const Operator *implementation_find(const char *name);
