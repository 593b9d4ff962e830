#include "proto/transport/listener.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/base/clock.h"
#include "common/base/file.h"
#include "common/base/text.h"
#include "proto/transport/address.h"
#include "proto/transport/gate.h"

#define KEYS_SECONDS 0.25
#define REBIND_SECONDS 10.0

/* Trust follows from the socket that a message came by, and never from what the message lacks. */
enum { OPEN, KEYED, DOORS };

struct Listener {
    void *context;
    Listening listening;
    void *sockets[DOORS], *monitors[DOORS];
    int last_door;
    Gate gate;
    Keyring keyring;
    double next_keys, next_bind;
    int demanded; /* how many of the on-demand addresses are bound */
    int *locks;
    int lock_count;
};

static bool open_door(Listener *listener, int door, Error *error) {
    Key own;
    if (listener->sockets[door])
        return true;
    if (door == KEYED && !key_read_coordinator(listener->listening.keys, &own, error))
        return false;
    void *socket = listener->sockets[door] = socket_open(listener->context, ZMQ_ROUTER);
    socket_set(socket, ZMQ_ROUTER_MANDATORY, 1);
    socket_set(socket, ZMQ_BACKLOG, 1024);
    if (listener->gate.requests)
        listener->monitors[door] = gate_guard(listener->context, socket);
    if (door == OPEN)
        return true;
    socket_set(socket, ZMQ_CURVE_SERVER, 1);
    return zmq_setsockopt(socket, ZMQ_CURVE_SECRETKEY, own.secret_key, KEY_TEXT_BYTES) == 0 ||
           FAIL(error, "this ZeroMQ has no CURVE; install one that is built with libsodium");
}

/* A second bind to a path would take it over without an error, and would delete any file that is there. */
static bool claim_path(Listener *listener, const char *address, const char *path, Error *error) {
    struct stat status;
    if (lstat(path, &status) == 0 && !S_ISSOCK(status.st_mode))
        return FAIL(error, "%s: a file is in the way; choose another path", address);
    int lock = file_lock(phrase("%s.lock", path).text);
    if (lock < 0 && errno == EWOULDBLOCK)
        return FAIL(error, "%s: another coordinator listens there; stop it, or choose another address", address);
    if (lock < 0)
        return FAIL(error, "%s: cannot listen: %s; check the folder", address, strerror(errno));
    *APPEND(listener->locks, listener->lock_count) = lock;
    return true;
}

static bool bind_address(Listener *listener, const char *address, Error *error) {
    const char *path = address_path(address), *host = address_host(address);
    int door = host && listener->listening.keys ? KEYED : OPEN;
    if (!open_door(listener, door, error) || (path && !claim_path(listener, address, path, error)))
        return false;
    /* ZeroMQ binds to numbers and interfaces, and looks up no names. */
    bool local = host && strncmp(host, "localhost:", strlen("localhost:")) == 0;
    socket_prepare(listener->sockets[door], address);
    if (zmq_bind(listener->sockets[door], local ? phrase("tcp://127.0.0.1%s", strchr(host, ':')).text : address) != 0)
        return FAIL(error, "%s: cannot listen: %s; give a free port on one of this machine's IP addresses, or on *",
                    address, zmq_strerror(errno));
    if (path)
        chmod(path, 0660);
    log_line(listener->listening.log, LEVEL_INFO, "listening on %s%s", address, door == KEYED ? ", with keys" : "");
    return true;
}

static void follow_keys(Listener *listener) {
    const Texts *waiting = &listener->listening.on_demand;
    if (!listener->keyring.folder || clock_now() < listener->next_keys)
        return;
    listener->next_keys = clock_now() + KEYS_SECONDS;
    keyring_refresh(&listener->keyring);
    while (listener->keyring.count && listener->demanded < waiting->count && clock_now() >= listener->next_bind) {
        Error error = {0};
        if (bind_address(listener, waiting->items[listener->demanded], &error)) {
            listener->demanded++;
        } else {
            log_line(listener->listening.log, LEVEL_WARNING, "%s", error.text);
            listener->next_bind = clock_now() + REBIND_SECONDS;
        }
    }
}

Listener *listener_open(void *context, const Listening *listening, Error *error) {
    Listener *listener = allocate(1, sizeof *listener);
    *listener = (Listener){context, *listening, .keyring = {listening->keys, listening->log}};
    if (listening->most_connections)
        gate_open(&listener->gate, context, &listener->keyring, listening->most_connections, listening->log);
    for (int i = 0; i < listening->addresses.count; i++) {
        if (!bind_address(listener, listening->addresses.items[i], error)) {
            listener_close(listener);
            return NULL;
        }
    }
    follow_keys(listener);
    return listener;
}

void listener_close(Listener *listener) {
    if (!listener)
        return;
    for (int door = 0; door < DOORS; door++)
        monitor_close(listener->monitors[door], listener->sockets[door]);
    gate_close(&listener->gate);
    keyring_free(&listener->keyring);
    for (int i = 0; i < listener->lock_count; i++)
        close(listener->locks[i]);
    free(listener->locks);
    free(listener);
}

bool listener_send(Listener *listener, const Peer *peer, const Message *message) {
    bool keyed = *peer->public_key;
    void *socket = listener->sockets[keyed ? KEYED : OPEN];
    if (!socket || (keyed && message->type != MESSAGE_ERROR && !keyring_find(&listener->keyring, peer->public_key)))
        return false;
    if (!socket_send(socket, peer->bytes, peer->size, ZMQ_SNDMORE))
        return errno != EHOSTUNREACH;
    Buffer encoded = {0};
    message_encode(message, &encoded);
    socket_send(socket, encoded.bytes, encoded.size, 0);
    buffer_free(&encoded);
    return true;
}

/* The key is looked up for every message, so that revoking it also stops a peer that is connected. */
static void identify(const Listener *listener, zmq_msg_t *frame, Peer *peer) {
    const char *user = zmq_msg_gets(frame, "User-Id");
    snprintf(peer->public_key, sizeof peer->public_key, "%s", user && *user ? user : "none");
    const Key *key = keyring_find(&listener->keyring, peer->public_key);
    peer->role = key ? key->role : ROLE_NONE;
    snprintf(peer->key_name, sizeof peer->key_name, "%s", key ? key->name : "");
}

static Received receive_at(Listener *listener, int door, Peer *peer, Message *message, Error *error) {
    void *socket = listener->sockets[door];
    Received received = RECEIVED_NOTHING;
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    if (socket && socket_receive(socket, &frame)) {
        *peer = (Peer){.size = (unsigned char)zmq_msg_size(&frame), .role = ROLE_ANY};
        memcpy(peer->bytes, zmq_msg_data(&frame), peer->size);
        socket_receive(socket, &frame);
        if (door == KEYED)
            identify(listener, &frame, peer);
        received = socket_decode(socket, &frame, message, error);
    }
    zmq_msg_close(&frame);
    return received;
}

Received listener_receive(Listener *listener, Peer *peer, Message *message, Error *error) {
    Received received = RECEIVED_NOTHING;
    for (int tried = 0; tried < DOORS && received == RECEIVED_NOTHING; tried++) {
        listener->last_door = (listener->last_door + 1) % DOORS;
        received = receive_at(listener, listener->last_door, peer, message, error);
    }
    return received;
}

unsigned listener_wait(Listener *listener, const int *descriptors, int count, double seconds) {
    void *sockets[] = {listener->sockets[OPEN], listener->sockets[KEYED], listener->monitors[OPEN],
                       listener->monitors[KEYED], listener->gate.requests};
    unsigned ready = sockets_wait(sockets, COUNT_OF(sockets), descriptors, count, seconds);
    follow_keys(listener);
    for (int door = 0; door < DOORS; door++)
        gate_count(&listener->gate, listener->monitors[door]);
    gate_answer(&listener->gate);
    return ready;
}

int listener_connections(const Listener *listener) { return listener->gate.connections; }
