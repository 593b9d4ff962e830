/* Decides which connections a listener takes, by answering ZeroMQ's authentication requests (RFC 27, ZAP). */
#pragma once

#include "proto/transport/keyring.h"

/* The statuses with which a connection is refused. The other end learns of them. */
enum { GATE_UNKNOWN_KEY = 400, GATE_FULL = 500 };

typedef struct {
    void *requests; /* a socket */
    const Keyring *keyring;
    int connections, most_connections;
    Log log;
    double quiet_until; /* a peer that tries again and again must not fill the log */
} Gate;

/* A context has one gate at most. */
void gate_open(Gate *gate, void *context, const Keyring *keyring, int most_connections, Log log);
void gate_close(Gate *gate);

/* Makes the gate guard the addresses that the socket binds from now on. Returns a monitor for gate_count. */
void *gate_guard(void *context, void *socket);

/* Neither waits. */
void gate_count(Gate *gate, void *monitor);
void gate_answer(Gate *gate);
