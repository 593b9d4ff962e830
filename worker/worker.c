#include "worker/worker.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/random.h"
#include "worker/tasks.h"

/* Hello is tried this often while there is no connection, so that work starts as soon as there is one. */
#define RECONNECT_SECONDS 0.1
/* The coordinator answers each hello. A silence this long is worth a line in the log. */
#define SILENCE_SECONDS 3.0

struct Worker {
    Tasks tasks;
    const char *name;
    int islands;
    int64_t session;
    double next_hello, heard_at;
    bool welcome;   /* the coordinator's last word was no refusal, and is recent */
    Phrase trouble; /* why not, as last logged */
    bool stuck;
};

Worker *worker_new(Link *link, ProblemCache *cache, const char *name, int islands, Log log) {
    Worker *worker = allocate(1, sizeof *worker);
    *worker = (Worker){
        {link, log, event_open(), cache}, name, islands, (int64_t)(random_fresh() >> 1), .heard_at = clock_now()};
    return worker;
}

void worker_free(Worker *worker) {
    if (!worker)
        return;
    tasks_hand_back(&worker->tasks);
    link_send(worker->tasks.link, &(Message){.type = MESSAGE_GOODBYE});
    tasks_drop_all(&worker->tasks);
    close(worker->tasks.wake);
    free(worker);
}

void worker_offer(Worker *worker, int islands) {
    worker->islands = islands;
    worker->next_hello = 0;
}

static void note_trouble(Worker *worker, const char *text) {
    Phrase trouble = phrase("%s", text);
    if (strcmp(trouble.text, worker->trouble.text) != 0)
        log_line(worker->tasks.log, LEVEL_WARNING, "%s", text);
    worker->trouble = trouble;
    worker->welcome = false;
}

static void say_hello(Worker *worker) {
    Tasks *tasks = &worker->tasks;
    Message hello = {.type = MESSAGE_HELLO,
                     .name = worker->name,
                     .islands = worker->islands,
                     .session = worker->session,
                     .revision = REVISION_NEWEST,
                     .tasks = {tasks_numbers(tasks), tasks->count}};
    bool sent = link_send(tasks->link, &hello);
    free(hello.tasks.items);
    if (sent)
        tasks_repeat(tasks);
    worker->next_hello = clock_now() + (sent ? HELLO_SECONDS : RECONNECT_SECONDS);
    if (!sent && clock_now() > worker->heard_at + SILENCE_SECONDS) {
        Error error = {0};
        link_explain(tasks->link, &error);
        note_trouble(worker, error.text);
    }
}

static void take(Worker *worker, Message *message) {
    worker->heard_at = clock_now();
    if (message->type == MESSAGE_WELCOME) {
        if (!worker->welcome)
            log_line(worker->tasks.log, LEVEL_INFO, "connected to the coordinator");
        worker->welcome = true;
        *worker->trouble.text = '\0';
    } else if (message->type == MESSAGE_ERROR &&
               find_word(message->code, WORDS(ERROR_DENIED, ERROR_LIMIT, ERROR_VERSION)) >= 0) {
        note_trouble(worker, message->text);
        tasks_drop_all(&worker->tasks);
    } else if (message->type == MESSAGE_ERROR) {
        log_line(worker->tasks.log, LEVEL_WARNING, "from the coordinator: %s", message->text);
    } else {
        tasks_receive(&worker->tasks, message);
    }
}

static void receive_all(Worker *worker) {
    for (;;) {
        Message message;
        Error error = {0};
        Received received = link_receive(worker->tasks.link, &message, &error);
        if (received == RECEIVED_NOTHING)
            return;
        if (received == RECEIVED_MESSAGE)
            take(worker, &message);
        else
            note_trouble(worker, phrase("cannot read the coordinator's message: %.200s", error.text).text);
        message_free(&message);
    }
}

bool worker_turn(Worker *worker, int interrupt, double seconds) {
    Tasks *tasks = &worker->tasks;
    if (clock_now() >= worker->next_hello)
        say_hello(worker);
    unsigned ready =
        link_wait(tasks->link, (int[]){interrupt, tasks->wake}, 2, min(seconds, worker->next_hello - clock_now()));
    event_clear(tasks->wake);
    tasks_attend(tasks);
    receive_all(worker);
    return ready & 1;
}

bool worker_is_stuck(Worker *worker, double seconds) {
    const char *job = tasks_find_stuck(&worker->tasks, seconds);
    if (job && !worker->stuck)
        log_line(log_about(worker->tasks.log, job, NULL), LEVEL_WARNING,
                 "an island has not moved for %s; leaving it to the watchdog", format_duration(seconds).text);
    worker->stuck = job != NULL;
    return worker->stuck;
}

Phrase worker_status(const Worker *worker) {
    bool silent = clock_now() > worker->heard_at + SILENCE_SECONDS;
    const char *contact = *worker->trouble.text        ? worker->trouble.text
                          : worker->welcome && !silent ? "connected"
                                                       : "waiting for the coordinator";
    return phrase("%d of %s busy; %.200s", worker->tasks.count, format_count(worker->islands, "island").text,
                  worker->stuck ? "one is stuck" : contact);
}
