/* The plan that an island works on. Changes are tentative until they are committed, and undoing them costs
 * only as much as the routes that they touched. Between changes, every route is feasible, or under
 * penalties pays for what it breaks. */
#pragma once

#include "common/base/list.h"
#include "common/evaluate/evaluation.h"
#include "common/evaluate/insertion.h"
#include "common/evaluate/queries.h"
#include "common/route/shared_limits.h"

/* How good a plan is. It ranks by `urgency` first, and then by the others in their order. Customers that are skipped
 * are not absent; their penalties are part of the value. */
typedef struct {
    int absent, vehicles;
    double value;
    int infeasible; /* routes that break a limit */
    double urgency; /* the absent customers that have a priority, weighted so that one outweighs all of a lower one */
} Standing;

/* From the first removed stop of a route to the last; zeros if there is none. */
typedef struct {
    int first, last;
} Span;

typedef struct {
    Workspace *workspace;
    const Network *network;
    Route *routes; /* until a commit, some may be empty */
    int route_count, vehicles;
    Route *empty_routes;     /* an empty route by the index of each usable vehicle type, to price new routes with */
    int *route_of, *site_of; /* by customer; NONE while it is in no route */
    int *route_at;           /* by site of a customer; NONE unless it is served there */
    SharedLimits limits;
    List absent;                       /* customers that stay out */
    List pending;                      /* customers that wait to be inserted */
    bool *is_skipped;                  /* by customer */
    long double penalties;             /* of the skipped; a running sum, which must not drift */
    UrgentCounts all_urgent, unplaced; /* of all its customers, and of those in no route */
    double urgency_weights[HIGHEST_PRIORITY];
    Standing empty; /* of the plan without routes */
    List touched;   /* routes */

    /* As of the last commit. */
    Standing committed;
    long double committed_penalties;
    List committed_absent;
    Route *saved;            /* the touched routes, by their index */
    struct Booking *journal; /* where the customers were that have moved since */
    int journal_count;
    bool *is_journalled; /* by customer */
    bool *is_touched;
    Span *removed; /* by route */
    int *sites;    /* room for one tour */
} Solution;

/* Starts with no routes, and with the customers in `absent`, which are all that it will ever know of. */
void solution_init(Solution *solution, Workspace *workspace, const List *customers);
void solution_free(Solution *solution);

/* Replaces the routes, and commits. Stops that no longer fit are taken out. The other optional customers are skipped.
 */
void solution_load(Solution *solution, const Tours *tours);

Standing solution_standing(const Solution *solution);
/* Of valid tours. Its value is only the penalties of the customers that they skip. */
Standing solution_standing_of(const Solution *solution, const Tours *tours);
void solution_commit(Solution *solution);
void solution_undo(Solution *solution);

/* Changes the weights of the penalties, and with them all values. */
void solution_reprice(Solution *solution, Violation weights);

/* Takes the customers that have been given a place off the absent and the pending list. */
void solution_forget_placed(Solution *solution);

/* An empty route for the caller to fill. */
Route *solution_open_route(Solution *solution, const VehicleType *type);

/* Marks a stop for removal; a customer becomes pending. The route's labels keep their old values until
 * solution_apply_removals. False if the stop was marked already. */
bool solution_remove_stop(Solution *solution, Route *route, int position);
/* The same, of a customer wherever it is. False if it is in no route. */
bool solution_remove_customer(Solution *solution, int customer);
/* As solution_remove_stop, but its customer, which must be optional, is skipped. */
void solution_skip_stop(Solution *solution, Route *route, int position);
/* Of an optional customer that is in no route and on no list. */
void solution_skip(Solution *solution, int customer);
/* Makes a skipped customer pending. False if it is not skipped. */
bool solution_recall(Solution *solution, int customer);
/* Lists all skipped customers as absent, so that a first plan tries to serve them, and commits. */
void solution_recall_all(Solution *solution);
/* Takes out the marked stops, and then whatever else it takes to make their routes feasible. */
void solution_apply_removals(Solution *solution);

/* Makes the route drive `tour`, whose customers are its own or come from routes that are replaced as well.
 * If that is infeasible, customers become pending until it is not. */
void solution_replace(Solution *solution, Route *route, const Tour *tour);
/* Makes customers pending until the route uses no missing road. */
void solution_close_gaps(Solution *solution, Route *route);

/* Carries out an insertion, whose route may be one of `empty_routes`. Returns the route. */
Route *solution_insert(Solution *solution, const Insertion *insertion);

/* Removes the stations and reloads that the touched routes are better off without. */
void solution_drop_spare_stops(Solution *solution);

/* Where a customer stands in its route. */
int solution_position(const Solution *solution, int customer);

static inline Route *solution_route_of(const Solution *solution, int customer) {
    return solution->route_of[customer] == NONE ? NULL : &solution->routes[solution->route_of[customer]];
}

static inline bool solution_has_removals(const Solution *solution, int route) {
    return solution->removed[route].last > 0;
}

/* Of a customer that is in a route. */
static inline bool solution_is_removed(const Solution *solution, int customer) {
    return solution_has_removals(solution, solution->route_of[customer]) &&
           solution_route_of(solution, customer)->visits[solution_position(solution, customer)].removed;
}
