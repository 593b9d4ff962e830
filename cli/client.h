/* A client's side of the protocol. */
#pragma once

#include "cli/progress.h"
#include "common/base/flags.h"
#include "proto/channel.h"

extern const Flag CLIENT_FLAGS[];

typedef struct {
    void *context; /* ZeroMQ's, if the client made it */
    Channel *channel;
    const char *address;
    int64_t last_request;
    double patience;  /* the seconds after which silence is a failure */
    double pause;     /* between two questions after a job */
    ExitCode failure; /* what the last failure should end the command with */
} Client;

/* Connects to the coordinator that the options or the environment name. To be closed even after a failure. */
bool client_open(Client *client, const Arguments *arguments, Error *error);
void client_close(Client *client);

/* Sends the request until it is answered. On success the reply is of type `expected`, and is to be freed. */
bool client_ask(Client *client, Message request, MessageType expected, Message *reply, Error *error);

/* `problem` is a problem file's content. The reply is the new job's status. */
bool client_submit(Client *client, const Buffer *problem, const Settings *settings, Message *reply, Error *error);

/* Shows the job's progress until it has ended, and leaves its last status in `reply`. Once `interrupt` is
 * readable, or the clock passes `deadline`, the job is told to finish with what it has. */
bool client_wait(Client *client, const char *job, Progress *progress, int interrupt, double deadline, Message *reply,
                 Error *error);
