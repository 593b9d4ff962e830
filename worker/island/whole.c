/* An island that searches a whole problem. */
#include <string.h>

#include "worker/island/state.h"
#include "worker/search/search.h"

/* A start that takes longer than this share of the budget leaves the rest of the customers to greedy insertion. */
#define START_SHARE 0.1

static void post_report(Island *island, Search *search, int round, bool final) {
    Crop crop = harvest_take(&search->alns.harvest);
    island_post(
        island,
        (Report){round, final, search->alns.iterations, search->adoptions, crop.tours, {crop.worths, crop.tours.count}},
        &search_best(search)->tours, search->alns.tallies);
    crop_free(&crop);
}

/* Waits until `round` has been answered, and gives the search whatever plan or strategy has come. */
static void take_migrant(Island *island, Search *search, int round) {
    island_await(island, round);
    Tours migrant = island->migrant;
    island->migrant = (Tours){0};
    island->has_migrant = false;
    if (strcmp(island->strategy.name, search->alns.strategy.name) != 0)
        alns_switch(&search->alns, &island->strategy);
    pthread_mutex_unlock(&island->mutex);
    if (migrant.count)
        search_offer(search, &migrant);
    tours_free(&migrant);
}

static bool start_has_had_its_time(void *context) {
    Island *island = context;
    island_count_step(island);
    const Budget *budget = &island->assignment.budget;
    double seconds = clock_now() - island->began;
    return island->order != RUNNING || (budget->seconds > 0 && seconds > START_SHARE * budget->seconds) ||
           (budget->stall > 0 && seconds > budget->stall);
}

static Search *new_search(Island *island) {
    pthread_mutex_lock(&island->mutex);
    Strategy strategy = island->strategy;
    pthread_mutex_unlock(&island->mutex);
    Search *search = search_new(island->instance->network, island->instance->impossible, &strategy,
                                (uint64_t)island->assignment.seed);
    search->alns.workshop->brake = start_has_had_its_time;
    search->alns.workshop->brake_context = island;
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
