#include "worker/tasks.h"

#include <stdlib.h>

#include "common/base/clock.h"
#include "worker/island/island.h"
#include "worker/loader.h"

enum { MOST_TASKS = 2 * MOST_ISLANDS };

typedef struct Task {
    Message assign; /* as it came */
    double assigned_at;
    Instance *instance; /* shared by the tasks on its problem; NULL until that is ready */
    Island *island;
    Buffer last_word; /* its refusal, or its newest report, unless a subproblem has answered that */
    bool halted;
} Task;

static bool waits_for(const Task *task, const Loader *loader) {
    return !task->instance && !task->last_word.size && loader_serves(loader, &task->assign.assignment);
}

static Task *find_task(const Tasks *tasks, int64_t number) {
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].assign.task == number)
            return &tasks->items[t];
    return NULL;
}

/* The instance of another task on the same problem, or NULL. */
static Instance *find_shared(const Tasks *tasks, const Task *task) {
    const Assignment *own = &task->assign.assignment;
    for (const Task *other = tasks->items; other < tasks->items + tasks->count; other++)
        if (other != task && other->instance && other->assign.assignment.digest == own->digest &&
            other->assign.assignment.divided == own->divided)
            return other->instance;
    return NULL;
}

static Log task_log(const Tasks *tasks, const Task *task) { return log_about(tasks->log, task->assign.job, NULL); }

static void drop_task(Tasks *tasks, Task *task) {
    island_free(task->island);
    if (!find_shared(tasks, task))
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

static void order_problem(Tasks *tasks, const Task *task) {
    for (int l = 0; l < tasks->loader_count; l++)
        if (loader_serves(tasks->loaders[l], &task->assign.assignment))
            return;
    Loader *loader = loader_start(&task->assign, tasks->link, tasks->cache, tasks->wake);
    *APPEND(tasks->loaders, tasks->loader_count) = loader;
    if (loader_is_fetching(loader))
        log_line(task_log(tasks, task), LEVEL_INFO, "fetching its problem");
}

static void on_assign(Tasks *tasks, Message *message) {
    if (find_task(tasks, message->task) || tasks->count == MOST_TASKS)
        return;
    Task *task = APPEND(tasks->items, tasks->count);
    *task = (Task){.assign = *message, .assigned_at = clock_now()};
    message->arena = (Arena){0};
    if ((task->instance = find_shared(tasks, task)))
        start_island(tasks, task);
    else
        order_problem(tasks, task);
}

static void finish_loader(Tasks *tasks, int index) {
    Loader *loader = tasks->loaders[index];
    List waiting = {0};
    for (int t = 0; t < tasks->count; t++)
        if (waits_for(&tasks->items[t], loader))
            list_append(&waiting, t);
    Error error = {0};
    Instance *instance = loader_finish(loader, &error);
    for (int w = 0; w < waiting.count; w++) {
        Task *task = &tasks->items[waiting.items[w]];
        if ((task->instance = instance))
            start_island(tasks, task);
        else
            refuse(tasks, task, error.text);
    }
    if (!waiting.count)
        instance_free(instance);
    free(waiting.items);
    tasks->loaders[index] = tasks->loaders[--tasks->loader_count];
}

static void on_answer(const Tasks *tasks, Task *task, Message *message) {
    Strategy strategy;
    bool named = message->assignment.strategy && strategy_load(message->assignment.strategy, &strategy, &(Error){0});
    if (message->type == MESSAGE_MIGRATE)
        island_migrate(task->island, message, if_admitted(tasks, task, &message->plan), named ? &strategy : NULL);
    else if (island_give_subproblem(task->island, message, named ? &strategy : NULL))
        buffer_free(&task->last_word);
}

void tasks_receive(Tasks *tasks, Message *message) {
    Task *task = find_task(tasks, message->task);
    if (message->type == MESSAGE_ASSIGN) {
        on_assign(tasks, message);
    } else if (message->type == MESSAGE_PROBLEM) {
        for (int l = 0; l < tasks->loader_count; l++)
            loader_take(tasks->loaders[l], message);
    } else if (task && message->type == MESSAGE_REVOKE) {
        drop_task(tasks, task);
    } else if (task && message->type == MESSAGE_HALT) {
        task->halted = true;
        if (task->island)
            island_halt(task->island, true);
    } else if (task && task->island && (message->type == MESSAGE_MIGRATE || message->type == MESSAGE_SUBPROBLEM)) {
        on_answer(tasks, task, message);
    }
}

static void forward_reports(Tasks *tasks) {
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].island && island_take_report(tasks->items[t].island, &tasks->items[t].last_word))
            link_send_encoded(tasks->link, &tasks->items[t].last_word);
}

void tasks_attend(Tasks *tasks) {
    for (int l = tasks->loader_count - 1; l >= 0; l--)
        if (loader_is_done(tasks->loaders[l]))
            finish_loader(tasks, l);
    forward_reports(tasks);
}

static void tend_loader(Tasks *tasks, int index) {
    for (int t = 0; t < tasks->count; t++) {
        if (waits_for(&tasks->items[t], tasks->loaders[index])) {
            loader_remind(tasks->loaders[index], tasks->items[t].assign.job);
            return;
        }
    }
    if (!loader_is_reading(tasks->loaders[index]))
        finish_loader(tasks, index);
}

void tasks_repeat(Tasks *tasks) {
    for (int t = 0; t < tasks->count; t++)
        if (tasks->items[t].last_word.size)
            link_send_encoded(tasks->link, &tasks->items[t].last_word);
    for (int l = tasks->loader_count - 1; l >= 0; l--)
        tend_loader(tasks, l);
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
    while (tasks->loader_count)
        finish_loader(tasks, 0);
    free(tasks->items);
    free(tasks->loaders);
    *tasks = (Tasks){tasks->link, tasks->log, tasks->wake, tasks->cache};
}
