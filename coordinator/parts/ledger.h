/* The working plan of a divided job: which route serves whom, what is spare, and what is out with an island. A route
 * that is lent stays in the ledger as it was, so the ledger is a valid plan at every moment. */
#pragma once

#include "common/base/list.h"
#include "common/route/tour.h"

typedef struct {
    Tour tour; /* without sites in an entry that is not in use */
    int customers;
} LedgerRoute;

typedef struct {
    int route, site; /* NONE while it is left out */
    int tries;       /* parts that have come back without it, in a row */
    bool lent;
    bool hopeless;   /* proven to have no place, and so never lent */
    int64_t lent_at; /* how many parts had been lent before its last */
} LedgerCustomer;

/* Of the customers that are not hopeless. */
typedef struct {
    int all, absent;
} Headcount;

typedef struct {
    const Network *network;
    LedgerRoute *routes;
    int route_count;
    List unused; /* entries of `routes` */
    LedgerCustomer *customers;
    int *spare_vehicles; /* by type; UNLIMITED stays so */
    int *spare_slots;    /* by locker */
    Headcount total, at_home;
} Ledger;

/* The tours must make a valid plan. */
void ledger_init(Ledger *ledger, const Network *network, const Tours *tours);
void ledger_free(Ledger *ledger);

/* Each takes a vehicle and slots from the spare ones, or gives them back. The route is a copy. */
void ledger_add_route(Ledger *ledger, Tour tour);
void ledger_remove_route(Ledger *ledger, int route);
void ledger_add_vehicles(Ledger *ledger, int type, int count);

void ledger_set_lent(Ledger *ledger, int customer, bool lent);
/* Of a customer that is left out. */
void ledger_write_off(Ledger *ledger, int customer);

/* A view of the routes, of which only `items` is to be freed. */
Tours ledger_tours(const Ledger *ledger);

static inline bool ledger_can_lend(const Ledger *ledger, int customer) {
    return !ledger->customers[customer].lent && !ledger->customers[customer].hopeless;
}
