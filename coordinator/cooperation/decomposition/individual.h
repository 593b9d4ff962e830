/* One plan of the population, and which of its subproblems is opened next: first the cells that make a first plan,
 * then the surroundings of customers that found no place, and then whatever has waited longest. */
#pragma once

#include "coordinator/cooperation/decomposition/subproblem.h"

/* Must stay where it is. */
typedef struct Individual {
    WorkingPlan plan;
    bool unbuilt; /* most customers have no place, and its cells are not listed yet */
    List cells;   /* still to be opened */
    List retries; /* customers that are left out, from `next_retry` on */
    int next_retry;
    int open_cells, open_subproblems;
    int64_t opened; /* subproblems so far */
    /* The population's. */
    long serial;
    int origin;      /* of its last change */
    int64_t turn;    /* when it last got work */
    bool retired;    /* it gets no more work, and goes once its subproblems are closed */
    int *successors; /* by customer, or NULL */
} Individual;

/* Goes on from a valid plan, which may be empty. */
Individual *individual_new(const Network *network, const Tours *tours);
/* For a new one. If it is large and leaves most customers out, they get their places cell by cell. */
void individual_build_if_sparse(Individual *individual);
/* Of its routes, and of what has been learnt about the customers that it leaves out. */
Individual *individual_copy(const Individual *other);
/* Every subproblem must have been closed. */
void individual_free(Individual *individual);

/* Its next subproblem for an island, of about `size` customers, or of all if it has no more. NULL if too much of it is
 * out. Only the seed of the instructions is set. */
Subproblem *individual_open_next(Individual *individual, RegionFinder *finder, int size);
/* The same at a random place, whatever waits for an island. */
Subproblem *individual_open_anywhere(Individual *individual, RegionFinder *finder, int size);

/* Closes a subproblem with valid tours in the whole problem's numbers, or with NULL. `searched` is whether an island
 * has done its work on it. */
void individual_close(Subproblem *subproblem, const Tours *tours, bool searched);

/* Whether the subproblem is only there to give customers their first place, which should not wait for any search. */
bool individual_is_urgent(const Subproblem *subproblem);

static inline bool individual_is_building(const Individual *individual) {
    return individual->unbuilt || individual->cells.count + individual->open_cells > 0;
}
/* Whether nobody can be served, so that there is nothing to work on. */
bool individual_is_spent(const Individual *individual);
/* Whether customers are left out that the spare vehicles may not be enough for. */
bool individual_lacks_vehicles(const Individual *individual);
