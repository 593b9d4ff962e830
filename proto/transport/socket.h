/* What both ends need of ZeroMQ. Sending never blocks; a message that cannot be queued is dropped, which the
 * protocol allows for. */
#pragma once

#include <zmq.h>

#include "proto/message.h"

typedef enum { RECEIVED_NOTHING, RECEIVED_MESSAGE, RECEIVED_MALFORMED } Received;

enum { MOST_WAIT_DESCRIPTORS = 10, MOST_WAIT_SOCKETS = 5 };

void *socket_open(void *context, int type);
void socket_set(void *socket, int option, int value);
/* Lets the socket bind or connect to this address, if it is one of IPv6. */
void socket_prepare(void *socket, const char *address);

bool socket_send(void *socket, const void *bytes, size_t size, int flags);
/* These do not wait. */
bool socket_receive(void *socket, zmq_msg_t *frame);
/* Of a frame that has just been received. Drops the frames that follow it. The message is to be freed. */
Received socket_decode(void *socket, zmq_msg_t *frame, Message *message, Error *error);

/* A socket on which the `events` of another arrive. */
void *monitor_open(void *context, void *socket, int events);
/* Closes both. Either may be NULL. */
void monitor_close(void *monitor, void *socket);

typedef struct {
    int kind, value;
} SocketEvent;

/* Does not wait. */
bool monitor_take(void *monitor, SocketEvent *event);

/* Waits until a socket or descriptor is readable, or `seconds` have passed. Sockets that are NULL and descriptors
 * that are negative are passed over. Returns a bit for each descriptor that is ready. */
unsigned sockets_wait(void *const *sockets, int socket_count, const int *descriptors, int count, double seconds);
