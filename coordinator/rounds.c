#include <stdlib.h>

#include "common/base/random.h"
#include "common/base/text.h"
#include "coordinator/state.h"

enum { LOCKSTEP_ROUNDS = 20, MOST_ROUND_ITERATIONS = 200000, ROUNDS_A_MERGE = 5, TIMED_ROUNDS = 50, REVIEWS = 6 };

enum { MOST_FAULTS = 5 };

#define SHORTEST_ROUND 0.05
#define LONGEST_ROUND 2.0

Assignment rounds_assignment(const Job *job, const Seat *seat) {
    Budget budget = job->record.settings.budget;
    uint64_t stream = (uint64_t)(seat - job->seats) << 32 | (uint64_t)seat->deals;
    double horizon = min(budget.seconds > 0 ? budget.seconds - job->record.renewed_at : INFINITY,
                         budget.stall > 0 ? 2 * budget.stall : INFINITY);
    Assignment assignment = {
        .digest = job->record.digest,
        .strategy = job->portfolio.contenders[seat->contender].definition,
        .seed = (int64_t)(scramble(scramble((uint64_t)job->record.settings.seed) + stream) >> 1),
        .budget = budget,
        .round = seat->round + 1,
        .round_seconds = clamp(horizon / TIMED_ROUNDS, SHORTEST_ROUND, LONGEST_ROUND),
        .divided = job->divided,
        .memory = job->record.memory,
    };
    if (budget.seconds > 0)
        assignment.budget.seconds = max(1e-3, budget.seconds - job->record.seconds);
    if (budget.iterations)
        assignment.budget.iterations =
            budget.iterations > seat->earlier_iterations ? budget.iterations - seat->earlier_iterations : 1;
    if (budget_is_lockstep(budget))
        assignment.round_iterations =
            (int64_t)min(ceil((double)budget.iterations / LOCKSTEP_ROUNDS), MOST_ROUND_ITERATIONS);
    return assignment;
}

static void send_answer(Coordinator *coordinator, const Job *job, const Seat *seat) {
    if (job->divided) {
        lending_send(coordinator, seat);
        return;
    }
    const char *strategy = job->portfolio.switches ? job->portfolio.contenders[seat->contender].definition : NULL;
    coordinator_send(coordinator, &seat->worker->peer,
                     &(Message){.type = MESSAGE_MIGRATE,
                                .task = seat->task,
                                .round = seat->round,
                                .plan = seat->answer,
                                .assignment = {.strategy = strategy}});
}

/* The first island keeps its strategy, since its long attempts at a smaller fleet earn nothing until they succeed. */
static void review_portfolio(Job *job) {
    int rounds = (budget_is_lockstep(job->record.settings.budget) ? LOCKSTEP_ROUNDS : TIMED_ROUNDS) / REVIEWS;
    if (job->reports < rounds * job->width || settings_cooperation(&job->record.settings) == COOPERATION_NONE)
        return;
    Follower *followers = allocate((size_t)job->width, sizeof *followers);
    for (int i = 0; i < job->width; i++)
        followers[i] = (Follower){job->seats[i].contender, job->seats[i].contribution, i == 0};
    portfolio_review(&job->portfolio, followers, job->width);
    for (int i = 0; i < job->width; i++) {
        job->seats[i].contender = followers[i].contender;
        job->seats[i].contribution = 0;
    }
    job->reports = 0;
    free(followers);
}

/* Answers the report that has just been taken in. */
static void answer(Coordinator *coordinator, Job *job, Seat *seat) {
    if (seat->finished) {
        members_revoke(coordinator, job, seat);
        return;
    }
    if (job->divided) {
        lending_answer(coordinator, job, seat);
        return;
    }
    review_portfolio(job);
    const Tours *migrant = migration_choose(job, seat);
    tours_free(&seat->answer);
    if (migrant)
        seat->answer = tours_copy(migrant);
    send_answer(coordinator, job, seat);
}

/* An island that sends nothing but wrong plans must neither use up the job's time, nor end it. */
static void take_report(Coordinator *coordinator, Job *job, Seat *seat, const Message *report) {
    int64_t before = seat->iterations;
    coordinator->counters.rejected_plans += !(job->divided ? lending_take_report : job_take_report)(job, seat, report);
    coordinator->counters.iterations =
        count_sum(coordinator->counters.iterations, seat->iterations > before ? seat->iterations - before : 0);
    if (!seat->proven && seat->faults && (seat->finished || seat->faults >= MOST_FAULTS)) {
        seat->finished = false;
        strikes_refuse(coordinator, job, seat,
                       "its plans break the problem's rules; check that it runs the same version");
    }
}

/* A worker that was cut off may have searched on for hours. Its task is gone, but its plan is still worth having. */
static void salvage(Coordinator *coordinator, const Message *report) {
    Job *job = report->job && report->plan.count && !report->report.part ? jobs_find(coordinator, report->job) : NULL;
    Score score;
    if (job && !job_is_over(job) && !budget_is_lockstep(job->record.settings.budget) && keeping_wake(coordinator, job))
        coordinator->counters.rejected_plans += !job_take_plan(job, &report->plan, FROM_FORMER_TASK, &score);
}

void on_report(Coordinator *coordinator, const Peer *peer, Message *message) {
    Member *member = members_find(coordinator, peer);
    Job *job;
    Seat *seat = member ? members_find_task(coordinator, member, message->task, &job) : NULL;
    if (member && !seat)
        salvage(coordinator, message); /* the next hello clears up the task */
    if (!seat || message->report.round < seat->round || message->report.round == INT_MAX)
        return;
    member->heard_at = coordinator->now;
    if (message->report.round == seat->round) {
        send_answer(coordinator, job, seat);
    } else if (!job_in_lockstep(job)) {
        take_report(coordinator, job, seat, message);
        if (seat->task)
            answer(coordinator, job, seat);
    } else if (!seat->waiting.task || message->report.round > seat->waiting.report.round) {
        message_free(&seat->waiting);
        seat->waiting = *message;
        message->arena = (Arena){0};
    }
    if (seat->task && job->halted)
        coordinator_send(coordinator, peer, &(Message){.type = MESSAGE_HALT, .task = seat->task});
}

static void take_waiting_reports(Coordinator *coordinator, Job *job) {
    for (int i = 0; i < job->width; i++) {
        Message report = job->seats[i].waiting;
        job->seats[i].waiting = (Message){0};
        if (report.task)
            take_report(coordinator, job, &job->seats[i], &report);
        message_free(&report);
    }
}

void rounds_halt(Coordinator *coordinator, Job *job) {
    if (job->halted)
        return;
    job->halted = true;
    job->halted_at = coordinator->now;
    take_waiting_reports(coordinator, job);
    for (int i = 0; i < job->width; i++) {
        Seat *seat = &job->seats[i];
        if (seat->finished)
            members_revoke(coordinator, job, seat);
        else if (seat->worker)
            coordinator_send(coordinator, &seat->worker->peer, &(Message){.type = MESSAGE_HALT, .task = seat->task});
    }
}

static bool owes_report(const Seat *seat) { return !seat->finished && !seat->waiting.task && !seat->wants_part; }

/* Nothing here depends on when a message came: reports are taken in the order of the islands once all have
 * come, and a merge is applied in the round after the one that began it, however long that has to wait. */
static void step_in_lockstep(Coordinator *coordinator, Job *job) {
    if (job_awaits_merge(job) || !job_count_seats(job, seat_is_unfinished) || job_count_seats(job, owes_report))
        return;
    take_waiting_reports(coordinator, job);
    if (job_is_over(job))
        return;
    merging_apply(job);
    for (int i = 0; i < job->width; i++)
        if (job->seats[i].worker)
            answer(coordinator, job, &job->seats[i]);
    if (job->divided)
        lending_advance(coordinator, job);
    else if (++job->round % ROUNDS_A_MERGE == 0 || !job_count_seats(job, seat_is_unfinished))
        job->merge_state = MERGE_WANTED;
}

double rounds_advance(Coordinator *coordinator, Job *job) {
    double wait = INFINITY;
    if (job_in_lockstep(job)) {
        step_in_lockstep(coordinator, job);
    } else if (job->divided) {
        lending_advance(coordinator, job);
    } else {
        merging_apply(job);
        wait = merging_schedule(job);
    }
    merging_start(coordinator, job);
    return wait;
}
