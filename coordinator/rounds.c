#include <stdlib.h>

#include "common/base/random.h"
#include "common/base/text.h"
#include "coordinator/state.h"

enum { LOCKSTEP_ROUNDS = 20, MOST_ROUND_ITERATIONS = 200000, ROUNDS_A_MERGE = 5, TIMED_ROUNDS = 50, REVIEWS = 6 };

#define SHORTEST_ROUND 0.05
#define LONGEST_ROUND 2.0
/* How long the last reports are waited for, once the islands have been told to stop. */
#define GRACE_SECONDS 2.0

Assignment rounds_assignment(const Job *job, const Seat *seat) {
    Budget budget = job->settings.budget;
    uint64_t stream = (uint64_t)(seat - job->seats) << 32 | (uint64_t)seat->deals;
    double horizon =
        min(budget.seconds > 0 ? budget.seconds : INFINITY, budget.stall > 0 ? 2 * budget.stall : INFINITY);
    Assignment assignment = {
        .digest = job->digest,
        .strategy = job->portfolio.contenders[seat->contender].definition,
        .seed = (int64_t)(scramble(scramble((uint64_t)job->settings.seed) + stream) >> 1),
        .budget = budget,
        .round = seat->round + 1,
        .round_seconds = clamp(horizon / TIMED_ROUNDS, SHORTEST_ROUND, LONGEST_ROUND),
    };
    if (budget.seconds > 0)
        assignment.budget.seconds = max(1e-3, budget.seconds - job->seconds);
    if (budget.iterations)
        assignment.budget.iterations =
            budget.iterations > seat->earlier_iterations ? budget.iterations - seat->earlier_iterations : 1;
    if (budget_is_lockstep(budget))
        assignment.round_iterations =
            (int64_t)min(ceil((double)budget.iterations / LOCKSTEP_ROUNDS), MOST_ROUND_ITERATIONS);
    return assignment;
}

static bool in_lockstep(const Job *job) { return budget_is_lockstep(job->settings.budget) && job->halted_at < 0; }

static void send_answer(Coordinator *coordinator, const Job *job, const Seat *seat) {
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
    int rounds = (budget_is_lockstep(job->settings.budget) ? LOCKSTEP_ROUNDS : TIMED_ROUNDS) / REVIEWS;
    if (job->reports < rounds * job->seat_count || settings_cooperation(&job->settings) == COOPERATION_NONE)
        return;
    Follower *followers = allocate((size_t)job->seat_count, sizeof *followers);
    for (int i = 0; i < job->seat_count; i++)
        followers[i] = (Follower){job->seats[i].contender, job->seats[i].contribution, i == 0};
    portfolio_review(&job->portfolio, followers, job->seat_count);
    for (int i = 0; i < job->seat_count; i++) {
        job->seats[i].contender = followers[i].contender;
        job->seats[i].contribution = 0;
    }
    job->reports = 0;
    free(followers);
}

/* Answers the report that has just been taken in. */
static void answer(Coordinator *coordinator, Job *job, Seat *seat) {
    if (seat->finished) {
        members_revoke(coordinator, seat);
        return;
    }
    review_portfolio(job);
    const Tours *migrant = migration_choose(job, seat);
    tours_free(&seat->answer);
    if (migrant)
        seat->answer = tours_copy(migrant);
    send_answer(coordinator, job, seat);
}

void on_report(Coordinator *coordinator, const Peer *peer, Message *message) {
    Member *member = members_find(coordinator, peer);
    Job *job;
    Seat *seat = member ? members_find_task(coordinator, member, message->task, &job) : NULL;
    if (!seat || message->report.round < seat->round || message->report.round == INT_MAX)
        return; /* the next hello clears up a task that is no longer the worker's */
    member->heard_at = coordinator->now;
    if (message->report.round == seat->round) {
        send_answer(coordinator, job, seat);
    } else if (in_lockstep(job) && seat->waiting.task && message->report.round <= seat->waiting.report.round) {
        return;
    } else if (in_lockstep(job)) {
        message_free(&seat->waiting);
        seat->waiting = *message;
        message->arena = (Arena){0};
    } else {
        job_take_report(job, seat, message);
        answer(coordinator, job, seat);
    }
    if (seat->task && job->halted_at >= 0)
        coordinator_send(coordinator, peer, &(Message){.type = MESSAGE_HALT, .task = seat->task});
}

static void take_waiting_reports(Job *job) {
    for (Seat *seat = job->seats; seat < job->seats + job->seat_count; seat++) {
        if (seat->waiting.task)
            job_take_report(job, seat, &seat->waiting);
        message_free(&seat->waiting);
        seat->waiting.task = 0;
    }
}

void rounds_halt(Coordinator *coordinator, Job *job) {
    if (job->halted_at >= 0)
        return;
    job->halted_at = job->seconds;
    take_waiting_reports(job);
    for (int i = 0; i < job->seat_count; i++) {
        Seat *seat = &job->seats[i];
        if (seat->finished)
            members_revoke(coordinator, seat);
        else if (seat->task)
            coordinator_send(coordinator, &seat->worker->peer, &(Message){.type = MESSAGE_HALT, .task = seat->task});
    }
}

static int count_seats(const Job *job, bool (*test)(const Seat *)) {
    int count = 0;
    for (int i = 0; i < job->seat_count; i++)
        count += test(&job->seats[i]);
    return count;
}

static bool is_dealt(const Seat *seat) { return seat->task != 0; }
static bool is_unfinished(const Seat *seat) { return !seat->finished; }
static bool owes_report(const Seat *seat) { return !seat->finished && !seat->waiting.task; }

/* Nothing here depends on when a message came: reports are taken in the order of the islands once all have
 * come, and a merge is applied in the round after the one that began it, however long that has to wait. */
static void step_in_lockstep(Coordinator *coordinator, Job *job) {
    bool merging = job->merge_state == MERGE_WANTED || job->merge_state == MERGE_RUNNING;
    if (merging || !count_seats(job, is_unfinished) || count_seats(job, owes_report))
        return;
    take_waiting_reports(job);
    merging_apply(job);
    for (int i = 0; i < job->seat_count; i++)
        if (job->seats[i].task)
            answer(coordinator, job, &job->seats[i]);
    if (++job->round % ROUNDS_A_MERGE == 0 || !count_seats(job, is_unfinished))
        job->merge_state = MERGE_WANTED;
}

static void end_job(Coordinator *coordinator, Job *job) {
    merging_stop(coordinator, job);
    merging_apply(job);
    for (int i = 0; i < job->seat_count; i++)
        members_revoke(coordinator, &job->seats[i]);
    job_end(job, JOB_DONE);
    const Score *score = &job->best.totals.score;
    log_line(job->log, LEVEL_INFO, "job %s: done after %s, with %s, distance %.2f, %d unassigned", job->id,
             format_duration(job->seconds).text, format_count(score->vehicles, "vehicle").text, score->distance,
             score->unassigned);
}

/* The seconds until the job's time or stall is up. A stall counts from the first plan. */
static double time_left(const Job *job) {
    const Budget *budget = &job->settings.budget;
    double left = budget->seconds > 0 ? budget->seconds - job->seconds : INFINITY;
    return budget->stall > 0 && job_has_plan(job) ? min(left, job->improved_at + budget->stall - job->seconds) : left;
}

static bool has_ended(const Job *job) {
    if (job->halted_at >= 0)
        return !count_seats(job, is_dealt) || job->seconds >= job->halted_at + GRACE_SECONDS;
    bool awaits_merge = in_lockstep(job) && (job->merge_state == MERGE_WANTED || job->merge_state == MERGE_RUNNING);
    return job->seat_count && !count_seats(job, is_unfinished) && !awaits_merge;
}

double rounds_advance(Coordinator *coordinator, Job *job) {
    double wait = INFINITY;
    if (time_left(job) <= 0)
        rounds_halt(coordinator, job);
    if (in_lockstep(job)) {
        step_in_lockstep(coordinator, job);
    } else {
        merging_apply(job);
        wait = merging_schedule(job);
    }
    merging_start(coordinator, job);
    if (has_ended(job)) {
        end_job(coordinator, job);
        return 0; /* its workers are free for the next job */
    }
    if (!count_seats(job, is_dealt) && count_seats(job, is_unfinished))
        job->state = JOB_QUEUED;
    return min(wait, job->halted_at >= 0 ? job->halted_at + GRACE_SECONDS - job->seconds : time_left(job));
}
