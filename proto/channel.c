#include "proto/channel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zmq.h>

#include "common/base/file.h"
#include "common/base/text.h"

/* The default linger is for ever, which would hang an exit; this much lets a last message out. */
enum { LINGER_MILLISECONDS = 200, MOST_PATH_BYTES = 107 };

struct Channel {
    void *socket;
    bool listens;
    int *locks;
    int lock_count;
};

bool peer_equals(const Peer *a, const Peer *b) {
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0;
}

static const char *after(const char *address, const char *scheme) {
    return strncmp(address, scheme, strlen(scheme)) == 0 ? address + strlen(scheme) : NULL;
}

bool address_check(const char *address, bool insecure, Error *error) {
    const char *path = after(address, "ipc://"), *host = after(address, "tcp://"), *colon = strrchr(address, ':');
    long long port;
    if (path && *path)
        return strlen(path) <= MOST_PATH_BYTES ||
               FAIL(error, "%s: a socket's path holds at most %d bytes; choose a shorter one", address,
                    MOST_PATH_BYTES);
    if (!host || colon <= host || !parse_integer(colon + 1, &port) || port < 1 || port > 65535)
        return FAIL(error, "%s: not an address; write ipc://PATH or tcp://HOST:PORT", address);
    return insecure ||
           FAIL(error, "%s: tcp:// is neither encrypted nor guarded; on a network that you trust, add --insecure",
                address);
}

static Channel *channel_open(void *context, int type) {
    Channel *channel = allocate(1, sizeof *channel);
    channel->socket = zmq_socket(context, type);
    channel->listens = type == ZMQ_ROUTER;
    zmq_setsockopt(channel->socket, ZMQ_LINGER, &(int){LINGER_MILLISECONDS}, sizeof(int));
    zmq_setsockopt(channel->socket, ZMQ_MAXMSGSIZE, &(int64_t){MOST_MESSAGE_BYTES}, sizeof(int64_t));
    return channel;
}

/* A second bind to a path would take it over without an error, and would delete any file that is there. */
static bool claim_path(Channel *channel, const char *address, const char *path, Error *error) {
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISSOCK(status.st_mode))
        return FAIL(error, "%s: a file is in the way; choose another path", address);
    int lock = file_lock(phrase("%s.lock", path).text);
    if (lock < 0 && errno == EWOULDBLOCK)
        return FAIL(error, "%s: another coordinator listens there; stop it, or choose another address", address);
    if (lock < 0)
        return FAIL(error, "%s: cannot listen: %s; check the folder", address, strerror(errno));
    *APPEND(channel->locks, channel->lock_count) = lock;
    return true;
}

static bool bind_address(Channel *channel, const char *address, Error *error) {
    const char *path = after(address, "ipc://"), *port = after(address, "tcp://localhost:");
    if (path && !claim_path(channel, address, path, error))
        return false;
    /* ZeroMQ binds to numbers and interfaces, and looks up no names. */
    zmq_setsockopt(channel->socket, ZMQ_IPV6, &(int){after(address, "tcp://[") != NULL}, sizeof(int));
    return zmq_bind(channel->socket, port ? phrase("tcp://127.0.0.1:%s", port).text : address) == 0 ||
           FAIL(error, "%s: cannot listen: %s; give a free port on one of this machine's IP addresses, or on *",
                address, zmq_strerror(errno));
}

Channel *channel_listen(void *context, Texts addresses, Error *error) {
    Channel *channel = channel_open(context, ZMQ_ROUTER);
    for (int i = 0; i < addresses.count; i++) {
        if (!bind_address(channel, addresses.items[i], error)) {
            channel_close(channel);
            return NULL;
        }
    }
    return channel;
}

Channel *channel_connect(void *context, const char *address, Error *error) {
    Channel *channel = channel_open(context, ZMQ_DEALER);
    /* Nothing is queued for a coordinator that is not there, to be acted on when it no longer applies. */
    zmq_setsockopt(channel->socket, ZMQ_IMMEDIATE, &(int){1}, sizeof(int));
    zmq_setsockopt(channel->socket, ZMQ_IPV6, &(int){after(address, "tcp://[") != NULL}, sizeof(int));
    if (zmq_connect(channel->socket, address) == 0)
        return channel;
    error_add(error, "%s: cannot connect: %s; check the address", address, zmq_strerror(errno));
    channel_close(channel);
    return NULL;
}

void channel_close(Channel *channel) {
    if (!channel)
        return;
    zmq_close(channel->socket);
    for (int i = 0; i < channel->lock_count; i++)
        close(channel->locks[i]);
    free(channel->locks);
    free(channel);
}

static bool send_frame(Channel *channel, const void *bytes, size_t size, int flags) {
    while (zmq_send(channel->socket, bytes, size, flags | ZMQ_DONTWAIT) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

bool channel_send_encoded(Channel *channel, const Peer *peer, const Buffer *encoded) {
    return (!peer || send_frame(channel, peer->bytes, peer->size, ZMQ_SNDMORE)) &&
           send_frame(channel, encoded->bytes, encoded->size, 0);
}

bool channel_send(Channel *channel, const Peer *peer, const Message *message) {
    Buffer encoded = {0};
    message_encode(message, &encoded);
    bool sent = channel_send_encoded(channel, peer, &encoded);
    buffer_free(&encoded);
    return sent;
}

static bool receive_frame(Channel *channel, zmq_msg_t *frame) {
    while (zmq_msg_recv(frame, channel->socket, ZMQ_DONTWAIT) < 0)
        if (errno != EINTR)
            return false;
    return true;
}

Received channel_receive(Channel *channel, Peer *peer, Message *message, Error *error) {
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    bool received = receive_frame(channel, &frame);
    if (received && channel->listens) {
        peer->size = (unsigned char)zmq_msg_size(&frame);
        memcpy(peer->bytes, zmq_msg_data(&frame), peer->size);
        received = receive_frame(channel, &frame);
    }
    Received result = RECEIVED_NOTHING;
    if (received && zmq_msg_more(&frame)) {
        while (zmq_msg_more(&frame) && receive_frame(channel, &frame))
            continue;
        *message = (Message){.version = PROTOCOL_VERSION};
        error_add(error, "a message must be one frame; use a DEALER socket, and no empty frame");
        result = RECEIVED_MALFORMED;
    } else if (received) {
        result = message_decode(zmq_msg_data(&frame), zmq_msg_size(&frame), message, error) ? RECEIVED_MESSAGE
                                                                                            : RECEIVED_MALFORMED;
    }
    zmq_msg_close(&frame);
    return result;
}

unsigned channel_wait(Channel *channel, const int *descriptors, int count, double seconds) {
    zmq_pollitem_t items[MOST_WAIT_DESCRIPTORS + 1] = {{.socket = channel->socket, .events = ZMQ_POLLIN}};
    for (int i = 0; i < count; i++)
        items[i + 1] = (zmq_pollitem_t){.fd = descriptors[i], .events = ZMQ_POLLIN};
    unsigned ready = 0;
    if (zmq_poll(items, count + 1, (long)ceil(clamp(seconds, 0, 3600) * 1000)) > 0)
        for (int i = 0; i < count; i++)
            ready |= (unsigned)(items[i + 1].revents != 0) << i;
    return ready;
}
