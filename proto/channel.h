/* Messages over ZeroMQ: a ROUTER for the coordinator, a DEALER for everyone else. Sending never blocks; a
 * message that cannot be queued is dropped, which the protocol allows for. */
#pragma once

#include "proto/message.h"

#define DEFAULT_ADDRESS "ipc:///run/ampelago/coordinator.sock"

/* A ROUTER's name for a connection. */
typedef struct {
    unsigned char bytes[255];
    unsigned char size;
} Peer;

bool peer_equals(const Peer *a, const Peer *b);

typedef struct Channel Channel;

/* Whether a user may give this address: ipc://PATH, or tcp://HOST:PORT if `insecure`. */
bool address_check(const char *address, bool insecure, Error *error);

/* `context` is ZeroMQ's. */
Channel *channel_listen(void *context, Texts addresses, Error *error);
Channel *channel_connect(void *context, const char *address, Error *error);
void channel_close(Channel *channel);

/* `peer` is NULL on a connected channel. False if the message was dropped. */
bool channel_send(Channel *channel, const Peer *peer, const Message *message);
bool channel_send_encoded(Channel *channel, const Peer *peer, const Buffer *encoded);

typedef enum { RECEIVED_NOTHING, RECEIVED_MESSAGE, RECEIVED_MALFORMED } Received;

/* Does not wait. Unless nothing was received, the message is to be freed. */
Received channel_receive(Channel *channel, Peer *peer, Message *message, Error *error);

enum { MOST_WAIT_DESCRIPTORS = 4 };

/* Waits until a message or one of the descriptors is ready, or `seconds` have passed. Descriptors that are
 * negative are passed over. Returns a bit for each descriptor that is ready. */
unsigned channel_wait(Channel *channel, const int *descriptors, int count, double seconds);
