/* A part that is out with an island: a small problem with its own routes, vehicles and locker slots. */
#pragma once

#include "common/model/check.h"
#include "coordinator/parts/cutter.h"
#include "proto/message.h"

typedef struct {
    Part part;
    Tours tours; /* in the small problem's numbers */
    List routes; /* in the ledger */
    List sites;  /* for each site of the small problem, that of the whole */
    int absent;
    /* Its share of what was spare, by vehicle type and by its lockers. */
    List extra_vehicles, extra_slots;
    int cell; /* or NONE */
} Loan;

/* Marks the cut's customers as lent, and sets their share of what is spare aside. */
Loan *loan_new(Ledger *ledger, const Cut *cut);

/* Whether tours in the small problem's numbers are a valid plan of it. Sets their score if so. */
bool loan_check(const Loan *loan, const Problem *whole, const Tours *tours, Score *score, Violations *violations);

/* Ends and frees the loan. Checked tours replace its routes; with NULL these stay as they were. */
void loan_settle(Loan *loan, Ledger *ledger, const Tours *tours);

/* Whether its routes are long, and bounded by their load. One route less is then often shorter, but annealing does not
 * get there: it spreads the free room over all routes. */
bool loan_has_long_full_routes(const Loan *loan, const Network *network);
