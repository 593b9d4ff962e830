#include "coordinator/cooperation/decomposition/individual.h"

#include <stdlib.h>

/* At most this share is out at a time, so that the next region can differ from the last. */
#define MOST_OUT 0.85

/* A customer that is left out goes before all other work so often, and then takes turns with it so often. After that it
 * only goes with the regions near it. */
enum { URGENT_TRIES = 3, MOST_TRIES = 8 };

static Individual *with_routes(const Network *network, const Tours *tours) {
    Individual *individual = allocate(1, sizeof *individual);
    working_plan_init(&individual->plan, network, tours);
    return individual;
}

static void queue_absent(Individual *individual) {
    const WorkingPlan *plan = &individual->plan;
    for (int c = 0; c < plan->network->problem->customer_count; c++)
        if (working_plan_is_absent(&plan->customers[c]) && plan->customers[c].tries < MOST_TRIES)
            list_append(&individual->retries, c);
}

Individual *individual_new(const Network *network, const Tours *tours) {
    Individual *individual = with_routes(network, tours);
    individual->unbuilt = !tours->count;
    if (!individual->unbuilt)
        queue_absent(individual);
    return individual;
}

void individual_build_if_sparse(Individual *individual) {
    const Headcount *total = &individual->plan.total;
    if (2 * total->absent <= total->all || total->all <= LARGEST_WHOLE_SUBPROBLEM)
        return;
    individual->unbuilt = true;
    individual->retries.count = 0;
}

Individual *individual_copy(const Individual *other) {
    Tours tours = working_plan_tours(&other->plan);
    Individual *copy = with_routes(other->plan.network, &tours);
    for (int c = 0; c < copy->plan.network->problem->customer_count; c++) {
        copy->plan.customers[c].tries = other->plan.customers[c].tries;
        if (other->plan.customers[c].impossible)
            working_plan_mark_impossible(&copy->plan, c);
    }
    queue_absent(copy);
    copy->origin = other->origin;
    copy->opened = other->opened;
    free(tours.items);
    return copy;
}

void individual_free(Individual *individual) {
    if (!individual)
        return;
    working_plan_free(&individual->plan);
    free(individual->cells.items);
    free(individual->retries.items);
    free(individual->successors);
    free(individual);
}

static Subproblem *open_region(Individual *individual, RegionFinder *finder, Region region) {
    bool empty = !region.routes.count && !region.absent.count;
    Subproblem *subproblem = empty ? NULL : subproblem_open(&individual->plan, &region);
    region_free(&region);
    if (!subproblem)
        return NULL;
    subproblem->owner = individual;
    subproblem->spec.instructions.seed = (int64_t)(random_bits(&finder->random) >> 1);
    individual->open_subproblems++;
    individual->opened++;
    for (int c = 0; c < subproblem->spec.excerpt.customers.count; c++)
        individual->plan.customers[subproblem->spec.excerpt.customers.items[c]].out_at = individual->opened;
    return subproblem;
}

static Subproblem *open_cell(Individual *individual, RegionFinder *finder) {
    for (int cell = region_cell_count(finder) - 1; individual->unbuilt && cell >= 0; cell--)
        list_append(&individual->cells, cell);
    individual->unbuilt = false;
    while (individual->cells.count) {
        int cell = individual->cells.items[--individual->cells.count];
        Subproblem *subproblem = open_region(individual, finder, region_of_cell(finder, &individual->plan, cell));
        if (subproblem) {
            subproblem->cell = cell;
            individual->open_cells++;
            return subproblem;
        }
    }
    return NULL;
}

/* One that is out is passed over, since it joins the queue again if it comes back without a place. */
static int next_retry(Individual *individual) {
    const WorkingPlan *plan = &individual->plan;
    for (; individual->next_retry < individual->retries.count; individual->next_retry++) {
        int customer = individual->retries.items[individual->next_retry], tries = plan->customers[customer].tries;
        if (!working_plan_is_available(plan, customer) || plan->customers[customer].route != NONE ||
            tries >= MOST_TRIES)
            continue;
        if (tries >= URGENT_TRIES && individual->opened % 2 == 0)
            return NONE;
        individual->next_retry++;
        return customer;
    }
    individual->next_retry = individual->retries.count = 0;
    return NONE;
}

/* A search that began while it is building would hold the routes that the last cells' leftovers need. */
static bool has_room(const Individual *individual) {
    const WorkingPlan *plan = &individual->plan;
    return !individual_is_building(individual) && !individual_is_spent(individual) &&
           plan->available.all >= (1 - MOST_OUT) * plan->total.all;
}

static Subproblem *open_whole(Individual *individual, RegionFinder *finder) {
    if (individual->open_subproblems)
        return NULL;
    individual->next_retry = individual->retries.count = 0;
    return open_region(individual, finder, region_whole(&individual->plan));
}

/* `centre` may be NONE. */
static Subproblem *open_around(Individual *individual, RegionFinder *finder, int centre, int size) {
    centre = centre == NONE ? region_pick_centre(finder, &individual->plan) : centre;
    if (centre == NONE)
        return NULL;
    return open_region(individual, finder, region_around(finder, &individual->plan, centre, size));
}

static bool covers_all(const Individual *individual, int size) {
    return size >= individual->plan.network->problem->customer_count;
}

Subproblem *individual_open_next(Individual *individual, RegionFinder *finder, int size) {
    Subproblem *subproblem = open_cell(individual, finder);
    if (subproblem || !has_room(individual))
        return subproblem;
    return covers_all(individual, size) ? open_whole(individual, finder)
                                        : open_around(individual, finder, next_retry(individual), size);
}

Subproblem *individual_open_anywhere(Individual *individual, RegionFinder *finder, int size) {
    if (covers_all(individual, size))
        return open_whole(individual, finder);
    return has_room(individual) ? open_around(individual, finder, NONE, size) : NULL;
}

bool individual_is_urgent(const Subproblem *subproblem) {
    const List *customers = &subproblem->spec.excerpt.customers;
    /* The search of a whole plan has tried every place for those that it leaves out. */
    if (subproblem->cell == NONE && covers_all(subproblem->owner, customers->count) && subproblem->owner->opened > 2)
        return false;
    for (int c = 0; subproblem->left_out.unassigned && c < customers->count; c++) {
        const WorkingCustomer *customer = &subproblem->owner->plan.customers[customers->items[c]];
        if (working_plan_is_absent(customer) && !customer->impossible && customer->tries < URGENT_TRIES - 1)
            return true;
    }
    return false;
}

void individual_close(Subproblem *subproblem, const Tours *tours, bool searched) {
    Individual *individual = subproblem->owner;
    const List *out = &subproblem->spec.excerpt.customers;
    List customers = {duplicate(out->items, (size_t)out->count, sizeof(int)), out->count};
    bool again = subproblem->cell != NONE && !searched;
    if (again)
        list_append(&individual->cells, subproblem->cell);
    individual->open_cells -= subproblem->cell != NONE;
    individual->open_subproblems--;
    subproblem_close(subproblem, &individual->plan, tours);
    for (int c = 0; c < customers.count && !again; c++) {
        WorkingCustomer *customer = &individual->plan.customers[customers.items[c]];
        if (working_plan_is_absent(customer) &&
            (customer->tries = imin(customer->tries + searched, MOST_TRIES)) < MOST_TRIES)
            list_append(&individual->retries, customers.items[c]);
    }
    free(customers.items);
}

bool individual_is_spent(const Individual *individual) {
    return individual->plan.total.absent == individual->plan.total.all && !individual->open_subproblems &&
           !individual_is_building(individual) && !individual->retries.count;
}

bool individual_lacks_vehicles(const Individual *individual) {
    const WorkingPlan *plan = &individual->plan;
    for (int t = 0; t < plan->network->usable_count; t++)
        if (limits_spare_vehicles(&plan->limits, plan->network->ranked_types[t]) >= plan->total.absent)
            return false;
    return true;
}
