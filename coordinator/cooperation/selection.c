#include "coordinator/cooperation/selection.h"

#include <stdlib.h>

/* The share of the plans that is replaced each time that all have been worked through. It is higher while the worst has
 * a larger fleet than the best, or leaves more customers out. The rates and the leading share were chosen by
 * single-seed trials with 16 islands on 400 to 900 customers of Gehring-Homberger and Uchoa instances, whose noise was
 * about 0.1 percentage points. A rate of 5% gained nothing there. */
#define SELECTION_RATE 0.01
#define OUTCLASSED_RATE 0.25
/* The best plans, up to this share, are the leaders. */
#define LEADING_SHARE 0.25

/* A plan is dropped only if more than so many plans' worth of customers are in no subproblem, so that dropping it
 * leaves no island without work. */
#define SPARE_PLANS 1.3

/* Of all plans together, which bounds their memory at about 200 MB. */
enum { MOST_PLANNED_CUSTOMERS = 4 * 1000 * 1000 };

static Individual *pick_leader(Population *population, Individuals ranked) {
    int leaders = imax(1, (int)(LEADING_SHARE * ranked.count));
    while (rank_outclasses(population->network, ranked.items[0]->plan.rank, ranked.items[leaders - 1]->plan.rank))
        leaders--;
    return ranked.items[random_below(&population_finder(population)->random, leaders)];
}

/* Plans that are built apart differ from the start, but that pays only where building is quick. */
bool selection_add_plan(Cooperation *cooperation) {
    Population *population = &cooperation->population;
    int customers = cooperation->network->problem->customer_count, before = population->count;
    if (before && (double)(before + 1) * customers > MOST_PLANNED_CUSTOMERS)
        return false;
    Individuals ranked = population_ranked(population);
    if (ranked.count)
        population_add_copy(population, pick_leader(population, ranked));
    else if (!before || customers <= LARGEST_WHOLE_SUBPROBLEM)
        individual_build_if_sparse(
            population_add(population, &cooperation->best.tours,
                           best_exists(&cooperation->best) ? cooperation->best.origin : FROM_SUBPROBLEMS));
    free(ranked.items);
    return population->count > before;
}

static void replace_worst(Cooperation *cooperation, double share) {
    Population *population = &cooperation->population;
    Individuals ranked = population_ranked(population);
    if (ranked.count > 1) {
        Individual *worst = ranked.items[ranked.count - 1];
        bool outclassed = rank_outclasses(cooperation->network, ranked.items[0]->plan.rank, worst->plan.rank);
        cooperation->distribution.selection_due += share * (outclassed ? OUTCLASSED_RATE : SELECTION_RATE);
        if (cooperation->distribution.selection_due >= 1) {
            const Individual *leader = pick_leader(population, ranked);
            cooperation->distribution.selection_due--;
            cooperation->selections++;
            cooperation->selection_gain += rank_gain(cooperation->network, worst->plan.rank, leader->plan.rank);
            population_add_copy(population, leader);
            population_retire(population, worst);
        }
    }
    free(ranked.items);
}

/* One plan is dropped for each plan's worth of work, so a pool that is smaller only for a moment loses few. */
static void drop_surplus_plan(Cooperation *cooperation, double share, int wanted) {
    Population *population = &cooperation->population;
    Individuals ranked = population_ranked(population);
    double idle = 0;
    for (int i = 0; i < ranked.count; i++)
        idle += (double)ranked.items[i]->plan.available.all / imax(1, ranked.items[i]->plan.total.all);
    if (ranked.count > wanted && idle > SPARE_PLANS && (cooperation->distribution.drop_due += share) >= 1) {
        cooperation->distribution.drop_due = 0;
        population_retire(population, ranked.items[ranked.count - 1]);
    }
    free(ranked.items);
}

void selection_advance(Cooperation *cooperation, double share, int wanted) {
    replace_worst(cooperation, share);
    if (cooperation->population.count > wanted)
        drop_surplus_plan(cooperation, share, wanted);
}
