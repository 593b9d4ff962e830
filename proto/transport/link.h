/* A worker's or client's end: a DEALER socket that keeps trying to reach the coordinator. */
#pragma once

#include "common/base/flags.h"
#include "common/base/text.h"
#include "proto/transport/keys.h"
#include "proto/transport/socket.h"

/* --coordinator, --key and --insecure, for a table of flags. */
#define LINK_FLAGS(where)                                                                      \
    {"--coordinator", "ADDR", "ipc://PATH or tcp://HOST:PORT (default: " where ")", false},    \
        {"--key", "FILE", "from \"ampelago keys add\"; tcp:// needs it", false}, {             \
        "--insecure", NULL, "allow tcp:// without a key, neither encrypted nor guarded", false \
    }

typedef struct {
    char address[256];
    Key key; /* used on tcp:// if it has a secret */
} Destination;

/* From those flags. `address` and `key_path` stand in where a flag is not given, and may be NULL. Failing both, the
 * address is the one in the key, or the packaged service's. */
bool destination_read(Destination *destination, const Arguments *arguments, const char *address, const char *key_path,
                      Role role, Log log, Error *error);

typedef struct Link Link;

/* `context` is ZeroMQ's. */
Link *link_open(void *context, const Destination *destination, Error *error);
void link_close(Link *link);

/* False if the message was dropped, as it is while there is no connection. */
bool link_send(Link *link, const Message *message);
bool link_send_encoded(Link *link, const Buffer *encoded);

/* Does not wait. Unless nothing was received, the message is to be freed. */
Received link_receive(Link *link, Message *message, Error *error);

/* As sockets_wait. */
unsigned link_wait(Link *link, const int *descriptors, int count, double seconds);

/* Adds why the coordinator cannot be reached, and what to check. True if it is a refusal that waiting will not mend. */
bool link_explain(const Link *link, Error *error);
