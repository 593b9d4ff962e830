#include "cli/client.h"

#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>
#include <zmq.h>

#include "common/base/clock.h"
#include "common/base/text.h"

#define PATIENCE_SECONDS 4.0
/* A coordinator that has answered once may be busy, reading someone else's large problem. */
#define LONG_PATIENCE_SECONDS 60.0
#define RESEND_SECONDS 2.0
#define RETRY_SECONDS 0.01
#define PAUSE_SECONDS 0.1
/* A slow machine still reads a problem at this many bytes a second. */
#define READING_RATE 2e6

const Flag CLIENT_FLAGS[] = {
    {"--coordinator", "ADDR",
     "ipc://PATH or tcp://HOST:PORT (default: $AMPELAGO_COORDINATOR, else the service's socket)", false},
    {"--insecure", NULL, "allow tcp://, which is neither encrypted nor guarded", false},
    {0},
};

bool client_open(Client *client, const Arguments *arguments, Error *error) {
    const char *given = flags_value(arguments, "--coordinator"), *inherited = getenv("AMPELAGO_COORDINATOR");
    *client = (Client){.address = given                     ? given
                                  : inherited && *inherited ? inherited
                                                            : DEFAULT_ADDRESS,
                       .patience = PATIENCE_SECONDS,
                       .pause = PAUSE_SECONDS,
                       .failure = EXIT_BAD_INPUT};
    if (!address_check(client->address, flags_value(arguments, "--insecure"), error))
        return false;
    client->context = zmq_ctx_new();
    client->channel = channel_connect(client->context, client->address, error);
    return client->channel != NULL;
}

void client_close(Client *client) {
    channel_close(client->channel);
    if (client->context)
        zmq_ctx_term(client->context);
}

/* Waits for the reply to the last request. Replies to earlier ones are late, and are dropped. */
static Received await_reply(Client *client, double until, Message *reply, Error *error) {
    do {
        Received received = channel_receive(client->channel, NULL, reply, error);
        if (received == RECEIVED_NOTHING)
            channel_wait(client->channel, NULL, 0, until - clock_now());
        else if (received == RECEIVED_MALFORMED || reply->request == client->last_request)
            return received;
        else
            message_free(reply);
    } while (clock_now() < until);
    return RECEIVED_NOTHING;
}

bool client_ask(Client *client, Message request, MessageType expected, Message *reply, Error *error) {
    double reading = (double)request.content.size / READING_RATE, give_up = clock_now() + client->patience;
    Received received = RECEIVED_NOTHING;
    Buffer encoded = {0};
    request.request = ++client->last_request;
    message_encode(&request, &encoded);
    for (int sendings = 0; received == RECEIVED_NOTHING && clock_now() < give_up;) {
        bool sent = channel_send_encoded(client->channel, NULL, &encoded);
        give_up += sent && !sendings++ ? reading : 0;
        received = await_reply(client, clock_now() + (sent ? RESEND_SECONDS * sendings + reading : RETRY_SECONDS),
                               reply, error);
    }
    buffer_free(&encoded);
    client->failure = EXIT_FAILED;
    if (received == RECEIVED_NOTHING)
        return FAIL(error,
                    "no answer from a coordinator at %s; check that ampelago-coordinator runs, that it listens "
                    "there, and that you may use its socket",
                    client->address);
    client->patience = max(client->patience, LONG_PATIENCE_SECONDS);
    if (received == RECEIVED_MESSAGE && reply->type == expected)
        return true;
    if (received == RECEIVED_MESSAGE && reply->type == MESSAGE_ERROR &&
        find_word(reply->code, WORDS(ERROR_BAD_INPUT, ERROR_UNKNOWN_JOB)) >= 0)
        client->failure = EXIT_BAD_INPUT;
    if (received == RECEIVED_MESSAGE)
        error_add(error, "%s",
                  reply->type == MESSAGE_ERROR ? reply->text
                                               : "the coordinator's answer makes no sense; check its version");
    message_free(reply);
    return false;
}

bool client_submit(Client *client, const Buffer *problem, const Settings *settings, Message *reply, Error *error) {
    if (problem->size > MOST_PROBLEM_BYTES) {
        client->failure = EXIT_BAD_INPUT;
        return FAIL(error, "as a problem file this takes over the limit of %d MiB; split the problem",
                    MOST_PROBLEM_BYTES >> 20);
    }
    unsigned long long random[2] = {(unsigned long long)getpid(), (unsigned long long)(clock_now() * 1e9)};
    getentropy(random, sizeof random);
    Phrase token = phrase("%016llx%016llx", random[0], random[1]);
    Message submit = {
        .type = MESSAGE_SUBMIT, .token = token.text, .content = {problem->bytes, problem->size}, .settings = *settings};
    return client_ask(client, submit, MESSAGE_JOB, reply, error);
}

bool client_wait(Client *client, const char *job, Progress *progress, int interrupt, double deadline, Message *reply,
                 Error *error) {
    bool answered, interrupted = false;
    for (;;) {
        MessageType type = interrupted || clock_now() >= deadline ? MESSAGE_FINISH : MESSAGE_STATUS;
        answered = client_ask(client, (Message){.type = type, .job = job}, MESSAGE_JOB, reply, error);
        if (!answered || find_word(reply->status.state, JOB_STATE_NAMES) >= JOB_DONE)
            break;
        progress_show(progress, &reply->status);
        message_free(reply);
        interrupted |= channel_wait(client->channel, (int[]){interrupted ? -1 : interrupt}, 1, client->pause);
    }
    progress_end(progress);
    return answered;
}
