#include "cli/client.h"

#include <stdlib.h>

#include "common/base/clock.h"
#include "common/base/random.h"

#define PATIENCE_SECONDS 4.0
/* A coordinator that has answered once may be restarting, or reading someone else's large problem. */
#define LONG_PATIENCE_SECONDS 60.0
#define WAITING_PATIENCE_SECONDS 900.0
#define RESEND_SECONDS 2.0
#define RETRY_SECONDS 0.02
/* Between two questions after a job. */
#define PAUSE_SECONDS 0.1
#define LOCAL_PAUSE_SECONDS 0.02
/* A slow machine still reads a problem at this many bytes a second. */
#define READING_RATE 2e6

const Flag CLIENT_FLAGS[] = {LINK_FLAGS("$AMPELAGO_COORDINATOR, else the one in the key, else the service's"), {0}};

bool client_open(Client *client, const Arguments *arguments, Error *error) {
    const char *key = getenv("AMPELAGO_KEY");
    Destination destination;
    *client = (Client){.failure = EXIT_BAD_INPUT};
    if (!destination_read(&destination, arguments, getenv("AMPELAGO_COORDINATOR"), key && *key ? key : NULL,
                          ROLE_CLIENT, (Log){.write = log_warnings}, error))
        return false;
    client->context = zmq_ctx_new();
    client->link = link_open(client->context, &destination, error);
    return client->link != NULL;
}

void client_close(Client *client) {
    link_close(client->link);
    if (client->context)
        zmq_ctx_term(client->context);
}

/* Waits for the reply to the last request. Replies to earlier ones are late, and are dropped. */
static Received await_reply(Client *client, double until, Message *reply, Error *error) {
    do {
        Received received = link_receive(client->link, reply, error);
        if (received == RECEIVED_NOTHING)
            link_wait(client->link, NULL, 0, until - clock_now());
        else if (received == RECEIVED_MALFORMED || reply->request == client->last_request)
            return received;
        else
            message_free(reply);
    } while (clock_now() < until);
    return RECEIVED_NOTHING;
}

static double patience(const Client *client) {
    return client->is_local        ? INFINITY
           : !client->was_answered ? PATIENCE_SECONDS
           : client->is_waiting    ? WAITING_PATIENCE_SECONDS
                                   : LONG_PATIENCE_SECONDS;
}

static Received exchange(Client *client, const Buffer *request, Message *reply, Error *error) {
    double reading = (double)request->size / READING_RATE, began = clock_now();
    bool told = client->is_local;
    for (int sendings = 0;;) {
        bool sent = link_send_encoded(client->link, request);
        sendings += sent;
        Received received = await_reply(
            client, clock_now() + (sent ? RESEND_SECONDS * imin(sendings, 5) + reading : RETRY_SECONDS), reply, error);
        if (received != RECEIVED_NOTHING)
            return received;
        Error why = {0};
        double silence = clock_now() - began - (sendings ? reading : 0);
        if (link_explain(client->link, &why) || silence > patience(client)) {
            error_add(error, "%s", why.text);
            return RECEIVED_NOTHING;
        }
        if (!told && silence > PATIENCE_SECONDS) {
            fprintf(stderr, "\nwarning: %s. Trying for %s\n", why.text, format_duration(patience(client)).text);
            told = true;
        }
    }
}

static void take_refusal(Client *client, const Message *reply, Error *error) {
    if (reply->type != MESSAGE_ERROR) {
        error_add(error, "the coordinator's answer makes no sense; check its version");
        return;
    }
    client->refusal = phrase("%s", reply->code);
    if (find_word(reply->code, WORDS(ERROR_BAD_INPUT, ERROR_UNKNOWN_JOB)) >= 0)
        client->failure = EXIT_BAD_INPUT;
    error_add_lines(error, reply->text);
}

bool client_ask(Client *client, Message request, MessageType expected, Message *reply, Error *error) {
    Buffer encoded = {0};
    request.request = ++client->last_request;
    message_encode(&request, &encoded);
    Received received = exchange(client, &encoded, reply, error);
    buffer_free(&encoded);
    client->failure = EXIT_FAILED;
    *client->refusal.text = '\0';
    client->is_cut_off = received == RECEIVED_NOTHING;
    if (client->is_cut_off)
        return false;
    client->was_answered = true;
    if (received == RECEIVED_MESSAGE && reply->type == expected)
        return true;
    if (received == RECEIVED_MESSAGE)
        take_refusal(client, reply, error);
    message_free(reply);
    return false;
}

Phrase client_token(void) {
    return phrase("%016llx%016llx", (unsigned long long)random_fresh(), (unsigned long long)random_fresh());
}

bool client_submit(Client *client, const Buffer *problem, const Buffer *initial, const Settings *settings,
                   Message *reply, Error *error) {
    if (problem->size + initial->size > MOST_PROBLEM_BYTES) {
        client->failure = EXIT_BAD_INPUT;
        return FAIL(error,
                    "as a problem file, with any initial plan, this takes over the limit of %d MiB; split the problem",
                    MOST_PROBLEM_BYTES >> 20);
    }
    Phrase token = client_token();
    Message submit = {.type = MESSAGE_SUBMIT,
                      .token = token.text,
                      .content = {problem->bytes, problem->size},
                      .initial = {initial->bytes, initial->size},
                      .settings = *settings};
    return client_ask(client, submit, MESSAGE_JOB, reply, error);
}

bool client_wait(Client *client, const char *job, Onlooker onlooker, Message *reply, Error *error) {
    Phrase id = phrase("%s", job);
    client->is_waiting = true;
    for (bool interrupted = false;;) {
        MessageType type = interrupted || clock_now() >= onlooker.deadline ? MESSAGE_FINISH : MESSAGE_STATUS;
        if (!client_ask(client, (Message){.type = type, .job = id.text}, MESSAGE_JOB, reply, error))
            return false;
        onlooker.show(onlooker.context, &reply->status);
        if (status_state(&reply->status) >= JOB_DONE)
            return true;
        id = phrase("%s", reply->status.id); /* "last" could come to mean another job */
        message_free(reply);
        interrupted |= link_wait(client->link, (int[]){interrupted ? -1 : onlooker.interrupt}, 1,
                                 client->is_local ? LOCAL_PAUSE_SECONDS : PAUSE_SECONDS);
    }
}

ExitCode client_outcome(const JobStatus *status, Error *error) {
    if (status_state(status) == JOB_DONE)
        return status->totals.unassigned ? EXIT_PARTIAL : EXIT_DONE;
    error_add(error, "job %s %s%s%s", status->id, status_state(status) == JOB_CANCELLED ? "was cancelled" : "failed",
              status->reason ? ": " : "", status->reason ? status->reason : "");
    return EXIT_FAILED;
}
