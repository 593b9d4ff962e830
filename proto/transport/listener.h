/* The coordinator's end: ROUTER sockets. With keys, tcp:// is encrypted and admits only the allowed peers.
 * ipc:// is guarded by its file's owner and group. */
#pragma once

#include "proto/transport/peer.h"
#include "proto/transport/socket.h"

/* What it points to must outlive the listener. */
typedef struct {
    Texts addresses;
    Texts on_demand;      /* tcp:// addresses that are bound only once the folder allows a key */
    const char *keys;     /* a folder, or NULL */
    int most_connections; /* 0 within one process, where there is nobody to refuse */
    Log log;
} Listening;

typedef struct Listener Listener;

/* `context` is ZeroMQ's. Its addresses are free again once the context has ended. */
Listener *listener_open(void *context, const Listening *listening, Error *error);
void listener_close(Listener *listener);

/* False if the peer is gone: it has disconnected, or its key is revoked. */
bool listener_send(Listener *listener, const Peer *peer, const Message *message);

/* Does not wait. Unless nothing was received, the message is to be freed. */
Received listener_receive(Listener *listener, Peer *peer, Message *message, Error *error);

/* As sockets_wait. Also admits connections and follows the keys folder, so call it at least once a second. */
unsigned listener_wait(Listener *listener, const int *descriptors, int count, double seconds);

int listener_connections(const Listener *listener);
