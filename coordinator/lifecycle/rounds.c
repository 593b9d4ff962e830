#include "coordinator/lifecycle/rounds.h"

#include "coordinator/cooperation/merging.h"
#include "coordinator/lifecycle/failures.h"
#include "coordinator/lifecycle/merges.h"
#include "coordinator/lifecycle/tasks.h"

enum { MOST_FAULTS = 5 };

static void send_answer(const Coordinator *coordinator, const Job *job, const IslandTask *task) {
    Message answer;
    if (!cooperation_answer(&job->cooperation, job_island_of(job, task), &answer))
        return;
    answer.task = task->number;
    answer.round = task->round;
    registry_send(coordinator, &task->worker->peer, &answer);
}

static void send_halt(const Coordinator *coordinator, const IslandTask *task) {
    registry_send(coordinator, &task->worker->peer, &(Message){.type = MESSAGE_HALT, .task = task->number});
}

/* Answers the report that was last taken in. False if the island has to wait. */
static bool answer(Coordinator *coordinator, Job *job, IslandTask *task) {
    if (task->finished) {
        task_revoke(coordinator, job, task);
        return true;
    }
    if (job->halted ||
        !cooperation_prepare_answer(&job->cooperation, job_island_of(job, task), ++coordinator->last_number))
        return false;
    send_answer(coordinator, job, task);
    return true;
}

static void answer_waiting(Coordinator *coordinator, Job *job) {
    for (int i = 0; i < job_width(job); i++)
        if (job->tasks[i].worker && cooperation_island_waits(&job->cooperation, i) &&
            !answer(coordinator, job, &job->tasks[i]))
            return;
}

/* An island searches on while its coordinator is down, and that time counts too. One that sends nothing but wrong plans
 * must neither use up the job's time, nor end it. Returns the iterations that are new. */
static int64_t take_in(Coordinator *coordinator, Job *job, IslandTask *task, const Message *message) {
    const Report *report = &message->report;
    int island = job_island_of(job, task);
    const IslandCounts *counts = &job->cooperation.islands[island].counts;
    int64_t before = counts->iterations;
    double seconds = job->record.seconds, limit = job->record.settings.budget.seconds;
    job->record.seconds = max(seconds, min(task->began + report->seconds, limit > 0 ? limit : MOST_SECONDS));
    bool valid = cooperation_take_report(&job->cooperation, island, message);
    if (valid)
        job->confirmed = job->record.seconds;
    else
        job->record.seconds = seconds;
    job_note(job, NEWS_COUNTS);
    task->round = report->round;
    task->finished = report->final || cooperation_island_is_done(&job->cooperation, island);
    task->proven = task->proven || (valid && message->plan.count);
    task->faults += !valid;
    int64_t iterations = counts->iterations > before ? counts->iterations - before : 0;
    coordinator->counters.rejected_plans += !valid;
    coordinator->counters.iterations = count_sum(coordinator->counters.iterations, iterations);
    if (!task->proven && task->faults && (task->finished || task->faults >= MOST_FAULTS)) {
        task->finished = false;
        failures_refuse(coordinator, job, task,
                        "its plans break the problem's rules; check that it runs the same version");
    }
    return iterations;
}

/* The merge gets its region before the island gets its next, since a whole plan is free only for that moment. */
static void take_at_once(Coordinator *coordinator, Job *job, IslandTask *task, const Message *report) {
    take_in(coordinator, job, task, report);
    if (!task->number)
        return;
    if (!job->halted)
        merging_prepare(&job->cooperation, false);
    answer(coordinator, job, task);
}

void rounds_take_report(Coordinator *coordinator, Job *job, IslandTask *task, Message *report) {
    int round = report->report.round;
    if (round < task->round || round == INT_MAX)
        return;
    task->worker->heard_at = coordinator->now;
    if (round == task->round) {
        if (!task->waiting.task)
            cooperation_take_repeat(&job->cooperation, job_island_of(job, task));
        send_answer(coordinator, job, task);
    } else if (!job_in_lockstep(job)) {
        take_at_once(coordinator, job, task, report);
    } else if (!task->waiting.task || round > task->waiting.report.round) {
        message_free(&task->waiting);
        task->waiting = *report;
        report->arena = (Arena){0};
    }
    if (task->number && job->halted)
        send_halt(coordinator, task);
}

/* The round has lasted as long as its busiest island has worked. */
static void take_waiting_reports(Coordinator *coordinator, Job *job) {
    int64_t longest = 0;
    for (int i = 0; i < job_width(job); i++) {
        Message report = job->tasks[i].waiting;
        job->tasks[i].waiting = (Message){0};
        int64_t iterations = report.task ? take_in(coordinator, job, &job->tasks[i], &report) : 0;
        longest = iterations > longest ? iterations : longest;
        message_free(&report);
    }
    job->cooperation.lockstep_iterations = count_sum(job->cooperation.lockstep_iterations, longest);
}

void rounds_halt(Coordinator *coordinator, Job *job) {
    if (job->halted)
        return;
    job->halted = true;
    job->halted_at = coordinator->now;
    take_waiting_reports(coordinator, job);
    for (int i = 0; i < job_width(job); i++) {
        if (job->tasks[i].finished)
            task_revoke(coordinator, job, &job->tasks[i]);
        else if (job->tasks[i].worker)
            send_halt(coordinator, &job->tasks[i]);
    }
}

void rounds_finish(Coordinator *coordinator, Job *job) {
    job->record.extension = 0;
    job->hurried = true;
    rounds_halt(coordinator, job);
}

static bool round_is_complete(const Job *job) {
    bool any = false;
    for (int i = 0; i < job_width(job); i++) {
        const IslandTask *task = &job->tasks[i];
        if (!task->finished && !task->waiting.task && !cooperation_island_waits(&job->cooperation, i))
            return false;
        any = any || !task->finished;
    }
    return any;
}

/* Nothing here depends on when a message came. Reports are taken in the order of the islands once all have come, and a
 * merge is applied in the round in which its allowance ends, however long that has to wait. */
static void step_in_lockstep(Coordinator *coordinator, Job *job) {
    Cooperation *cooperation = &job->cooperation;
    if (!round_is_complete(job) || merging_is_awaited(cooperation))
        return;
    merging_apply(cooperation, false);
    take_waiting_reports(coordinator, job);
    if (job_is_over(job))
        return;
    if (!cooperation_advance(cooperation)) {
        rounds_finish(coordinator, job);
        return;
    }
    merging_prepare(cooperation, false);
    for (int i = 0; i < job_width(job); i++)
        if (job->tasks[i].worker)
            answer(coordinator, job, &job->tasks[i]);
}

/* Once the islands have finished, the merge that is under way and then a last one are waited for. */
static void close_in_lockstep(Cooperation *cooperation) {
    merging_apply(cooperation, true);
    merging_prepare(cooperation, true);
}

double rounds_advance(Coordinator *coordinator, Job *job) {
    double wait = INFINITY;
    if (job_in_lockstep(job)) {
        step_in_lockstep(coordinator, job);
        if (job_in_lockstep(job) && !job_is_over(job) && !job_count_tasks(job, task_is_unfinished))
            close_in_lockstep(&job->cooperation);
    } else if (!job->halted) {
        merging_apply(&job->cooperation, true);
        answer_waiting(coordinator, job);
        wait = merging_prepare(&job->cooperation, false);
        if (!cooperation_advance(&job->cooperation))
            rounds_finish(coordinator, job);
    }
    merges_start(coordinator, job);
    return wait;
}
