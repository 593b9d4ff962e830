#include <stdlib.h>

#include "common/base/process.h"
#include "worker/island/state.h"

/* A start that takes longer than this share of the budget leaves the rest of the customers to greedy insertion. */
#define START_SHARE 0.1

void island_post(Island *island, Report report, const Tours *plan, const SearchCounts *counts) {
    OperatorCounts named[MOST_OPERATORS];
    Buffer encoded = {0};
    report.operators = (OperatorCountList){named, operator_counts(counts->tallies, named)};
    report.iterations = counts->iterations;
    report.adoptions = counts->adoptions;
    report.adoption_gain = counts->adoption_gain;
    report.crossovers = counts->crossovers;
    report.crossover_gain = counts->crossover_gain;
    report.waited = island->waited;
    report.seconds = clock_now() - island->began;
    message_encode(
        &(Message){.type = MESSAGE_REPORT, .task = island->task, .job = island->job, .plan = *plan, .report = report},
        &encoded);
    pthread_mutex_lock(&island->mutex);
    buffer_free(&island->report);
    island->report = encoded;
    pthread_mutex_unlock(&island->mutex);
    event_raise(island->wake);
}

void island_await(Island *island, int round) {
    double began = clock_now();
    pthread_mutex_lock(&island->mutex);
    island->resting = true;
    while (island->answered_round < round && island->order == RUNNING)
        pthread_cond_wait(&island->answered, &island->mutex);
    island->resting = false;
    island->waited += clock_now() - began;
}

static bool start_has_had_its_time(void *context) {
    Island *island = context;
    island_count_step(island);
    const Budget *budget = &island->assignment.budget;
    double seconds = clock_now() - island->began;
    return island->order != RUNNING || (budget->seconds > 0 && seconds > START_SHARE * budget->seconds) ||
           (budget->stall > 0 && seconds > budget->stall);
}

void island_limit_start(Island *island, Search *search) {
    search->alns.state->must_stop = start_has_had_its_time;
    search->alns.state->stop_context = island;
}

static void *run(void *argument) {
    Island *island = argument;
    pthread_setname_np(pthread_self(), "island");
    if (island->assignment.divided)
        island_search_subproblems(island);
    else
        island_search_whole(island);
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
                       .waited = clock_now() - began,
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

void island_migrate(Island *island, const Message *answer, const Tours *plan, const Strategy *strategy) {
    pthread_mutex_lock(&island->mutex);
    if (answer->round > island->answered_round) {
        island->answered_round = answer->round;
        if (answer->parents.count) {
            parents_free(&island->parents);
            island->parents = parents_copy(&answer->parents);
            island->has_migrant = true;
        }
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

bool island_give_subproblem(Island *island, Message *subproblem, const Strategy *strategy) {
    pthread_mutex_lock(&island->mutex);
    bool taken = subproblem->round > island->answered_round && island->order == RUNNING;
    if (taken) {
        island->answered_round = subproblem->round;
        island->strategy = strategy ? *strategy : island->strategy;
        message_free(&island->subproblem);
        island->subproblem = *subproblem;
        subproblem->arena = (Arena){0};
        pthread_cond_signal(&island->answered);
    }
    pthread_mutex_unlock(&island->mutex);
    return taken;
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
    parents_free(&island->parents);
    message_free(&island->subproblem);
    buffer_free(&island->report);
    free(island);
}
