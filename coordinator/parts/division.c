#include "coordinator/parts/division.h"

#include <stdlib.h>

#include "common/model/features.h"

/* In customers. Parts are smaller than usual only where there would not be enough for all islands. */
enum { USUAL_SIZE = 300, LEAST_SIZE = 150 };

/* The first plan is built in cells of up to so many parts. */
enum { PARTS_A_CELL = 3 };
/* Savings take little time, and leave a half-empty route in each cell, so their cells are larger. */
enum { SAVINGS_CELL = 16000 };

/* At most this share is out at a time, so that the next part can be cut differently from the last. */
#define MOST_LENT 0.75

/* A customer that is left out goes before all other work so often, and then takes turns with it so often. After that it
 * only goes with the parts that are cut near it. */
enum { URGENT_TRIES = 3, MOST_TRIES = 8 };

static int part_size(const Ledger *ledger, int islands) {
    return (int)clamp(MOST_LENT * ledger->total.all / imax(1, islands), LEAST_SIZE, USUAL_SIZE);
}

Division *division_new(const Network *network, const Tours *tours, int islands, uint64_t seed) {
    Division *division = allocate(1, sizeof *division);
    const Ledger *ledger = &division->ledger;
    ledger_init(&division->ledger, network, tours);
    cutter_init(
        &division->cutter, ledger,
        problem_is_about_load_alone(network->problem) ? SAVINGS_CELL : PARTS_A_CELL * part_size(ledger, islands), seed);
    if (2 * ledger->total.absent > ledger->total.all) {
        for (int cell = cutter_cell_count(&division->cutter) - 1; cell >= 0; cell--)
            list_append(&division->cells, cell);
        return division;
    }
    for (int c = 0; c < ledger->total.all; c++)
        if (ledger->customers[c].route == NONE)
            list_append(&division->retries, c);
    return division;
}

void division_free(Division *division) {
    if (!division)
        return;
    ledger_free(&division->ledger);
    cutter_free(&division->cutter);
    free(division->cells.items);
    free(division->retries.items);
    free(division);
}

static Loan *lend_cut(Division *division, Cut cut) {
    Loan *loan = cut.routes.count || cut.absent.count ? loan_new(&division->ledger, &cut) : NULL;
    cut_free(&cut);
    if (!loan)
        return NULL;
    loan->part.errand.seed = (int64_t)(random_bits(&division->cutter.random) >> 1);
    division->loans_out++;
    division->lent++;
    for (int c = 0; c < loan->part.excerpt.customers.count; c++)
        division->ledger.customers[loan->part.excerpt.customers.items[c]].lent_at = division->lent;
    return loan;
}

static Loan *lend_cell(Division *division) {
    while (division->cells.count) {
        int cell = division->cells.items[--division->cells.count];
        Loan *loan = lend_cut(division, cutter_cut_cell(&division->cutter, cell));
        if (loan) {
            loan->cell = cell;
            division->cells_out++;
            return loan;
        }
    }
    return NULL;
}

/* One that is lent is passed over, since it joins the queue again if it comes back without a place. */
static int next_retry(Division *division) {
    const Ledger *ledger = &division->ledger;
    for (; division->next_retry < division->retries.count; division->next_retry++) {
        int customer = division->retries.items[division->next_retry], tries = ledger->customers[customer].tries;
        if (ledger_can_lend(ledger, customer) && ledger->customers[customer].route == NONE && tries < MOST_TRIES)
            return tries < URGENT_TRIES || division->lent % 2 ? division->retries.items[division->next_retry++] : NONE;
    }
    division->next_retry = division->retries.count = 0;
    return NONE;
}

Loan *division_lend(Division *division, int islands) {
    const Ledger *ledger = &division->ledger;
    Loan *loan = lend_cell(division);
    /* A search that began now would hold the routes that the last cells' leftovers need. */
    if (loan || division_is_building(division) || ledger->at_home.all < (1 - MOST_LENT) * ledger->total.all ||
        division_is_spent(division))
        return loan;
    int seed = next_retry(division);
    seed = seed == NONE ? cutter_pick_seed(&division->cutter) : seed;
    if (seed == NONE)
        return NULL;
    return lend_cut(division, cutter_cut_around(&division->cutter, seed, part_size(ledger, islands)));
}

bool division_is_hurried(const Division *division, const Loan *loan) {
    const List *customers = &loan->part.excerpt.customers;
    for (int c = 0; loan->absent && c < customers->count; c++) {
        const LedgerCustomer *customer = &division->ledger.customers[customers->items[c]];
        if (customer->route == NONE && customer->tries < URGENT_TRIES - 1)
            return true;
    }
    return false;
}

/* `tried` is whether an island has done its work on it. */
static void end_loan(Division *division, Loan *loan, const Tours *tours, bool tried) {
    const List *lent = &loan->part.excerpt.customers;
    List customers = {duplicate(lent->items, (size_t)lent->count, sizeof(int)), lent->count};
    bool again = loan->cell != NONE && !tried;
    if (again)
        list_append(&division->cells, loan->cell);
    division->cells_out -= loan->cell != NONE;
    division->loans_out--;
    division->returned_customers += tried ? customers.count : 0;
    loan_settle(loan, &division->ledger, tours);
    for (int c = 0; c < customers.count && !again; c++) {
        LedgerCustomer *customer = &division->ledger.customers[customers.items[c]];
        if (customer->route == NONE && (customer->tries = imin(customer->tries + tried, MOST_TRIES)) < MOST_TRIES)
            list_append(&division->retries, customers.items[c]);
    }
    free(customers.items);
}

bool division_take_back(Division *division, Loan *loan, const Tours *tours, Violations *violations) {
    const Problem *problem = division->ledger.network->problem;
    Score before = {loan->absent, loan->tours.count}, after;
    bool valid = loan_check(loan, problem, tours, &after, violations);
    end_loan(division, loan, valid && !score_outclasses(problem->objective, &before, &after) ? tours : NULL, valid);
    return valid;
}

void division_recall(Division *division, Loan *loan) { end_loan(division, loan, NULL, false); }

bool division_is_spent(const Division *division) {
    return division->ledger.total.absent == division->ledger.total.all && !division->loans_out &&
           !division->cells.count && !division->retries.count;
}

bool division_lacks_vehicles(const Division *division) {
    const Ledger *ledger = &division->ledger;
    for (int v = 0; v < ledger->network->problem->vehicle_count; v++)
        if (ledger->spare_vehicles[v] >= ledger->total.absent)
            return false;
    return true;
}
