#include "coordinator/cooperation/merging.h"

#include <stdlib.h>
#include <string.h>

#include "coordinator/cooperation/offers.h"

/* This file's constants were set by judgement, not tuned. */

/* Merges take at most this share of the processor time that the islands have. Each that gains nothing halves the share,
 * up to so many times. */
#define PROCESSOR_SHARE 0.06
enum { MOST_HALVINGS = 2 };
/* One merge may take this share of the budget, so that its result can still be searched from. */
#define ALLOWANCE_SHARE 0.04
#define LEAST_SECONDS 0.1
#define MOST_SECONDS_A_MERGE 10.0
/* The same in lockstep, as iterations. */
enum { LEAST_WORK = 10000, MOST_WORK = 1000000 };
/* A merge that is limited by its work is killed only if something has gone wrong. */
#define LOCKSTEP_SECONDS 600.0
/* The first waits for this share of the budget, or for so many allowances, since early routes are poor. */
#define FIRST_AT 0.25
enum { FIRST_ALLOWANCES = 6 };

/* In customers. A region grows by this factor after a merge that needed less than half its allowance, and shrinks by it
 * after one that needed nearly all. */
enum { FIRST_SIZE = 150, LEAST_SIZE = 80, MOST_SIZE = 250 };
#define SIZE_STEP 1.25
#define NEARLY_ALL 0.9

/* The last merge of an undivided job starts so many allowances before the time limit, to end in time. */
#define CLOSING_ALLOWANCES 1.5
/* A merged plan that is the best so far counts as so many best plans, shared among the islands that found its
 * routes. */
#define MERGE_CREDIT 2.0

/* These three are in seconds, or in lockstep in the iterations of one island. */
static double time_now(const Cooperation *cooperation) {
    return cooperation_is_lockstep(cooperation) ? (double)cooperation->lockstep_iterations
                                                : cooperation->record->seconds;
}

static double time_limit(const Cooperation *cooperation) {
    const Budget *budget = &cooperation->record->settings.budget;
    return cooperation_is_lockstep(cooperation) ? (double)budget->iterations
           : budget->seconds > 0                ? budget->seconds
                                                : INFINITY;
}

static double horizon(const Cooperation *cooperation) {
    return cooperation_is_lockstep(cooperation) ? time_limit(cooperation) : record_horizon(cooperation->record);
}

static double allowance(const Cooperation *cooperation) {
    double wanted = ALLOWANCE_SHARE * horizon(cooperation);
    return cooperation_is_lockstep(cooperation) ? clamp(wanted, LEAST_WORK, MOST_WORK)
                                                : clamp(wanted, LEAST_SECONDS, MOST_SECONDS_A_MERGE);
}

/* Where islands keep their own plans, the best of them is merged, whole if it is small. */
static Subproblem *open_region(Cooperation *cooperation) {
    Merging *merging = &cooperation->merging;
    RegionFinder *finder = population_finder(&cooperation->population);
    if (!cooperation->divided) {
        merging->copy = individual_new(cooperation->network, &cooperation->best.tours);
        return individual_open_anywhere(merging->copy, finder, LARGEST_WHOLE_SUBPROBLEM);
    }
    Individuals ranked = population_ranked(&cooperation->population);
    Subproblem *subproblem = NULL;
    for (int i = 0; i < ranked.count && !subproblem; i++)
        subproblem = individual_open_anywhere(ranked.items[i], finder, (int)merging->size);
    free(ranked.items);
    return subproblem;
}

static void close_region(Cooperation *cooperation, const Tours *tours) {
    Merging *merging = &cooperation->merging;
    if (merging->subproblem && merging->copy)
        individual_close(merging->subproblem, tours, false);
    else if (merging->subproblem)
        population_close(&cooperation->population, merging->subproblem, tours, false);
    merging->subproblem = NULL;
}

static void drop(Cooperation *cooperation) {
    Merging *merging = &cooperation->merging;
    close_region(cooperation, NULL);
    individual_free(merging->copy);
    merge_model_free(&merging->model);
    free(merging->answer.columns);
    merging->copy = NULL;
    merging->answer = (MergeAnswer){0};
    merging->state = MERGE_IDLE;
}

static void prepare(Cooperation *cooperation) {
    Merging *merging = &cooperation->merging;
    double now = time_now(cooperation);
    merging->size = merging->size > 0 ? merging->size : FIRST_SIZE;
    if (!(merging->subproblem = open_region(cooperation))) {
        drop(cooperation);
        return;
    }
    merging->state = MERGE_PREPARED;
    merging->collection_changes = cooperation->routes.changes;
    merging->allowance = allowance(cooperation);
    merging->due = now + merging->allowance;
    merge_model_build(&merging->model, &cooperation->routes, merging->subproblem);
    merging->record = (MergeRecord){.routes = merging->model.routes.count};
}

/* Islands with plans of their own have all the routes that they will find only at the end, so one merge comes then. */
double merging_prepare(Cooperation *cooperation, bool last) {
    Merging *merging = &cooperation->merging;
    if (cooperation_level(cooperation) != COOPERATION_FULL)
        return INFINITY;
    bool lockstep = cooperation_is_lockstep(cooperation);
    double now = time_now(cooperation), slot = allowance(cooperation);
    if (merging->next == 0)
        merging->next = now + min(FIRST_AT * horizon(cooperation), FIRST_ALLOWANCES * slot);
    double closing = cooperation->divided || lockstep ? INFINITY : time_limit(cooperation) - CLOSING_ALLOWANCES * slot;
    bool closes = !merging->closing && !cooperation->divided && (last || now >= closing);
    bool regular = now >= merging->next && now + slot < min(closing, time_limit(cooperation));
    if (merging->state == MERGE_IDLE && (closes || regular) && cooperation->best.tours.count >= 2 &&
        cooperation->routes.changes != merging->collection_changes) {
        merging->closing = closes;
        prepare(cooperation);
    }
    return lockstep ? INFINITY
                    : min(merging->next > now ? merging->next : INFINITY, closing > now ? closing : INFINITY) - now;
}

const Partition *merging_start(Cooperation *cooperation) {
    Merging *merging = &cooperation->merging;
    Partition *partition = &merging->model.partition;
    bool lockstep = cooperation_is_lockstep(cooperation);
    merging->state = MERGE_RUNNING;
    merging->record.began = cooperation->record->seconds;
    partition->work = lockstep ? merging->allowance : 0;
    partition->seconds = lockstep ? LOCKSTEP_SECONDS : merging->allowance;
    return partition;
}

void merging_take_answer(Cooperation *cooperation, MergeAnswer answer) {
    Merging *merging = &cooperation->merging;
    merging->state = MERGE_ANSWERED;
    merging->answer = answer;
    merging->record.ended = cooperation->record->seconds;
}

void merging_give_up(Cooperation *cooperation) {
    cooperation->merging.next = time_now(cooperation) + FIRST_ALLOWANCES * cooperation->merging.allowance;
    drop(cooperation);
}

bool merging_is_awaited(const Cooperation *cooperation) {
    const Merging *merging = &cooperation->merging;
    return (merging->state == MERGE_PREPARED || merging->state == MERGE_RUNNING) &&
           time_now(cooperation) >= merging->due;
}

/* A merged plan counts as much as two that an island found, shared among those whose routes it has. */
static void credit_islands(Cooperation *cooperation, int routes) {
    const Merging *merging = &cooperation->merging;
    for (int i = 0; i < merging->answer.count; i++) {
        int origin = merge_model_origin(&merging->model, merging->answer.columns[i]);
        if (origin < 0)
            continue;
        cooperation->islands[origin].merged_routes++;
        cooperation->islands[origin].credit +=
            merging->record.improved && !cooperation->divided ? MERGE_CREDIT / routes : 0;
    }
}

static void take_routes(Cooperation *cooperation, const Tours *tours) {
    Merging *merging = &cooperation->merging;
    Individual *owner = merging->subproblem->owner;
    Rank before = merging->copy ? rank_of(cooperation->network, best_score(&cooperation->best)) : owner->plan.rank;
    long serial = cooperation->best.serial;
    owner->origin = FROM_MERGE;
    close_region(cooperation, tours);
    if (merging->copy) {
        Tours plan = working_plan_tours(&owner->plan);
        offer_plan(cooperation, &plan, FROM_MERGE, NULL);
        free(plan.items);
    }
    merging->record.improved = !merging->copy || cooperation->best.serial > serial;
    merging->record.gain = merging->record.improved ? rank_gain(cooperation->network, before, owner->plan.rank) : 0;
    cooperation->distribution.returned_customers++;
}

static void keep_record(Merging *merging) {
    if (merging->record_count == MOST_MERGE_RECORDS)
        memmove(merging->records, merging->records + 1, (size_t)--merging->record_count * sizeof *merging->records);
    *APPEND(merging->records, merging->record_count) = merging->record;
    merging->total++;
    merging->improvements += merging->record.improved;
    merging->gain += merging->record.gain;
    merging->seconds += merging->answer.seconds;
}

static void plan_next(Cooperation *cooperation) {
    Merging *merging = &cooperation->merging;
    double cost = cooperation_is_lockstep(cooperation) ? merging->answer.work : merging->answer.seconds;
    double step = cost < merging->allowance / 2            ? SIZE_STEP
                  : cost > NEARLY_ALL * merging->allowance ? 1 / SIZE_STEP
                                                           : 1;
    merging->size = clamp(merging->size * step, LEAST_SIZE, MOST_SIZE);
    merging->failures = merging->record.improved ? 0 : imin(merging->failures + 1, MOST_HALVINGS);
    double share = PROCESSOR_SHARE * imax(1, cooperation->width) / (1 << merging->failures);
    merging->next = merging->due - merging->allowance + max(cost / share, merging->allowance / 2);
}

void merging_apply(Cooperation *cooperation, bool at_once) {
    Merging *merging = &cooperation->merging;
    bool early = cooperation_is_lockstep(cooperation) && time_now(cooperation) < merging->due;
    if (merging->state != MERGE_ANSWERED || (early && !at_once))
        return;
    Tours tours = {0};
    if (merge_model_read(&merging->model, &merging->answer, &tours) && !merging->subproblem->owner->retired) {
        take_routes(cooperation, &tours);
        credit_islands(cooperation, tours.count);
    }
    tours_free(&tours);
    keep_record(merging);
    plan_next(cooperation);
    drop(cooperation);
}

void merging_reset(Cooperation *cooperation) {
    drop(cooperation);
    cooperation->merging.next = 0;
    cooperation->merging.closing = false;
}
