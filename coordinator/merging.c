#include <stdlib.h>
#include <string.h>

#include "coordinator/state.h"

enum { LOCKSTEP_NODES = 200, SLOTS_A_MERGE = 4 };

/* A merge may take this share of the budget, and gets one such slot in every SLOTS_A_MERGE. */
#define SLOT_SHARE 0.1
#define SHORTEST_SLOT 0.1
#define LONGEST_SLOT 30.0
/* A merge that is limited by nodes is killed only if something has gone wrong. */
#define LOCKSTEP_SECONDS 600.0

static double slot_seconds(const Job *job) {
    const Budget *budget = &job->record.settings.budget;
    double horizon = budget->seconds > 0 ? budget->seconds - job->record.renewed_at : job->record.seconds;
    return clamp(SLOT_SHARE * (budget->stall > 0 ? min(horizon, 2 * budget->stall) : horizon), SHORTEST_SLOT,
                 LONGEST_SLOT);
}

/* Slots are counted back from the end of the budget, so that the last merge sees nearly all routes. */
static double next_slot(const Job *job) {
    double slot = slot_seconds(job), period = SLOTS_A_MERGE * slot, last = job->record.settings.budget.seconds - slot;
    if (job->record.settings.budget.seconds == 0)
        return job->record.seconds + period;
    return job->record.seconds + slot > last ? INFINITY
                                             : last - period * floor((last - job->record.seconds - slot) / period);
}

double merging_schedule(Job *job) {
    if (job->record.state != JOB_RUNNING || job->halted)
        return INFINITY;
    if (job->record.seconds >= job->next_merge) {
        if (job->next_merge > 0 && job->merge_state == MERGE_IDLE)
            job->merge_state = MERGE_WANTED;
        job->next_merge = next_slot(job);
    }
    return job->next_merge - job->record.seconds;
}

static bool is_next(const Coordinator *coordinator, const Job *job) {
    for (int j = 0; j < coordinator->awake_count; j++)
        if (coordinator->awake[j]->merge_state == MERGE_WANTED && coordinator->awake[j]->merge_turn < job->merge_turn)
            return false;
    return !coordinator->merging;
}

void merging_start(Coordinator *coordinator, Job *job) {
    if (job->merge_state != MERGE_WANTED || !is_next(coordinator, job))
        return;
    job->merge_state = MERGE_IDLE;
    if (settings_cooperation(&job->record.settings) != COOPERATION_FULL || !job_has_plan(job) ||
        job->best.route_count < 2 || job->pool.changes == job->merged_changes)
        return;
    const ElitePlan *best = &job->elite.plans[0];
    bool lockstep = budget_is_lockstep(job->record.settings.budget);
    Partition partition = {.nodes = lockstep ? LOCKSTEP_NODES : 0,
                           .seconds = lockstep ? LOCKSTEP_SECONDS : slot_seconds(job)};
    if (job->record.settings.budget.seconds > 0)
        partition.seconds = min(partition.seconds, job->record.settings.budget.seconds - job->record.seconds);
    merge_prepare(&job->merge, &partition, &job->pool, job->network, &best->tours, best->origin);
    job->merged_changes = job->pool.changes;
    job->merge_record = (MergeRecord){.began = job->record.seconds, .routes = job->pool.count};
    if (coordinator->outlet.start_merge(coordinator->outlet.context, &partition)) {
        coordinator->merging = job;
        job->merge_state = MERGE_RUNNING;
        job->merge_turn = ++coordinator->counters.merges;
    } else {
        merge_free(&job->merge);
    }
    partition_free(&partition);
}

void merging_answer(Coordinator *coordinator, const int *columns, int count) {
    Job *job = coordinator->merging;
    if (!job)
        return;
    coordinator->merging = NULL;
    job->merge_state = MERGE_ANSWERED;
    job->merge_record.ended = job->record.seconds;
    job->merged = merge_plan(&job->merge, columns, count);
    for (int i = 0; i < count; i++) {
        int origin = columns[i] >= 0 && columns[i] < job->merge.routes.count ? job->merge.origins[columns[i]] : NONE;
        if (origin >= 0)
            job->seats[origin].newly_merged++;
    }
    merge_free(&job->merge);
}

static void record(Job *job) {
    if (job->merge_count == MOST_MERGE_RECORDS)
        memmove(job->merges, job->merges + 1, (size_t)--job->merge_count * sizeof *job->merges);
    *APPEND(job->merges, job->merge_count) = job->merge_record;
    job_note(job, NEWS_COUNTS);
    job->merge_total++;
    job->merge_improvements += job->merge_record.improved;
}

void merging_apply(Job *job) {
    if (job->merge_state != MERGE_ANSWERED)
        return;
    Score before = job->best.totals.score, score;
    if (job->merged.count && job_take_plan(job, &job->merged, FROM_MERGE, &score) &&
        score_compare(job->problem->objective, &score, &before) < 0) {
        job->merge_record.improved = true;
        job->merge_record.gain = network_value(job->network, &before) - network_value(job->network, &score);
    }
    /* A merged plan counts as much as two that an island found, shared among those whose routes it has. */
    for (Seat *seat = job->seats; seat < job->seats + job->seat_count; seat++) {
        seat->merged_routes += seat->newly_merged;
        seat->contribution += job->merge_record.improved ? 2.0 * seat->newly_merged / job->merged.count : 0;
        seat->newly_merged = 0;
    }
    record(job);
    tours_free(&job->merged);
    job->merge_state = MERGE_IDLE;
}

void merging_stop(Coordinator *coordinator, const Job *job) {
    if (coordinator->merging != job)
        return;
    int count;
    int *columns = coordinator->outlet.stop_merge(coordinator->outlet.context, &count);
    merging_answer(coordinator, columns, count);
    free(columns);
}
