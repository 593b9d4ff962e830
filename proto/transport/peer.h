/* A connection to the coordinator, and who is at its other end. */
#pragma once

#include <string.h>

#include "proto/transport/keys.h"

typedef struct {
    unsigned char bytes[255]; /* the ROUTER's name for it */
    unsigned char size;
    Role role; /* as of its last message */
    /* Both are empty on a socket without keys. */
    char public_key[KEY_TEXT_BYTES], key_name[KEY_NAME_BYTES];
} Peer;

static inline bool peer_has_same_key(const Peer *a, const Peer *b) { return strcmp(a->public_key, b->public_key) == 0; }

/* A peer may choose its own name, so the name alone does not tell. */
static inline bool peer_equals(const Peer *a, const Peer *b) {
    return a->size == b->size && memcmp(a->bytes, b->bytes, a->size) == 0 && peer_has_same_key(a, b);
}
