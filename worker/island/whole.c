/* An island that searches a whole problem. */
#include "common/route/alike_types.h"
#include "worker/island/state.h"

static void post_report(Island *island, Search *search, int round, bool final) {
    RouteBatch batch = route_collector_take(&search->alns.collector);
    SearchCounts counts = search_counts_after(search, &(SearchCounts){0});
    Tours plan = tours_copy(&search_best(search)->tours);
    tours_spread_over_types(island->instance->network, &plan);
    island_post(island, (Report){round, final, .routes = batch.tours, .worths = {batch.worths, batch.tours.count}},
                &plan, &counts);
    tours_free(&plan);
    route_batch_free(&batch);
}

/* Waits until `round` has been answered, and gives the search whatever plans or strategy have come. */
static void take_migrant(Island *island, Search *search, int round) {
    island_await(island, round);
    Tours migrant = island->migrant;
    Parents parents = island->parents;
    island->migrant = (Tours){0};
    island->parents = (Parents){0};
    island->has_migrant = false;
    search_follow(search, &island->strategy);
    pthread_mutex_unlock(&island->mutex);
    if (migrant.count)
        search_offer(search, &migrant);
    if (parents.count)
        search_set_parents(search, &parents);
    tours_free(&migrant);
    parents_free(&parents);
}

static Search *new_search(Island *island) {
    pthread_mutex_lock(&island->mutex);
    Strategy strategy = island->strategy;
    pthread_mutex_unlock(&island->mutex);
    Search *search = search_new(island->instance->network, island->instance->impossible, &strategy,
                                (uint64_t)island->assignment.seed);
    island_limit_start(island, search);
    return search;
}

void island_search_whole(Island *island) {
    const Assignment *assignment = &island->assignment;
    Search *search = new_search(island);
    const Alns *alns = &search->alns;
    int round = assignment->round;
    long round_end = assignment->round_iterations;
    double next_report = 0;
    while (island->order == RUNNING && !search_is_trivial(search)) {
        double seconds = clock_now() - island->began;
        bool building = search->phase == PHASE_BUILD;
        if (budget_used(&assignment->budget, seconds, (double)alns->iterations) >= 1)
            break;
        if (round_end && alns->iterations >= round_end) {
            post_report(island, search, round, false);
            take_migrant(island, search, round++);
            round_end += assignment->round_iterations;
        } else if (!round_end && seconds >= next_report && !building) {
            post_report(island, search, round++, false);
            next_report = seconds + assignment->round_seconds;
        }
        if (island->has_migrant)
            take_migrant(island, search, 0);
        search_step(search, budget_progress(&assignment->budget, seconds, (double)alns->iterations));
        island_count_step(island);
    }
    post_report(island, search, round, island->order != LEAVING);
    search_free(search);
}
