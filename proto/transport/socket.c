#include "proto/transport/socket.h"

#include <errno.h>
#include <string.h>

#include "common/base/random.h"
#include "common/base/text.h"

/* ThreadSanitizer cannot see how ZeroMQ hands a frame to another thread, and its suppression works only for as long as
 * it remembers the sender's stack. */
#ifdef __SANITIZE_THREAD__
#include <sanitizer/tsan_interface.h>
#define HANDED_OVER(bytes) __tsan_release(bytes)
#define TAKEN_OVER(bytes) __tsan_acquire(bytes)
#else
#define HANDED_OVER(bytes) (void)(bytes)
#define TAKEN_OVER(bytes) (void)(bytes)
#endif

/* The default linger is for ever, which would hang an exit; this much lets a last message out. */
enum { LINGER_MILLISECONDS = 200, HANDSHAKE_MILLISECONDS = 10000 };

/* A connection whose other end has vanished is given up after this long without an acknowledgement. */
enum { SILENCE_SECONDS = 15 };

void socket_set(void *socket, int option, int value) { zmq_setsockopt(socket, option, &value, sizeof value); }

void *socket_open(void *context, int type) {
    void *socket = zmq_socket(context, type);
    zmq_setsockopt(socket, ZMQ_MAXMSGSIZE, &(int64_t){MOST_MESSAGE_BYTES}, sizeof(int64_t));
    socket_set(socket, ZMQ_LINGER, LINGER_MILLISECONDS);
    socket_set(socket, ZMQ_HANDSHAKE_IVL, HANDSHAKE_MILLISECONDS);
    socket_set(socket, ZMQ_TCP_KEEPALIVE, 1);
    socket_set(socket, ZMQ_TCP_KEEPALIVE_IDLE, SILENCE_SECONDS);
    socket_set(socket, ZMQ_TCP_KEEPALIVE_INTVL, SILENCE_SECONDS / 3);
    socket_set(socket, ZMQ_TCP_MAXRT, SILENCE_SECONDS * 1000);
    return socket;
}

void socket_prepare(void *socket, const char *address) {
    socket_set(socket, ZMQ_IPV6, strstr(address, "://[") != NULL);
}

bool socket_send(void *socket, const void *bytes, size_t size, int flags) {
    zmq_msg_t frame;
    if (zmq_msg_init_size(&frame, size) != 0)
        return false;
    memcpy(zmq_msg_data(&frame), bytes, size);
    HANDED_OVER(zmq_msg_data(&frame));
    int sent;
    while ((sent = zmq_msg_send(&frame, socket, flags | ZMQ_DONTWAIT)) < 0 && errno == EINTR)
        continue;
    int cause = errno;
    zmq_msg_close(&frame);
    errno = cause;
    return sent >= 0;
}

bool socket_receive(void *socket, zmq_msg_t *frame) {
    while (zmq_msg_recv(frame, socket, ZMQ_DONTWAIT) < 0)
        if (errno != EINTR)
            return false;
    TAKEN_OVER(zmq_msg_data(frame));
    return true;
}

Received socket_decode(void *socket, zmq_msg_t *frame, Message *message, Error *error) {
    if (!zmq_msg_more(frame))
        return message_decode(zmq_msg_data(frame), zmq_msg_size(frame), message, error) ? RECEIVED_MESSAGE
                                                                                        : RECEIVED_MALFORMED;
    while (zmq_msg_more(frame) && socket_receive(socket, frame))
        continue;
    *message = (Message){.version = PROTOCOL_VERSION};
    error_add(error, "a message must be one frame; use a DEALER socket, and no empty frame");
    return RECEIVED_MALFORMED;
}

void *monitor_open(void *context, void *socket, int events) {
    Phrase address = phrase("inproc://monitor-%llx", (unsigned long long)random_fresh());
    void *monitor = socket_open(context, ZMQ_PAIR);
    /* A full queue would block ZeroMQ's own thread. */
    socket_set(monitor, ZMQ_RCVHWM, 0);
    zmq_socket_monitor(socket, address.text, events);
    zmq_connect(monitor, address.text);
    return monitor;
}

void monitor_close(void *monitor, void *socket) {
    if (monitor) {
        zmq_socket_monitor(socket, NULL, 0);
        zmq_close(monitor);
    }
    if (socket)
        zmq_close(socket);
}

bool monitor_take(void *monitor, SocketEvent *event) {
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    bool taken = monitor && socket_receive(monitor, &frame);
    if (taken) {
        uint16_t kind;
        memcpy(&kind, zmq_msg_data(&frame), sizeof kind);
        memcpy(&event->value, (char *)zmq_msg_data(&frame) + sizeof kind, sizeof event->value);
        event->kind = kind;
        socket_receive(monitor, &frame); /* the address */
    }
    zmq_msg_close(&frame);
    return taken;
}

unsigned sockets_wait(void *const *sockets, int socket_count, const int *descriptors, int count, double seconds) {
    zmq_pollitem_t items[MOST_WAIT_DESCRIPTORS + MOST_WAIT_SOCKETS];
    int used = 0;
    for (; used < count; used++)
        items[used] = (zmq_pollitem_t){.fd = descriptors[used], .events = ZMQ_POLLIN};
    for (int i = 0; i < socket_count; i++)
        if (sockets[i])
            items[used++] = (zmq_pollitem_t){.socket = sockets[i], .events = ZMQ_POLLIN};
    unsigned ready = 0;
    if (zmq_poll(items, used, (long)ceil(clamp(seconds, 0, 3600) * 1000)) > 0)
        for (int i = 0; i < count; i++)
            ready |= (unsigned)(items[i].revents != 0) << i;
    return ready;
}
