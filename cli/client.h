/* A client's side of the protocol. */
#pragma once

#include "proto/transport/link.h"

extern const Flag CLIENT_FLAGS[];

typedef struct {
    void *context; /* ZeroMQ's */
    Link *link;
    int64_t last_request;
    bool was_answered, is_cut_off; /* ever; at the last request */
    bool is_local;                 /* its coordinator is in this process, and so is never given up on */
    bool is_waiting;               /* for a job, and so sits out a restart of the coordinator's machine */
    ExitCode failure;              /* what the last failure should end the command with */
    Phrase refusal;                /* and the coordinator's code for it, or "" */
} Client;

/* Connects to the coordinator that the options or the environment name. To be closed even after a failure. */
bool client_open(Client *client, const Arguments *arguments, Error *error);
void client_close(Client *client);

/* Sends the request until it is answered. On success the reply is of type `expected`, and is to be freed. */
bool client_ask(Client *client, Message request, MessageType expected, Message *reply, Error *error);

/* Makes a request that is sent twice count once. */
Phrase client_token(void);

/* `problem` is a problem file's content, and `initial` a valid plan file's or empty. The reply is the new job's status.
 */
bool client_submit(Client *client, const Buffer *problem, const Buffer *initial, const Settings *settings,
                   Message *reply, Error *error);

typedef struct {
    void *context;
    void (*show)(void *context, const JobStatus *status); /* also gets the last status */
    int interrupt;                                        /* a descriptor, or -1 */
    double deadline;
} Onlooker;

/* Follows the job until it has ended, and leaves its last status in `reply`. Once `interrupt` is readable, or the
 * clock passes `deadline`, the job is told to finish with what it has. */
bool client_wait(Client *client, const char *job, Onlooker onlooker, Message *reply, Error *error);

/* What a command that has waited for this job ends with. */
ExitCode client_outcome(const JobStatus *status, Error *error);
