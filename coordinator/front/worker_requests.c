/* What workers send. */
#include "coordinator/cooperation/offers.h"
#include "coordinator/front/requests.h"
#include "coordinator/lifecycle/failures.h"
#include "coordinator/lifecycle/rounds.h"
#include "coordinator/scheduling/workers.h"
#include "coordinator/storage/persistence.h"

void on_hello(Coordinator *coordinator, const Peer *peer, Message *message) {
    PoolWorker *worker = workers_enrol(coordinator, peer, message);
    if (!worker) {
        reply_error(
            coordinator, peer, message, ERROR_LIMIT,
            phrase("a coordinator takes at most %d workers of %d islands each", MOST_WORKERS, MOST_ISLANDS).text);
        return;
    }
    registry_send(coordinator, peer, &(Message){.type = MESSAGE_WELCOME, .request = message->request});
    workers_reconcile(coordinator, worker, message);
}

/* A worker that was cut off may have searched on for hours. Its task is gone, but its plan is still worth having. */
static void salvage(Coordinator *coordinator, const Message *report) {
    Job *job = report->job && report->plan.count && !report->report.subproblem
                   ? registry_find_job(coordinator, report->job)
                   : NULL;
    if (job && !job_is_over(job) && !budget_is_lockstep(job->record.settings.budget) &&
        persistence_wake(coordinator, job))
        coordinator->counters.rejected_plans += !offer_plan(&job->cooperation, &report->plan, FROM_FORMER_TASK, NULL);
}

void on_report(Coordinator *coordinator, const Peer *peer, Message *message) {
    PoolWorker *worker = workers_find(coordinator, peer);
    Job *job;
    IslandTask *task = worker ? workers_find_task(coordinator, worker, message->task, &job) : NULL;
    if (task)
        rounds_take_report(coordinator, job, task, message);
    else if (worker)
        salvage(coordinator, message); /* the next hello clears up the task */
}

void on_refuse(Coordinator *coordinator, const Peer *peer, Message *message) {
    const PoolWorker *worker = workers_find(coordinator, peer);
    Job *job;
    IslandTask *task = worker ? workers_find_task(coordinator, worker, message->task, &job) : NULL;
    if (task)
        failures_refuse(coordinator, job, task, message->text);
}

void on_goodbye(Coordinator *coordinator, const Peer *peer, Message *message) {
    (void)message;
    PoolWorker *worker = workers_find(coordinator, peer);
    if (worker)
        workers_remove(coordinator, worker, "left", false);
}
