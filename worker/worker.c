#include "worker/worker.h"

#include <stdlib.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/text.h"
#include "worker/island.h"

enum { MOST_TASKS = 2 * MOST_ISLANDS };

/* Hello is tried this often while there is no connection, so that work starts as soon as there is one. */
#define RECONNECT_SECONDS 0.1
#define REFETCH_SECONDS 5.0

typedef struct {
    Message assign; /* as it came */
    double assigned_at, fetched_at;
    Instance *instance; /* shared by the tasks with its digest; NULL until the problem has come */
    Island *island;
    Buffer report; /* the newest; repeated with each hello */
    bool halted;
} Task;

typedef struct {
    Channel *channel;
    const WorkerConfig *config;
    Task *tasks;
    int task_count;
    int wake;
    bool connected;
} Worker;

static Task *find_task(const Worker *worker, int64_t id) {
    for (int t = 0; t < worker->task_count; t++)
        if (worker->tasks[t].assign.task == id)
            return &worker->tasks[t];
    return NULL;
}

/* Another task on the same problem, or NULL. */
static const Task *find_sibling(const Worker *worker, const Task *task) {
    for (const Task *other = worker->tasks; other < worker->tasks + worker->task_count; other++)
        if (other != task && other->assign.assignment.digest == task->assign.assignment.digest)
            return other;
    return NULL;
}

static void drop_task(Worker *worker, Task *task) {
    island_free(task->island);
    if (!find_sibling(worker, task))
        instance_free(task->instance);
    buffer_free(&task->report);
    message_free(&task->assign);
    *task = worker->tasks[--worker->task_count];
}

static const Tours *if_admitted(const Worker *worker, const Task *task, const Tours *plan) {
    static const Tours NO_PLAN = {0};
    if (plan->count == 0 || instance_admits(task->instance, plan))
        return plan;
    log_line(worker->config->log, LEVEL_WARNING, "job %s: ignored a plan from the coordinator that is not feasible",
             task->assign.job);
    return &NO_PLAN;
}

static bool load_strategy(const Worker *worker, const char *job, const char *definition, Strategy *strategy) {
    Error error = {0};
    if (strategy_load(definition, strategy, &error))
        return true;
    log_line(worker->config->log, LEVEL_WARNING, "job %s: %s; upgrade this worker", job, error.text);
    return false;
}

static void start_island(Worker *worker, Task *task) {
    const Message *assign = &task->assign;
    Strategy strategy;
    if (!load_strategy(worker, assign->job, assign->assignment.strategy, &strategy))
        return;
    task->island = island_start(task->instance, &strategy, assign->task, &assign->assignment,
                                if_admitted(worker, task, &assign->plan), task->assigned_at, worker->wake);
    if (!task->island)
        log_line(worker->config->log, LEVEL_WARNING, "job %s: cannot start a thread; lower --islands", assign->job);
    else if (task->halted)
        island_halt(task->island, true);
    else
        log_line(worker->config->log, LEVEL_INFO, "job %s: started an island with the strategy %s", assign->job,
                 strategy.name);
}

static void fetch_problem(Worker *worker, Task *task) {
    task->fetched_at = clock_now();
    channel_send(worker->channel, NULL, &(Message){.type = MESSAGE_FETCH, .job = task->assign.job});
}

/* Takes over the message. */
static void on_assign(Worker *worker, Message *message) {
    if (find_task(worker, message->task) || worker->task_count == MOST_TASKS)
        return;
    Task *task = APPEND(worker->tasks, worker->task_count);
    *task = (Task){.assign = *message, .assigned_at = clock_now(), .fetched_at = clock_now()};
    message->arena = (Arena){0};
    const Task *sibling = find_sibling(worker, task);
    task->instance = sibling ? sibling->instance : NULL;
    if (task->instance)
        start_island(worker, task);
    else if (!sibling)
        fetch_problem(worker, task);
}

static void on_problem(Worker *worker, const Message *message) {
    int64_t digest = problem_digest(message->content);
    Instance *instance = NULL;
    Error error = {0};
    for (int t = 0; t < worker->task_count; t++) {
        Task *task = &worker->tasks[t];
        if (task->instance || task->assign.assignment.digest != digest)
            continue;
        if (!instance && !(instance = instance_load(message->content, &error))) {
            log_line(worker->config->log, LEVEL_WARNING, "job %s: %s", message->job, error.text);
            return;
        }
        task->instance = instance;
        start_island(worker, task);
    }
}

static void on_task_message(Worker *worker, const Message *message) {
    Task *task = find_task(worker, message->task);
    if (!task)
        return;
    if (message->type == MESSAGE_REVOKE) {
        drop_task(worker, task);
    } else if (message->type == MESSAGE_HALT) {
        task->halted = true;
        if (task->island)
            island_halt(task->island, true);
    } else if (task->island) {
        Strategy strategy;
        bool named = message->assignment.strategy &&
                     load_strategy(worker, task->assign.job, message->assignment.strategy, &strategy);
        island_migrate(task->island, message->round, if_admitted(worker, task, &message->plan),
                       named ? &strategy : NULL);
    }
}

static void receive_all(Worker *worker) {
    for (;;) {
        Message message;
        Error error = {0};
        Received received = channel_receive(worker->channel, NULL, &message, &error);
        if (received == RECEIVED_NOTHING)
            return;
        if (received == RECEIVED_MALFORMED || message.type == MESSAGE_ERROR)
            log_line(worker->config->log, LEVEL_WARNING, "from the coordinator: %s",
                     error.count ? error.text : message.text);
        else if (message.type == MESSAGE_ASSIGN)
            on_assign(worker, &message);
        else if (message.type == MESSAGE_PROBLEM)
            on_problem(worker, &message);
        else if (message.type == MESSAGE_MIGRATE || message.type == MESSAGE_HALT || message.type == MESSAGE_REVOKE)
            on_task_message(worker, &message);
        message_free(&message);
    }
}

static void forward_reports(Worker *worker) {
    for (int t = 0; t < worker->task_count; t++)
        if (worker->tasks[t].island && island_take_report(worker->tasks[t].island, &worker->tasks[t].report))
            channel_send_encoded(worker->channel, NULL, &worker->tasks[t].report);
}

/* Says what it is doing, and repeats whatever may have been lost. */
static void say_hello(Worker *worker) {
    Message hello = {.type = MESSAGE_HELLO,
                     .name = worker->config->name,
                     .islands = worker->config->islands,
                     .tasks = {allocate((size_t)worker->task_count, sizeof(int64_t)), worker->task_count}};
    for (int t = 0; t < worker->task_count; t++)
        hello.tasks.items[t] = worker->tasks[t].assign.task;
    bool connected = channel_send(worker->channel, NULL, &hello);
    free(hello.tasks.items);
    if (connected != worker->connected)
        log_line(worker->config->log, LEVEL_INFO,
                 connected ? "connected to the coordinator" : "lost the coordinator; trying again");
    worker->connected = connected;
    for (int t = 0; connected && t < worker->task_count; t++) {
        Task *task = &worker->tasks[t];
        if (task->report.size)
            channel_send_encoded(worker->channel, NULL, &task->report);
        else if (!task->instance && clock_now() > task->fetched_at + REFETCH_SECONDS)
            fetch_problem(worker, task);
    }
}

static void hand_back(Worker *worker) {
    for (int t = 0; t < worker->task_count; t++)
        if (worker->tasks[t].island)
            island_halt(worker->tasks[t].island, false);
    for (int t = 0; t < worker->task_count; t++)
        if (worker->tasks[t].island)
            island_join(worker->tasks[t].island);
    forward_reports(worker);
    channel_send(worker->channel, NULL, &(Message){.type = MESSAGE_GOODBYE});
    while (worker->task_count)
        drop_task(worker, worker->tasks);
}

void worker_run(Channel *channel, const WorkerConfig *config, int stop) {
    Worker worker = {.channel = channel, .config = config, .wake = event_open()};
    for (double next_hello = 0;;) {
        if (clock_now() >= next_hello) {
            say_hello(&worker);
            next_hello = clock_now() + (worker.connected ? HELLO_SECONDS : RECONNECT_SECONDS);
        }
        if (channel_wait(channel, (int[]){stop, worker.wake}, 2, next_hello - clock_now()) & 1)
            break;
        event_clear(worker.wake);
        forward_reports(&worker);
        receive_all(&worker);
    }
    hand_back(&worker);
    free(worker.tasks);
    close(worker.wake);
}
