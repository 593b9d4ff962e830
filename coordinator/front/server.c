#include "coordinator/front/server.h"

#include <stdlib.h>

#include "common/base/clock.h"
#include "common/base/machine.h"
#include "common/base/random.h"

/* A flood of messages, or a few that take long, must not keep timers, signals and new connections waiting. */
enum { MESSAGES_A_TURN = 256 };
#define SECONDS_A_TURN 0.02

static bool send_message(void *context, const Peer *peer, const Message *message) {
    Listener *listener = ((Server *)context)->listener;
    return listener && listener_send(listener, peer, message);
}

static bool start_merge(void *context, int64_t job, const Partition *partition) {
    Server *server = context;
    Error error = {0};
    int slot = 0;
    while (slot < MOST_MERGES - 1 && server->merges[slot].child.pid)
        slot++;
    server->merges[slot].job = job;
    bool started = child_start(&server->merges[slot].child, partition, clock_now(), &error);
    if (!started && !server->warned)
        log_line(server->log, LEVEL_WARNING, "%s", error.text);
    server->warned = !started;
    return started;
}

static MergeAnswer stop_merge(void *context, int64_t job) {
    Server *server = context;
    for (int slot = 0; slot < MOST_MERGES; slot++)
        if (server->merges[slot].job == job && server->merges[slot].child.pid)
            return child_finish(&server->merges[slot].child);
    return (MergeAnswer){0};
}

bool server_open(Server *server, const char *state, ProblemCache *cache, Log log, Error *error) {
    *server = (Server){.log = log};
    Outlet outlet = {server, send_message, start_merge, stop_merge, (int)clamp(usable_cores(), 2, MOST_MERGES),
                     log,    cache};
    return (server->store = store_open(state, error)) &&
           (server->coordinator = coordinator_new(outlet, server->store, random_fresh(), clock_now(), error));
}

void server_close(Server *server) {
    for (int slot = 0; slot < MOST_MERGES; slot++)
        free(child_finish(&server->merges[slot].child).columns);
    coordinator_free(server->coordinator);
    store_close(server->store);
}

static void attend_merges(Server *server) {
    for (int slot = 0; slot < MOST_MERGES; slot++) {
        MergeChild *child = &server->merges[slot].child;
        if (child->pid && child_poll(child, clock_now()))
            coordinator_merged(server->coordinator, server->merges[slot].job, child_finish(child), clock_now());
    }
}

static void attend_messages(Server *server) {
    double until = clock_now() + SECONDS_A_TURN;
    for (int i = 0; server->listener && i < MESSAGES_A_TURN && clock_now() < until; i++) {
        Peer peer;
        Message message;
        Error error = {0};
        Received received = listener_receive(server->listener, &peer, &message, &error);
        if (received == RECEIVED_NOTHING)
            return;
        if (received == RECEIVED_MESSAGE)
            coordinator_receive(server->coordinator, &peer, &message, clock_now());
        else
            coordinator_refuse(server->coordinator, &peer, &message, &error);
        message_free(&message);
    }
}

bool server_turn(Server *server, int interrupt, int other, double seconds) {
    double due = coordinator_tick(server->coordinator, clock_now());
    int descriptors[2 + MOST_MERGES] = {interrupt, other};
    _Static_assert(COUNT_OF(descriptors) <= MOST_WAIT_DESCRIPTORS, "the listener must be able to wait for them all");
    for (int slot = 0; slot < MOST_MERGES; slot++) {
        const MergeChild *child = &server->merges[slot].child;
        due = child->pid ? min(due, child->deadline) : due;
        descriptors[2 + slot] = child->pid ? child->output : -1;
    }
    seconds = min(seconds, due - clock_now());
    unsigned ready = server->listener ? listener_wait(server->listener, descriptors, COUNT_OF(descriptors), seconds)
                                      : sockets_wait(NULL, 0, descriptors, COUNT_OF(descriptors), seconds);
    attend_merges(server);
    attend_messages(server);
    return ready & 1;
}
