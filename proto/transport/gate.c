#include "proto/transport/gate.h"

#include <string.h>

#include "common/base/clock.h"
#include "common/base/text.h"
#include "proto/transport/socket.h"

/* ZMQ_ZAP_ENFORCE_DOMAIN, which has its name only in draft builds. Without it, a missing gate admits everyone. */
enum { ENFORCE_DOMAIN = 93 };

enum { VERSION, SEQUENCE, DOMAIN, ADDRESS, IDENTITY, MECHANISM, CREDENTIALS, REQUEST_FRAMES };

enum { ADMITTED = 200, REQUESTS_A_TURN = 256 };

#define QUIET_SECONDS 10.0

void gate_open(Gate *gate, void *context, const Keyring *keyring, int most_connections, Log log) {
    *gate = (Gate){socket_open(context, ZMQ_REP), keyring, .most_connections = most_connections, .log = log};
    zmq_bind(gate->requests, "inproc://zeromq.zap.01");
}

void gate_close(Gate *gate) {
    if (gate->requests)
        zmq_close(gate->requests);
}

void *gate_guard(void *context, void *socket) {
    zmq_setsockopt(socket, ZMQ_ZAP_DOMAIN, "ampelago", strlen("ampelago"));
    socket_set(socket, ENFORCE_DOMAIN, 1);
    return monitor_open(context, socket, ZMQ_EVENT_ACCEPTED | ZMQ_EVENT_DISCONNECTED);
}

void gate_count(Gate *gate, void *monitor) {
    for (SocketEvent event; monitor_take(monitor, &event);)
        gate->connections += event.kind == ZMQ_EVENT_ACCEPTED ? 1 : -1;
}

/* `public_key` is empty on a socket without keys. */
static int judge(Gate *gate, const char *public_key, const char *address) {
    bool unknown = *public_key && !keyring_find(gate->keyring, public_key);
    if (!unknown && gate->connections <= gate->most_connections)
        return ADMITTED;
    if (clock_now() >= gate->quiet_until) {
        gate->quiet_until = clock_now() + QUIET_SECONDS;
        log_line(gate->log, LEVEL_WARNING, "refused a connection from %s: %s", address,
                 unknown ? "its key is not allowed; see: ampelago keys add"
                         : phrase("the limit is %d; raise --max-connections", gate->most_connections).text);
    }
    return unknown ? GATE_UNKNOWN_KEY : GATE_FULL;
}

static void answer(Gate *gate, zmq_msg_t *frames) {
    char public_key[KEY_TEXT_BYTES] = "";
    if (zmq_msg_size(&frames[CREDENTIALS]) == 32)
        zmq_z85_encode(public_key, zmq_msg_data(&frames[CREDENTIALS]), 32);
    Phrase address = phrase("%.*s", (int)zmq_msg_size(&frames[ADDRESS]), (const char *)zmq_msg_data(&frames[ADDRESS]));
    Phrase status = phrase("%d", judge(gate, public_key, address.text));
    socket_send(gate->requests, "1.0", strlen("1.0"), ZMQ_SNDMORE);
    socket_send(gate->requests, zmq_msg_data(&frames[SEQUENCE]), zmq_msg_size(&frames[SEQUENCE]), ZMQ_SNDMORE);
    socket_send(gate->requests, status.text, strlen(status.text), ZMQ_SNDMORE);
    socket_send(gate->requests, "", 0, ZMQ_SNDMORE);
    socket_send(gate->requests, public_key, strlen(public_key), ZMQ_SNDMORE); /* each message's User-Id */
    socket_send(gate->requests, "", 0, 0);
}

static bool answer_one(Gate *gate) {
    zmq_msg_t frames[REQUEST_FRAMES];
    for (int i = 0; i < REQUEST_FRAMES; i++)
        zmq_msg_init(&frames[i]);
    bool asked = socket_receive(gate->requests, &frames[VERSION]);
    for (int i = 1; asked && i < REQUEST_FRAMES && zmq_msg_more(&frames[i - 1]); i++)
        socket_receive(gate->requests, &frames[i]);
    if (asked)
        answer(gate, frames);
    for (int i = 0; i < REQUEST_FRAMES; i++)
        zmq_msg_close(&frames[i]);
    return asked;
}

void gate_answer(Gate *gate) {
    for (int i = 0; gate->requests && i < REQUESTS_A_TURN && answer_one(gate); i++)
        continue;
}
