#include "proto/transport/link.h"

#include <errno.h>
#include <grp.h>
#include <libgen.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/text.h"
#include "proto/transport/address.h"
#include "proto/transport/gate.h"

enum { CONNECT_MILLISECONDS = 3000, LONGEST_RETRY_MILLISECONDS = 800 };

#define REOPEN_SECONDS 1.0

struct Link {
    void *context, *socket, *monitor;
    Destination destination;
    SocketEvent handshake; /* how the last one ended */
    double reopen_at;      /* after a refusal ZeroMQ does not try again by itself */
};

bool destination_read(Destination *destination, const Arguments *arguments, const char *address, const char *key_path,
                      Role role, Log log, Error *error) {
    *destination = (Destination){0};
    key_path = flags_value(arguments, "--key") ? flags_value(arguments, "--key") : key_path;
    if (key_path && !key_read_own(key_path, role, &destination->key, log, error))
        return false;
    if (flags_value(arguments, "--coordinator"))
        address = flags_value(arguments, "--coordinator");
    if (!address || !*address)
        address = *destination->key.address ? destination->key.address : DEFAULT_ADDRESS;
    snprintf(destination->address, sizeof destination->address, "%.255s", address);
    bool allowed = key_path || flags_value(arguments, "--insecure");
    return address_check(address, flags_place(arguments, "--coordinator", 0), allowed ? NULL : "give --key FILE",
                         error);
}

static bool connect_socket(Link *link) {
    const char *address = link->destination.address;
    const Key *key = &link->destination.key;
    void *socket = link->socket = socket_open(link->context, ZMQ_DEALER);
    link->reopen_at = INFINITY;
    /* Nothing is queued for a coordinator that is not there, to be acted on when it no longer applies. */
    socket_set(socket, ZMQ_IMMEDIATE, 1);
    socket_set(socket, ZMQ_CONNECT_TIMEOUT, CONNECT_MILLISECONDS);
    socket_set(socket, ZMQ_RECONNECT_IVL_MAX, LONGEST_RETRY_MILLISECONDS);
    socket_prepare(socket, address);
    link->monitor = monitor_open(link->context, socket,
                                 ZMQ_EVENT_HANDSHAKE_SUCCEEDED | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                                     ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL);
    if (address_host(address) && *key->secret_key &&
        (zmq_setsockopt(socket, ZMQ_CURVE_SERVERKEY, key->coordinator_key, KEY_TEXT_BYTES) != 0 ||
         zmq_setsockopt(socket, ZMQ_CURVE_PUBLICKEY, key->public_key, KEY_TEXT_BYTES) != 0 ||
         zmq_setsockopt(socket, ZMQ_CURVE_SECRETKEY, key->secret_key, KEY_TEXT_BYTES) != 0))
        return false;
    return zmq_connect(socket, address) == 0;
}

Link *link_open(void *context, const Destination *destination, Error *error) {
    Link *link = allocate(1, sizeof *link);
    *link = (Link){.context = context, .destination = *destination};
    if (connect_socket(link))
        return link;
    error_add(error, "%s: cannot connect: %s; check the address", destination->address, zmq_strerror(errno));
    link_close(link);
    return NULL;
}

void link_close(Link *link) {
    if (link)
        monitor_close(link->monitor, link->socket);
    free(link);
}

bool link_send_encoded(Link *link, const Buffer *encoded) {
    return socket_send(link->socket, encoded->bytes, encoded->size, 0);
}

bool link_send(Link *link, const Message *message) {
    Buffer encoded = {0};
    message_encode(message, &encoded);
    bool sent = link_send_encoded(link, &encoded);
    buffer_free(&encoded);
    return sent;
}

Received link_receive(Link *link, Message *message, Error *error) {
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    Received received =
        socket_receive(link->socket, &frame) ? socket_decode(link->socket, &frame, message, error) : RECEIVED_NOTHING;
    zmq_msg_close(&frame);
    return received;
}

unsigned link_wait(Link *link, const int *descriptors, int count, double seconds) {
    if (clock_now() >= link->reopen_at) {
        monitor_close(link->monitor, link->socket);
        connect_socket(link);
    }
    unsigned ready = sockets_wait((void *[]){link->socket, link->monitor}, 2, descriptors, count, seconds);
    for (SocketEvent event; monitor_take(link->monitor, &event);) {
        /* A refusal is followed by a closed connection, which says less. */
        if (event.kind != ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL || isinf(link->reopen_at))
            link->handshake = event;
        link->reopen_at =
            event.kind == ZMQ_EVENT_HANDSHAKE_SUCCEEDED ? INFINITY : min(link->reopen_at, clock_now() + REOPEN_SECONDS);
    }
    return ready;
}

static bool is_shut_out(const char *address, Error *error) {
    const char *path = address_path(address);
    if (!path || access(path, W_OK) == 0 || errno != EACCES)
        return false;
    struct stat status;
    Phrase copy = phrase("%s", path);
    const struct group *group =
        stat(path, &status) == 0 || stat(dirname(copy.text), &status) == 0 ? getgrgid(status.st_gid) : NULL;
    const struct passwd *user = getpwuid(getuid());
    if (group && group->gr_gid != 0)
        error_add(error, "%s is for the group %s; join it, and then log in again: sudo usermod -aG %s %s", address,
                  group->gr_name, group->gr_name, user ? user->pw_name : "\"$USER\"");
    else
        error_add(error, "you may not use %s; run this as the coordinator's user", address);
    return true;
}

bool link_explain(const Link *link, Error *error) {
    const char *address = link->destination.address;
    SocketEvent last = link->handshake;
    bool refused = last.kind == ZMQ_EVENT_HANDSHAKE_FAILED_AUTH, keyed = *link->destination.key.secret_key;
    if (is_shut_out(address, error))
        return true;
    if (refused && last.value == GATE_UNKNOWN_KEY) {
        error_add(error, "the coordinator at %s does not allow this key; make a new one there with: ampelago keys add",
                  address);
        return true;
    }
    if (refused)
        error_add(error,
                  "the coordinator at %s has its limit of connections; try later, or raise its --max-connections",
                  address);
    else if (last.kind && last.kind != ZMQ_EVENT_HANDSHAKE_SUCCEEDED && address_host(address))
        error_add(error, "the handshake with %s failed; check that a coordinator listens there, and %s", address,
                  keyed ? "that its --keys folder is the one that this key came from" : "give --key if it has --keys");
    else
        error_add(error, "no answer from a coordinator at %s; check that ampelago-coordinator runs, and listens there",
                  address);
    return false;
}
