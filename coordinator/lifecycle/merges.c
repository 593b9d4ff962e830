#include "coordinator/lifecycle/merges.h"

#include <stdlib.h>

#include "coordinator/cooperation/merging.h"

static MergeState state_of(const Job *job) { return job->cooperation.merging.state; }

/* Of the jobs that wait, those whose last merge was longest ago go first. */
static bool has_its_turn(const Coordinator *coordinator, const Job *job) {
    int ahead = 0;
    for (int j = 0; j < coordinator->awake_count; j++) {
        const Job *other = coordinator->awake[j];
        ahead += state_of(other) == MERGE_RUNNING ||
                 (state_of(other) == MERGE_PREPARED && other->merge_turn < job->merge_turn);
    }
    return ahead < imax(1, coordinator->outlet.most_merges);
}

void merges_start(Coordinator *coordinator, Job *job) {
    const Outlet *outlet = &coordinator->outlet;
    if (state_of(job) != MERGE_PREPARED || !has_its_turn(coordinator, job))
        return;
    if (outlet->start_merge(outlet->context, job->record.number, merging_start(&job->cooperation)))
        job->merge_turn = ++coordinator->counters.merges;
    else
        merging_give_up(&job->cooperation);
}

void merges_answer(Coordinator *coordinator, int64_t job, MergeAnswer answer) {
    for (int j = 0; j < coordinator->awake_count; j++) {
        if (coordinator->awake[j]->record.number == job && state_of(coordinator->awake[j]) == MERGE_RUNNING) {
            merging_take_answer(&coordinator->awake[j]->cooperation, answer);
            return;
        }
    }
    free(answer.columns);
}

void merges_stop(Coordinator *coordinator, Job *job) {
    const Outlet *outlet = &coordinator->outlet;
    if (state_of(job) == MERGE_RUNNING)
        merging_take_answer(&job->cooperation, outlet->stop_merge(outlet->context, job->record.number));
}
