#include "worker/island.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "common/base/clock.h"
#include "common/base/process.h"
#include "worker/search/search.h"

/* Under --stall the search runs in spans of this share of it, each of which ends cold, and so has its chance
 * of a better plan before the stall is up. */
#define STALL_SPAN 0.45

/* A start that takes longer than this share of the budget leaves the rest of the customers to greedy insertion. */
#define START_SHARE 0.1

typedef enum { RUNNING, FINISHING, LEAVING } Order;

struct Island {
    const Instance *instance;
    int64_t task;
    const char *job;
    Assignment assignment;
    double began;
    int wake;
    pthread_t thread;
    bool joined;
    long seen_steps;
    double seen_at;

    /* Shared between the two threads. */
    pthread_mutex_t mutex;
    pthread_cond_t answered;
    _Atomic Order order;
    atomic_bool has_migrant, resting;
    atomic_long steps;
    Tours migrant;
    Strategy strategy; /* the one to follow */
    int answered_round;
    Buffer report;
};

static void post_report(Island *island, Search *search, int round, bool final) {
    OperatorCounts counts[MOST_OPERATORS];
    Crop crop = harvest_take(&search->alns.harvest);
    Message message = {
        .type = MESSAGE_REPORT,
        .task = island->task,
        .job = island->job,
        .plan = search_best(search)->tours,
        .report = {round,
                   final,
                   search->alns.iterations,
                   search->adoptions,
                   crop.tours,
                   {crop.worths, crop.tours.count},
                   {counts, operator_counts(search->alns.tallies, counts)},
                   clock_now() - island->began},
    };
    Buffer encoded = {0};
    message_encode(&message, &encoded);
    crop_free(&crop);
    pthread_mutex_lock(&island->mutex);
    buffer_free(&island->report);
    island->report = encoded;
    pthread_mutex_unlock(&island->mutex);
    event_raise(island->wake);
}

/* Waits until `round` has been answered, and gives the search whatever plan or strategy has come. */
static void take_migrant(Island *island, Search *search, int round) {
    pthread_mutex_lock(&island->mutex);
    island->resting = true;
    while (island->answered_round < round && island->order == RUNNING)
        pthread_cond_wait(&island->answered, &island->mutex);
    island->resting = false;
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

static double budget_used(const Budget *budget, double seconds, long iterations) {
    return max(budget->seconds > 0 ? seconds / budget->seconds : 0,
               budget->iterations ? (double)iterations / (double)budget->iterations : 0);
}

/* The progress that the search is told: the budget's, or under --stall that of the present span. */
static double search_progress(const Budget *budget, double seconds, long iterations) {
    double span = STALL_SPAN * budget->stall, used = budget_used(budget, seconds, iterations);
    if (span == 0 || (budget->seconds > 0 && budget->seconds <= span))
        return used;
    if (budget->seconds > 0)
        span = budget->seconds / ceil(budget->seconds / span);
    return max(fmod(seconds, span) / span, budget_used(budget, 0, iterations));
}

/* Only the island writes this, so it needs no locked instruction. */
static void count_step(Island *island) {
    atomic_store_explicit(&island->steps, atomic_load_explicit(&island->steps, memory_order_relaxed) + 1,
                          memory_order_relaxed);
}

static bool start_has_had_its_time(void *context) {
    Island *island = context;
    count_step(island);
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

static void *run(void *argument) {
    Island *island = argument;
    const Assignment *assignment = &island->assignment;
    pthread_setname_np(pthread_self(), "island");
    Search *search = new_search(island);
    const Alns *alns = &search->alns;
    int round = assignment->round;
    long round_end = assignment->round_iterations;
    double next_report = 0;
    while (island->order == RUNNING && !search_is_trivial(search)) {
        double seconds = clock_now() - island->began;
        bool building = search->phase == PHASE_BUILD;
        if (budget_used(&assignment->budget, seconds, alns->iterations) >= 1)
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
        search_step(search, search_progress(&assignment->budget, seconds, alns->iterations));
        count_step(island);
    }
    post_report(island, search, round, island->order != LEAVING);
    search_free(search);
    island->resting = true;
    return NULL;
}

Island *island_start(const Instance *instance, const Strategy *strategy, const Message *assign, const Tours *plan,
                     double began, int wake) {
    Island *island = allocate(1, sizeof *island);
    *island = (Island){.instance = instance,
                       .strategy = *strategy,
                       .task = assign->task,
                       .job = assign->job,
                       .assignment = assign->assignment,
                       .began = began,
                       .wake = wake,
                       .seen_at = clock_now(),
                       .migrant = tours_copy(plan),
                       .has_migrant = plan->count > 0};
    pthread_mutex_init(&island->mutex, NULL);
    pthread_cond_init(&island->answered, NULL);
    if (pthread_create(&island->thread, NULL, run, island) == 0)
        return island;
    island->joined = true;
    island_free(island);
    return NULL;
}

bool island_take_report(Island *island, Buffer *encoded) {
    pthread_mutex_lock(&island->mutex);
    bool posted = island->report.size > 0;
    if (posted) {
        buffer_free(encoded);
        *encoded = island->report;
        island->report = (Buffer){0};
    }
    pthread_mutex_unlock(&island->mutex);
    return posted;
}

void island_migrate(Island *island, int round, const Tours *plan, const Strategy *strategy) {
    pthread_mutex_lock(&island->mutex);
    if (round > island->answered_round) {
        island->answered_round = round;
        if (strategy) {
            island->strategy = *strategy;
            island->has_migrant = true;
        }
        if (plan->count) {
            tours_free(&island->migrant);
            island->migrant = tours_copy(plan);
            island->has_migrant = true;
        }
        pthread_cond_signal(&island->answered);
    }
    pthread_mutex_unlock(&island->mutex);
}

double island_standstill(Island *island) {
    long steps = island->steps;
    if (steps != island->seen_steps || island->resting)
        island->seen_at = clock_now();
    island->seen_steps = steps;
    return clock_now() - island->seen_at;
}

void island_halt(Island *island, bool finished) {
    pthread_mutex_lock(&island->mutex);
    if (island->order == RUNNING)
        island->order = finished ? FINISHING : LEAVING;
    pthread_cond_signal(&island->answered);
    pthread_mutex_unlock(&island->mutex);
}

void island_join(Island *island) {
    if (!island->joined)
        pthread_join(island->thread, NULL);
    island->joined = true;
}

void island_free(Island *island) {
    if (!island)
        return;
    island_halt(island, false);
    island_join(island);
    pthread_mutex_destroy(&island->mutex);
    pthread_cond_destroy(&island->answered);
    tours_free(&island->migrant);
    buffer_free(&island->report);
    free(island);
}
