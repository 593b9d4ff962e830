#include "worker/tasks.h"

#include <stdlib.h>

#include "common/base/clock.h"
#include "worker/island.h"
#include "worker/loader.h"

enum { MOST_TASKS = 2 * MOST_ISLANDS };

#define FIRST_REFETCH_SECONDS 3.0

typedef struct Task {
    Message assign; /* as it came */
    double assigned_at;
    double fetch_at;    /* when to ask for the problem again */
    Instance *instance; /* shared by the tasks with its digest; NULL until the problem has come */
    Island *island;
    Buffer last_word; /* its newest report, or its refusal */
    bool halted;
} Task;

typedef struct Load {
    int64_t digest;
    Loader *loader;
} Load;

static bool is_loading(const Tasks *tasks, int64_t digest) {
    for (int l = 0; l < tasks->load_count; l++)
        if (tasks->loads[l].digest == digest)
            return true;
    return false;
}

static bool awaits(const Task *task, int64_t digest) {
    return !task->instance && task->assign.assignment.digest == digest;
}

static Task *find_task(const Tasks *tasks, int64_t number) {
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].assign.task == number)
            return &tasks->items[t];
    return NULL;
}

/* Another task on the same problem, or NULL. */
static const Task *find_sibling(const Tasks *tasks, const Task *task) {
    for (const Task *other = tasks->items; other < tasks->items + tasks->count; other++)
        if (other != task && other->assign.assignment.digest == task->assign.assignment.digest)
            return other;
    return NULL;
}

static Log task_log(const Tasks *tasks, const Task *task) { return log_about(tasks->log, task->assign.job, NULL); }

static void drop_task(Tasks *tasks, Task *task) {
    island_free(task->island);
    if (!find_sibling(tasks, task))
        instance_free(task->instance);
    buffer_free(&task->last_word);
    message_free(&task->assign);
    *task = tasks->items[--tasks->count];
}

static void refuse(Tasks *tasks, Task *task, const char *why) {
    log_line(task_log(tasks, task), LEVEL_WARNING, "cannot run it: %s", why);
    buffer_free(&task->last_word);
    message_encode(&(Message){.type = MESSAGE_REFUSE, .task = task->assign.task, .text = why}, &task->last_word);
    link_send_encoded(tasks->link, &task->last_word);
}

static const Tours *if_admitted(const Tasks *tasks, const Task *task, const Tours *plan) {
    static const Tours NO_PLAN = {0};
    if (plan->count == 0 || instance_admits(task->instance, plan))
        return plan;
    log_line(task_log(tasks, task), LEVEL_WARNING, "ignored a plan from the coordinator that is not feasible");
    return &NO_PLAN;
}

static void start_island(Tasks *tasks, Task *task) {
    const Message *assign = &task->assign;
    Strategy strategy;
    Error error = {0};
    if (!strategy_load(assign->assignment.strategy, &strategy, &error)) {
        refuse(tasks, task, phrase("%.200s; upgrade the worker", error.text).text);
        return;
    }
    task->island = island_start(task->instance, &strategy, assign, if_admitted(tasks, task, &assign->plan),
                                task->assigned_at, tasks->wake);
    if (!task->island)
        refuse(tasks, task, "cannot start a thread; lower the worker's --islands");
    else if (task->halted)
        island_halt(task->island, true);
    else
        log_line(task_log(tasks, task), LEVEL_INFO, "started an island with the strategy %s", strategy.name);
}

/* Asks ever less often, since a large problem may simply be on its way. */
static void fetch_problem(Tasks *tasks, Task *task) {
    task->fetch_at = clock_now() + max(FIRST_REFETCH_SECONDS, clock_now() - task->assigned_at);
    if (!is_loading(tasks, task->assign.assignment.digest))
        link_send(tasks->link, &(Message){.type = MESSAGE_FETCH, .job = task->assign.job});
}

static void on_assign(Tasks *tasks, Message *message) {
    if (find_task(tasks, message->task) || tasks->count == MOST_TASKS)
        return;
    Task *task = APPEND(tasks->items, tasks->count);
    *task = (Task){.assign = *message, .assigned_at = clock_now(), .fetch_at = clock_now() + FIRST_REFETCH_SECONDS};
    message->arena = (Arena){0};
    const Task *sibling = find_sibling(tasks, task);
    task->instance = sibling ? sibling->instance : NULL;
    if (task->instance)
        start_island(tasks, task);
    else if (!sibling || sibling->last_word.size)
        fetch_problem(tasks, task);
}

static void on_problem(Tasks *tasks, Message *message) {
    int64_t digest = problem_digest(message->content);
    for (int t = 0; t < tasks->count && !is_loading(tasks, digest); t++)
        if (awaits(&tasks->items[t], digest))
            *APPEND(tasks->loads, tasks->load_count) = (Load){digest, loader_start(message, tasks->wake)};
}

static void finish_load(Tasks *tasks, Load *load) {
    Error error = {0};
    Instance *instance = loader_finish(load->loader, &error);
    bool wanted = false;
    for (int t = 0; t < tasks->count; t++) {
        Task *task = &tasks->items[t];
        if (!awaits(task, load->digest))
            continue;
        wanted = true;
        if ((task->instance = instance))
            start_island(tasks, task);
        else
            refuse(tasks, task, error.text);
    }
    if (!wanted)
        instance_free(instance);
    *load = tasks->loads[--tasks->load_count];
}

static void on_migrate(const Tasks *tasks, const Task *task, const Message *message) {
    Strategy strategy;
    bool named = message->assignment.strategy && strategy_load(message->assignment.strategy, &strategy, &(Error){0});
    island_migrate(task->island, message->round, if_admitted(tasks, task, &message->plan), named ? &strategy : NULL);
}

void tasks_receive(Tasks *tasks, Message *message) {
    Task *task = find_task(tasks, message->task);
    if (message->type == MESSAGE_ASSIGN) {
        on_assign(tasks, message);
    } else if (message->type == MESSAGE_PROBLEM) {
        on_problem(tasks, message);
    } else if (task && message->type == MESSAGE_REVOKE) {
        drop_task(tasks, task);
    } else if (task && message->type == MESSAGE_HALT) {
        task->halted = true;
        if (task->island)
            island_halt(task->island, true);
    } else if (task && task->island && message->type == MESSAGE_MIGRATE) {
        on_migrate(tasks, task, message);
    }
}

static void forward_reports(Tasks *tasks) {
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].island && island_take_report(tasks->items[t].island, &tasks->items[t].last_word))
            link_send_encoded(tasks->link, &tasks->items[t].last_word);
}

void tasks_attend(Tasks *tasks) {
    for (int l = tasks->load_count - 1; l >= 0; l--)
        if (loader_is_done(tasks->loads[l].loader))
            finish_load(tasks, &tasks->loads[l]);
    forward_reports(tasks);
}

void tasks_repeat(Tasks *tasks) {
    for (int t = 0; t < tasks->count; t++) {
        Task *task = &tasks->items[t];
        if (task->last_word.size)
            link_send_encoded(tasks->link, &task->last_word);
        else if (!task->instance && clock_now() > task->fetch_at)
            fetch_problem(tasks, task);
    }
}

int64_t *tasks_numbers(const Tasks *tasks) {
    int64_t *numbers = allocate((size_t)tasks->count, sizeof *numbers);
    for (int t = 0; t < tasks->count; t++)
        numbers[t] = tasks->items[t].assign.task;
    return numbers;
}

const char *tasks_find_stuck(Tasks *tasks, double seconds) {
    const char *job = NULL;
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].island && island_standstill(tasks->items[t].island) > seconds)
            job = tasks->items[t].assign.job;
    return job;
}

void tasks_hand_back(Tasks *tasks) {
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].island)
            island_halt(tasks->items[t].island, false);
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].island)
            island_join(tasks->items[t].island);
    forward_reports(tasks);
}

void tasks_drop_all(Tasks *tasks) {
    while (tasks->count)
        drop_task(tasks, tasks->items);
    while (tasks->load_count)
        finish_load(tasks, tasks->loads);
    free(tasks->items);
    free(tasks->loads);
    *tasks = (Tasks){tasks->link, tasks->log, tasks->wake};
}
