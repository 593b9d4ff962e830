#include "coordinator/lifecycle/tasks.h"

#include <stdlib.h>
#include <string.h>

#include "common/base/random.h"

/* An island that keeps a plan of its own reports so often in a budget. */
enum { LOCKSTEP_ROUNDS = 20, MOST_ROUND_ITERATIONS = 200000, TIMED_ROUNDS = 50 };
#define SHORTEST_ROUND 0.05
#define LONGEST_ROUND 2.0

static Assignment assignment_of(const Job *job, const IslandTask *task) {
    Budget budget = job->record.settings.budget;
    int island = job_island_of(job, task);
    int64_t done = job->cooperation.islands[island].earlier.iterations;
    uint64_t stream = (uint64_t)island << 32 | (uint64_t)task->serial;
    Assignment assignment = {
        .digest = job->record.digest,
        .seed = (int64_t)(scramble(scramble((uint64_t)job->record.settings.seed) + stream) >> 1),
        .budget = budget,
        .round = task->round + 1,
        .round_seconds = clamp(record_horizon(&job->record) / TIMED_ROUNDS, SHORTEST_ROUND, LONGEST_ROUND),
        .memory = job->record.memory,
    };
    if (budget.seconds > 0)
        assignment.budget.seconds = max(1e-3, budget.seconds - job->record.seconds);
    if (budget.iterations)
        assignment.budget.iterations = budget.iterations > done ? budget.iterations - done : 1;
    if (budget_is_lockstep(budget))
        assignment.round_iterations =
            (int64_t)min(ceil((double)budget.iterations / LOCKSTEP_ROUNDS), MOST_ROUND_ITERATIONS);
    return assignment;
}

void task_send_assignment(Coordinator *coordinator, Job *job, IslandTask *task) {
    task->began = job->record.seconds;
    task->assigned_at = coordinator->now;
    Message assign = {
        .type = MESSAGE_ASSIGN, .task = task->number, .job = job->record.id, .assignment = assignment_of(job, task)};
    cooperation_assign(&job->cooperation, job_island_of(job, task), &assign);
    registry_send(coordinator, &task->worker->peer, &assign);
    free(assign.plan.items);
}

void task_attach(Job *job, IslandTask *task, PoolWorker *worker) {
    IslandState *island = &job->cooperation.islands[job_island_of(job, task)];
    task->worker = worker;
    worker->tasks++;
    memcpy(island->worker, worker->name, sizeof island->worker);
    island->revision = worker->revision;
    job->record.state = JOB_RUNNING;
    job_note(job, NEWS_PLAN);
}

void task_assign(Coordinator *coordinator, Job *job, IslandTask *task, PoolWorker *worker) {
    task->number = ++coordinator->last_number;
    task->serial++;
    task_attach(job, task, worker);
    task_send_assignment(coordinator, job, task);
}

void task_revoke(Coordinator *coordinator, Job *job, IslandTask *task) {
    if (!task->number)
        return;
    if (task->worker) {
        registry_send(coordinator, &task->worker->peer, &(Message){.type = MESSAGE_REVOKE, .task = task->number});
        task->worker->tasks--;
    }
    int island = job_island_of(job, task);
    if (task->waiting.task)
        cooperation_take_report(&job->cooperation, island, &task->waiting);
    cooperation_end_task(&job->cooperation, island);
    message_free(&task->waiting);
    *task =
        (IslandTask){.began = task->began, .serial = task->serial, .round = task->round, .finished = task->finished};
    job_note(job, NEWS_COUNTS);
    coordinator->unsettled = true;
}
