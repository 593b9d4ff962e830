#include "coordinator/cooperation/population.h"

#include <stdlib.h>
#include <string.h>

/* Plans that differ in fewer of their legs than this count as the same. */
#define LEAST_DIFFERENCE 0.05

void population_free(Population *population) {
    for (int i = 0; i < population->count; i++)
        individual_free(population->individuals[i]);
    free(population->individuals);
    if (population->finder)
        region_finder_free(population->finder);
    free(population->finder);
    *population = (Population){population->network, population->seed};
}

RegionFinder *population_finder(Population *population) {
    if (!population->finder) {
        population->finder = allocate(1, sizeof *population->finder);
        region_finder_init(population->finder, population->network, population->seed);
    }
    return population->finder;
}

static Individual *add(Population *population, Individual *individual) {
    individual->serial = ++population->changes;
    return *APPEND(population->individuals, population->count) = individual;
}

Individual *population_add(Population *population, const Tours *tours, int origin) {
    Individual *individual = add(population, individual_new(population->network, tours));
    individual->origin = origin;
    return individual;
}

Individual *population_add_copy(Population *population, const Individual *other) {
    return add(population, individual_copy(other));
}

static void free_retired(Population *population) {
    int kept = 0;
    for (int i = 0; i < population->count; i++) {
        Individual *individual = population->individuals[i];
        if (individual->retired && !individual->open_subproblems)
            individual_free(individual);
        else
            population->individuals[kept++] = individual;
    }
    population->count = kept;
    population->changes++;
}

void population_retire(Population *population, Individual *individual) {
    individual->retired = true;
    free_retired(population);
}

void population_close(Population *population, Subproblem *subproblem, const Tours *tours, bool searched) {
    individual_close(subproblem, tours, searched);
    free_retired(population);
}

static const int *successors_of(Individual *individual) {
    const WorkingPlan *plan = &individual->plan;
    if (individual->successors)
        return individual->successors;
    individual->successors = allocate((size_t)plan->network->problem->customer_count, sizeof(int));
    for (int c = 0; c < plan->network->problem->customer_count; c++)
        individual->successors[c] = NONE;
    for (const WorkingRoute *route = plan->routes; route < plan->routes + plan->route_count; route++) {
        for (int i = route->tour.size - 1, next = NONE; i > 0; i--) {
            int customer = plan->network->sites[route->tour.sites[i]].customer;
            if (customer != NONE) {
                individual->successors[customer] = next;
                next = customer;
            }
        }
    }
    return individual->successors;
}

/* A leg that is driven the other way is the same leg. */
static bool are_alike(Individual *first, Individual *second) {
    const int *a = successors_of(first), *b = successors_of(second);
    int different = 0, customers = first->plan.network->problem->customer_count;
    for (int c = 0; c < customers; c++)
        different += a[c] != NONE && a[c] != b[c] && b[a[c]] != c;
    return different <= LEAST_DIFFERENCE * customers;
}

static bool is_better(const Individual *a, const Individual *b) {
    return rank_compare(a->plan.network, a->plan.rank, b->plan.rank) < 0;
}

void population_admit(Population *population, const Tours *tours, int origin, int most) {
    Individuals others = population_ranked(population);
    Individual *added = population_add(population, tours, origin);
    for (int i = 0; i < others.count && !added->retired; i++)
        if (are_alike(added, others.items[i]))
            (is_better(added, others.items[i]) ? others.items[i] : added)->retired = true;
    free(others.items);
    added->retired = added->retired || individual_is_building(added);
    Individuals ranked = population_ranked(population);
    for (int i = most; i < ranked.count; i++)
        ranked.items[i]->retired = true;
    free(ranked.items);
    free_retired(population);
}

int population_size(const Population *population) {
    int size = 0;
    for (int i = 0; i < population->count; i++)
        size += !population->individuals[i]->retired;
    return size;
}

/* Ties go to the older, so that an order never depends on the sort. */
static int by_age(const Individual *a, const Individual *b) {
    return (a->serial > b->serial) - (a->serial < b->serial);
}

static int by_rank(const void *first, const void *second) {
    const Individual *a = *(Individual *const *)first, *b = *(Individual *const *)second;
    int order = rank_compare(a->plan.network, a->plan.rank, b->plan.rank);
    return order ? order : by_age(a, b);
}

static int by_turn(const void *first, const void *second) {
    const Individual *a = *(Individual *const *)first, *b = *(Individual *const *)second;
    return a->turn != b->turn ? (a->turn > b->turn) - (a->turn < b->turn) : by_age(a, b);
}

static Individuals sorted(const Population *population, int (*order)(const void *, const void *), bool with_unbuilt) {
    Individuals list = {allocate((size_t)population->count, sizeof *list.items)};
    for (int i = 0; i < population->count; i++) {
        Individual *individual = population->individuals[i];
        if (!individual->retired && (with_unbuilt || !individual_is_building(individual)))
            list.items[list.count++] = individual;
    }
    qsort(list.items, (size_t)list.count, sizeof *list.items, order);
    return list;
}

Individuals population_ranked(const Population *population) { return sorted(population, by_rank, false); }

Individuals population_pick_parents(Population *population, const Individual *except) {
    Random *random = &population_finder(population)->random;
    Individuals parents = {allocate(MOST_PARENTS, sizeof *parents.items)};
    for (int i = 0, seen = 0; i < population->count; i++) {
        Individual *individual = population->individuals[i];
        if (individual == except || individual->retired || individual_is_building(individual))
            continue;
        int at = parents.count < MOST_PARENTS ? parents.count++ : random_below(random, seen + 1);
        if (at < MOST_PARENTS)
            parents.items[at] = individual;
        seen++;
    }
    return parents;
}

Subproblem *population_open_next(Population *population, int size) {
    Individuals queue = sorted(population, by_turn, true);
    Subproblem *subproblem = NULL;
    for (int i = 0; i < queue.count && !subproblem; i++)
        subproblem = individual_open_next(queue.items[i], population_finder(population), size);
    if (subproblem)
        subproblem->owner->turn = ++population->turns;
    free(queue.items);
    return subproblem;
}
