/* Which part of a large plan is lent next: first the cells that make the first plan, then the surroundings of customers
 * that found no place, and then whatever has waited longest. */
#pragma once

#include "coordinator/parts/loan.h"

/* Must stay where it is. */
typedef struct {
    Ledger ledger;
    Cutter cutter;
    List cells;   /* still to be lent */
    List retries; /* customers that are left out, from `next_retry` on */
    int next_retry;
    int cells_out, loans_out;
    int64_t lent, returned_customers;
} Division;

/* Goes on from a valid plan, which may be empty. */
Division *division_new(const Network *network, const Tours *tours, int islands, uint64_t seed);
/* Every loan must have ended. */
void division_free(Division *division);

/* NULL if too little is left at home. Only the seed of its errand is set. */
Loan *division_lend(Division *division, int islands);
/* Whether the loan is only there to give customers their first place, which should not wait for any search. */
bool division_is_hurried(const Division *division, const Loan *loan);

/* Each ends the loan. Tours that are not valid, or that serve fewer or with a larger fleet that counts, change nothing.
 * False if they are not valid. */
bool division_take_back(Division *division, Loan *loan, const Tours *tours, Violations *violations);
void division_recall(Division *division, Loan *loan);

static inline bool division_is_building(const Division *division) {
    return division->cells.count + division->cells_out > 0;
}
/* Whether nobody can be served, so that there is nothing to work on. */
bool division_is_spent(const Division *division);
/* Whether customers are left out that the spare vehicles may not be enough for. */
bool division_lacks_vehicles(const Division *division);
