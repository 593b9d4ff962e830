#include "coordinator/server.h"

#include <stdlib.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "coordinator/coordinator.h"
#include "coordinator/merge/child.h"

/* A flood of messages must not keep timers and signals waiting. */
enum { MESSAGES_A_TURN = 256 };

typedef struct {
    Channel *channel;
    Log log;
    MergeChild child;
    bool warned;
} Server;

static void send_message(void *context, const Peer *peer, const Message *message) {
    channel_send(((Server *)context)->channel, peer, message);
}

static bool start_merge(void *context, const Partition *partition) {
    Server *server = context;
    Error error = {0};
    bool started = child_start(&server->child, partition, clock_now(), &error);
    if (!started && !server->warned)
        log_line(server->log, LEVEL_WARNING, "%s", error.text);
    server->warned = !started;
    return started;
}

static int *stop_merge(void *context, int *count) { return child_finish(&((Server *)context)->child, count); }

static void attend_merge(Server *server, Coordinator *coordinator) {
    if (!server->child.pid || !child_poll(&server->child, clock_now()))
        return;
    int count;
    int *columns = child_finish(&server->child, &count);
    coordinator_merged(coordinator, columns, count, clock_now());
    free(columns);
}

static void attend_messages(Server *server, Coordinator *coordinator) {
    for (int i = 0; i < MESSAGES_A_TURN; i++) {
        Peer peer;
        Message message;
        Error error = {0};
        Received received = channel_receive(server->channel, &peer, &message, &error);
        if (received == RECEIVED_NOTHING)
            return;
        if (received == RECEIVED_MESSAGE)
            coordinator_receive(coordinator, &peer, &message, clock_now());
        else
            coordinator_refuse(coordinator, &peer, &message, &error);
        message_free(&message);
    }
}

void server_run(Channel *channel, Log log, int stop) {
    Server server = {.channel = channel, .log = log};
    uint64_t epoch = (uint64_t)time(NULL) << 24 ^ (uint64_t)getpid();
    Coordinator *coordinator = coordinator_new((Outlet){&server, send_message, start_merge, stop_merge, log}, epoch);
    for (;;) {
        double due = coordinator_tick(coordinator, clock_now());
        if (server.child.pid)
            due = min(due, server.child.deadline);
        if (channel_wait(channel, (int[]){stop, server.child.pid ? server.child.output : -1}, 2, due - clock_now()) & 1)
            break;
        attend_merge(&server, coordinator);
        attend_messages(&server, coordinator);
    }
    int count;
    free(child_finish(&server.child, &count));
    coordinator_free(coordinator);
}
